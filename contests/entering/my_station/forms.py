"""Asking for the link, and following it."""

from django import forms
from django.utils.translation import gettext_lazy as _


def shared_computer_field() -> forms.BooleanField:
    return forms.BooleanField(
        label=_("This is a shared computer"),
        help_text=_("Otherwise this browser remembers you, and can correct your logs."),
        required=False,
    )


class AddressForm(forms.Form):
    email = forms.EmailField(
        label=_("The e-mail address that you send logs with"),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email"}),
    )


class OpenLinkForm(forms.Form):
    shared = shared_computer_field()
