"""An entry's society and address, and the dismissal of a doubt."""

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.models import Society


class MoveForm(forms.Form):
    society = forms.ModelChoiceField(
        Society.objects.all(),
        label=_("Society"),
        to_field_name="code",
        required=False,
        empty_label=_("None: the organisers look after it"),
    )


class DismissalForm(forms.Form):
    key = forms.CharField(max_length=200)
    version = forms.IntegerField(required=False)
    note = forms.CharField(max_length=500, required=False)


class AddressForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail"),
        help_text=_("Results, certificates and the private link go there, for all this sender's bands."),
        max_length=254,
    )
