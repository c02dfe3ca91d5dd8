"""The forms of a ruling. The API checks one with the same form."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField, prose_field
from contests.common.formatting import section_label
from contests.models import Entry, Preview, Version
from scoring.entries import Declarations
from scoring.exchanges import extras_sent, report_code
from scoring.log import BLANK
from scoring.readers.fields import own_locator
from scoring.rulings import CORRECTIONS, MODES, QsoRef, Ruling, RulingKind, Stretch
from scoring.sections import place
from scoring.storage import from_json, to_json

_YEAR = 366 * 24 * 60  # Minutes. A logger can have the wrong year.
# The one thing that each kind asks for besides a reason.
DETAILS = {
    RulingKind.SHIFT_CLOCK: "minutes",
    RulingKind.SET_LOCATOR: "locator",
    RulingKind.SET_CALL: "call",
    RulingKind.SHIFT_SERIALS: "serials",
    RulingKind.SET_REPORT: "report",
    RulingKind.SET_EXCHANGE: "exchange",
    RulingKind.SET_BAND: "band",
    RulingKind.SET_MODE: "mode",
    RulingKind.STRIKE: "line",
    RulingKind.REINSTATE: "line",
    RulingKind.SET_SECTION: "sections",
    RulingKind.DEDUCT: "points",
    RulingKind.REVOKE: "revokes",
}
_ENDS = ("first_line", "last_line")  # Of a stretch, which any correction may be kept to.


def details_of(said: Ruling) -> dict[str, Any]:
    """What its kind asks for, under the name that a request uses. A QSO's line is not kept."""
    name = DETAILS.get(said.kind)
    ends = {end: getattr(said.stretch, end) for end in _ENDS} if said.stretch else {}
    if name is None or name == "line":
        return ends
    return {name: said.text.split(", ") if name == "sections" else said.text or said.number, **ends}


def _reason() -> forms.CharField:
    return prose_field(
        _("Reason"),
        _("The reason is public with the results, so put no personal data in it. Your name is not shown."),
        1000,
    )


def _number(label: Any, low: int, high: int, help_text: Any = "") -> forms.IntegerField:
    widget = forms.NumberInput({"class": "short"})
    return forms.IntegerField(label=label, min_value=low, max_value=high, help_text=help_text, widget=widget)


class RulingForm(forms.Form):
    minutes = _number(_("Minutes to add"), -_YEAR, _YEAR, _("For a clock that is an hour ahead, give -60."))
    locator = forms.CharField(label=_("Locator"), max_length=16, widget=forms.TextInput({"class": "short"}))
    call = CallField(label=_("Call"))
    serials = _number(
        _("Number to add to the sent serials"), -9999, 9999, _("For serials that are 18 too high, give -18.")
    )
    report = forms.CharField(label=_("Report sent"), max_length=4, widget=forms.TextInput({"class": "short"}))
    exchange = forms.CharField(
        label=_("Exchange sent"), max_length=16, widget=forms.TextInput({"class": "short"})
    )
    band = forms.ChoiceField(
        label=_("Band"),
        help_text=_(
            "If you give lines, those QSOs move to the station's log for that band. "
            "If you give none, the two logs change places."
        ),
    )
    mode = forms.ChoiceField(label=_("Mode"), choices=[(label, label) for label in MODES])
    first_line = _number(_("From line"), 1, 10**9, _("Leave both lines empty to correct the whole log."))
    last_line = _number(_("To line"), 1, 10**9)
    first_line.required = last_line.required = False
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
        ends = _ENDS if kind in CORRECTIONS else ()
        names = (DETAILS.get(kind), *ends, "reason", "version")
        self.fields = {name: self.fields[name] for name in names if name}
        if isinstance(band := self.fields.get("band"), forms.ChoiceField):
            band.choices = [(name, name) for name in entry.contest.rulebook.bands if name != entry.band]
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

    def clean_serials(self) -> Any:
        if not self.cleaned_data["serials"]:
            raise forms.ValidationError(_("A shift of 0 changes nothing."))
        return self.cleaned_data["serials"]

    def clean_report(self) -> str:
        report: str = self.cleaned_data["report"].upper()
        if not report.isascii() or report_code(report) == BLANK:
            raise forms.ValidationError(_("This is not a report, such as 59."))
        return report

    def clean_exchange(self) -> str:
        exchange: str = self.cleaned_data["exchange"].upper()
        if not (exchange.isascii() and extras_sent(self.entry.contest.rulebook.extra, exchange)):
            raise forms.ValidationError(_("This is not an exchange that the contest's rules know."))
        return exchange

    def clean(self) -> None:
        """One end alone means from there to the log's other end."""
        log, given = self.standing.log, [self.cleaned_data.get(end) for end in _ENDS]
        lines = log.records["line"].tolist()
        for end, line in zip(_ENDS, given, strict=True):
            if line and line not in lines:
                self.add_error(end, _("The log has no QSO on this line."))
        if any(given) and not self.errors:
            self.cleaned_data["stretch"] = Stretch.of_lines(log, given[0] or lines[0], given[1] or lines[-1])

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
            stretch=to_json(stretch) if (stretch := self.cleaned_data.get("stretch")) else None,
        )


class ApplyForm(forms.Form):
    reason = _reason()
    revision = forms.IntegerField(widget=forms.HiddenInput)


class DeclineForm(forms.Form):
    note = forms.CharField(max_length=500)
