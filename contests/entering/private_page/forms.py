"""Whose link was lost."""

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField


class LostLinkForm(forms.Form):
    call = CallField(label=_("Your call"))
