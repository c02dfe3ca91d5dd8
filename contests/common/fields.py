"""Fields that several forms share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scoring.exchanges import extras_sent
from scoring.readers import fields
from scoring.readers.atv import code_problem
from scoring.readers.cover import watts
from scoring.rulebook import Rulebook

_CAPITALS = {"autocapitalize": "characters", "spellcheck": "false", "class": "short"}


class CallField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=40, widget=forms.TextInput(_CAPITALS), **kwargs)

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if text and not fields.own_call(text):
            raise forms.ValidationError(_("This is not a valid call. Examples: S50AAA, DL/S50AAA/P."))
        return fields.own_call(text)


class LocatorField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=12, widget=forms.TextInput(_CAPITALS), **kwargs)

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if text and not fields.own_locator(text):
            raise forms.ValidationError(_("This is not a valid locator. Example: JN76HD."))
        return fields.own_locator(text)


class PowerField(forms.FloatField):
    """Takes `0,5` and `50 W`, as a log's header does."""

    def __init__(self) -> None:
        widget = forms.TextInput({"class": "short", "inputmode": "decimal"})
        super().__init__(
            label=_("Power in watts"), required=False, min_value=0, max_value=100_000, widget=widget
        )

    def to_python(self, value: Any) -> Any:
        return super().to_python(watts(str(value)[:80]) or value)


class _OwnExchangeField(forms.CharField):
    def __init__(self, kind: str, **kwargs: Any) -> None:
        super().__init__(required=False, max_length=40, widget=forms.TextInput(_CAPITALS), **kwargs)
        self.kind = kind

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        # Of a postcode only the area is kept: the whole of it would be an address.
        sent = extras_sent(self.kind, text)
        if text and self.kind == "code" and (not sent or any(map(code_problem, sent))):
            raise forms.ValidationError(_("A code has four digits, not all the same and not consecutive."))
        if text and not sent:
            raise forms.ValidationError(_("This is not a valid UK postcode area. Examples: OX, EH."))
        return ", ".join(sent)


def own_exchange_field(rulebook: Rulebook) -> forms.Field | None:
    """For what the station sent besides report, serial and locator, if the rules have such a thing."""
    wording = {
        "postcode": (
            _("Postcode that you sent"),
            _("For UK stations: the first letters of the postcode, such as OX."),
        ),
        "code": (
            _("Four-digit code that you sent"),
            _("If you sent a new code to a rover, add it too. Leave this empty if you only received."),
        ),
        "text": (_("Exchange that you sent"), ""),
    }
    if rulebook.extra not in wording:
        return None
    label, help_text = wording[rulebook.extra]
    return _OwnExchangeField(rulebook.extra, label=label, help_text=help_text)


class UtcField(forms.DateTimeField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
        super().__init__(widget=widget, **kwargs)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1970 <= value.year < 2070:
            raise forms.ValidationError(_("The year must be from 1970 to 2069."))


def prose_field(label: Any, help_text: Any, max_length: int = 2000) -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=label, help_text=help_text, max_length=max_length, widget=widget)
