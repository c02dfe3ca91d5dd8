"""The form for a new token."""

from django import forms
from django.utils.translation import gettext_lazy as _


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What is it for?"), help_text=_("Such as: our national robot."), max_length=100
    )
