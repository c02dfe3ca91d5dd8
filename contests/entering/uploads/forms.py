"""What a file lacks, and what is asked about its sender."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField, LocatorField
from contests.entering.my_station.forms import shared_computer_field
from contests.entering.uploads.declarations import question_fields
from scoring.readers import Reading
from scoring.rulebook import Rulebook


def to_ask(reading: Reading) -> tuple[str, ...]:
    """What the log lacks, and its call if the reader had to assume that."""
    assumed = any(finding.code == "assumed_own_call" for finding in reading.findings)
    return ("call", *reading.missing) if assumed and (reading.usable or reading.missing) else reading.missing


class MissingForm(forms.Form):
    """For a log that lacks its own call, locator or band."""

    call = CallField(label=_("Call used in the contest"))
    locator = LocatorField(
        label=_("Your locator"), help_text=_("Where you were in the contest, such as JN76HD.")
    )
    band = forms.ChoiceField(label=_("Band"))

    def __init__(
        self, data: Any, rulebook: Rulebook, reading: Reading, prefix: str, known: dict[str, Any]
    ) -> None:
        """`known` is from an earlier log of its sender's."""
        initial = {"band": next(iter(rulebook.bands))} if len(rulebook.bands) == 1 else {}
        initial |= known
        initial["call"] = reading.log.call or initial.get("call", "")
        super().__init__(data, prefix=prefix, initial=initial)
        self.fields["band"].choices = [("", _("Choose…")), *((band, band) for band in rulebook.bands)]  # type: ignore[attr-defined]
        self.fields = {name: self.fields[name] for name in to_ask(reading)}


class SenderForm(forms.Form):
    """What is asked once, however many logs there are."""

    email = forms.EmailField(
        label=_("E-mail"),
        help_text=_("For your receipt and private link. It is never published."),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email"}),
    )
    declaration = forms.BooleanField(
        label=_("I accept this declaration"),
        error_messages={"required": _("You must accept the declaration to take part.")},
    )
    join = forms.BooleanField(label=_("Those logs are mine too, or my team's"), required=False)
    shared = shared_computer_field()

    def __init__(self, data: Any, rulebook: Rulebook, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields |= question_fields(rulebook, per_log=False)
        self.questions = [self[name] for name in self.fields if name in rulebook.questions]
