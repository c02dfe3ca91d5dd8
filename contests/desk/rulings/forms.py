"""The forms of a ruling. The API checks one with the same form."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField, prose_field
from contests.common.formatting import section_label
from contests.models import Entry, Preview, Version
from scoring.entries import Declarations
from scoring.readers.fields import own_locator
from scoring.rulings import QsoRef, Ruling, RulingKind
from scoring.sections import place
from scoring.storage import from_json, to_json

_YEAR = 366 * 24 * 60  # Minutes. A logger can have the wrong year.
# The one thing that each kind asks for besides a reason.
DETAILS = {
    RulingKind.SHIFT_CLOCK: "minutes",
    RulingKind.SET_LOCATOR: "locator",
    RulingKind.SET_CALL: "call",
    RulingKind.STRIKE: "line",
    RulingKind.REINSTATE: "line",
    RulingKind.SET_SECTION: "sections",
    RulingKind.DEDUCT: "points",
    RulingKind.REVOKE: "revokes",
}


def details_of(said: Ruling) -> dict[str, Any]:
    """What its kind asks for, under the name that a request uses. A QSO's line is not kept."""
    name = DETAILS.get(said.kind)
    if name is None or name == "line":
        return {}
    return {name: said.text.split(", ") if name == "sections" else said.text or said.number}


def _reason() -> forms.CharField:
    return prose_field(
        _("Reason"),
        _("The reason is public with the results, so put no personal data in it. Your e-mail is not shown."),
        1000,
    )


def _number(label: Any, low: int, high: int, help_text: Any = "") -> forms.IntegerField:
    widget = forms.NumberInput({"class": "short"})
    return forms.IntegerField(label=label, min_value=low, max_value=high, help_text=help_text, widget=widget)


class RulingForm(forms.Form):
    minutes = _number(_("Minutes to add"), -_YEAR, _YEAR, _("For a clock that is an hour ahead, give -60."))
    locator = forms.CharField(label=_("Locator"), max_length=16, widget=forms.TextInput({"class": "short"}))
    call = CallField(label=_("Call"))
    line = _number(_("Line of the QSO in the log"), 1, 10**9)
    sections = forms.MultipleChoiceField(label=_("Section"), widget=forms.CheckboxSelectMultiple)
    points = _number(_("Points to deduct"), 1, 10**9)
    revokes = _number(_("Number of the ruling"), 1, 10**12)
    reason = _reason()
    # The log that the manager was looking at.
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, entry: Entry, version: Version, kind: RulingKind, **options: Any) -> None:
        super().__init__(data, **options)
        self.entry, self.standing, self.kind = entry, version, kind
        self.fields = {name: self.fields[name] for name in (DETAILS.get(kind), "reason", "version") if name}
        self.initial.setdefault("version", version.pk)
        if isinstance(sections := self.fields.get("sections"), forms.ChoiceField):
            rulebook = entry.contest.rulebook
            sections.choices = [
                (code, section_label(rulebook, code)) for code in rulebook.sections_on(entry.band)
            ]

    def clean_version(self) -> None:
        if self.cleaned_data["version"] not in (None, self.standing.pk):
            self.add_error(
                None, _("The entrant has sent a new log in the meantime. Look at it, and start again.")
            )

    def clean_minutes(self) -> Any:
        if not self.cleaned_data["minutes"]:
            raise forms.ValidationError(_("A shift of 0 minutes changes nothing."))
        return self.cleaned_data["minutes"]

    def clean_locator(self) -> str:
        locator = own_locator(self.cleaned_data["locator"])
        if not locator:
            raise forms.ValidationError(_("This is not a locator, such as JN76GB."))
        if len(locator) < min(6, len(self.standing.header["locator"])):
            raise forms.ValidationError(_("Give all six characters, such as JN76GB."))
        return locator

    def clean_line(self) -> QsoRef:
        log, line = self.standing.log, self.cleaned_data["line"]
        try:
            qso = QsoRef.at_line(log, line)
        except ValueError:
            raise forms.ValidationError(_("The log has no QSO on this line.")) from None
        row = qso.row_in(log)
        if row is None or log.records["line"][row] != line:
            raise forms.ValidationError(
                _("This line cannot be told apart from another by call, time and serial.")
            )
        return qso

    def clean_sections(self) -> str:
        chosen, version = tuple(dict.fromkeys(self.cleaned_data["sections"])), self.standing
        declared = from_json(Declarations, version.declared)
        placement = place(self.entry.contest.rulebook, version.log, declared, chosen)
        if not set(chosen) <= set(placement.sections):
            raise forms.ValidationError(
                placement.refusal or _("One entry cannot be in all of these sections.")
            )
        return ", ".join(chosen)

    def draft(self) -> Preview:
        detail = self.cleaned_data.get(DETAILS.get(self.kind, ""))
        return Preview(
            contest=self.entry.contest,
            entry=self.entry,
            version=self.standing,
            kind=self.kind.value,
            reason=self.cleaned_data["reason"],
            number=detail if isinstance(detail, int) else 0,
            text=detail if isinstance(detail, str) else "",
            qso=to_json(detail) if isinstance(detail, QsoRef) else None,
        )


class ApplyForm(forms.Form):
    reason = _reason()
    revision = forms.IntegerField(widget=forms.HiddenInput)


class DeclineForm(forms.Form):
    note = forms.CharField(max_length=500)
