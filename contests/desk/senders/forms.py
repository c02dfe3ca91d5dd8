"""A call's known sender."""

from django import forms
from django.utils.translation import gettext_lazy as _


class KnownSenderForm(forms.Form):
    address = forms.EmailField(
        label=_("Known sender's e-mail"),
        help_text=_(
            "It holds in every contest. This address hears of a stranger's log under the call, "
            "and its own log replaces that one at once. Leave it empty for nobody."
        ),
        max_length=254,
        required=False,
    )
