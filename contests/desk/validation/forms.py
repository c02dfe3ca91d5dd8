"""An entry's society and address."""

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


class AddressForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail"),
        help_text=_("Results, certificates and the private link go there, for all this station's bands."),
        max_length=254,
    )
