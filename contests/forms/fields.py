"""Fields that several forms share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scoring.readers import fields


class CallField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"autocapitalize": "characters", "spellcheck": "false", "class": "short"})
        super().__init__(max_length=40, widget=widget, **kwargs)

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if text and not fields.own_call(text):
            raise forms.ValidationError(_("This is not a call sign, such as S50AAA or DL/S50AAA/P."))
        return fields.own_call(text)


class UtcField(forms.DateTimeField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
        super().__init__(widget=widget, **kwargs)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1970 <= value.year < 2070:
            raise forms.ValidationError(_("The year must be from 1970 to 2069."))
