"""The form on which a paper log is typed."""

from dataclasses import replace
from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from contests.common.fields import CallField, LocatorField, PowerField, own_exchange_field
from contests.common.formatting import section_label
from contests.common.voice import voice
from contests.entering.uploads.declarations import CallsField
from contests.entering.uploads.log_form import CHECK_LOG_LABEL
from contests.models import Contest
from scoring.adjudication import claim
from scoring.entries import Entry
from scoring.log import Log
from scoring.readers.typed import columns_of, read_typed
from scoring.results import CHECK_LOG, JudgedLog
from scoring.rulebook import Rulebook
from scoring.verdicts import COUNTS, Verdict
from scoring.writers.edi import write_edi

MAX_LINES = 2000
_LISTED = 10
_COLUMNS = {
    "sent_report": _("Report sent"),
    "sent_serial": _("Serial sent"),
    "received_report": _("Report received"),
    "received_serial": _("Serial received"),
    "locator": _("Locator"),
}
_EXTRAS = {"postcode": _("Postcode"), "code": _("Code seen"), "text": _("Exchange"), "none": _("FM channel")}


def column_labels(rulebook: Rulebook) -> dict[str, Any]:
    return {name: _COLUMNS.get(name) or _EXTRAS[rulebook.extra] for name in columns_of(rulebook)}


class PaperForm(forms.Form):
    call = CallField(label=_("Your call"))
    locator = LocatorField(label=_("Your locator"))
    band = forms.ChoiceField(label=_("Band"))
    section = forms.ChoiceField(label=_("Section"))
    power = PowerField()
    antenna = forms.CharField(label=_("Antenna"), required=False, max_length=100)
    operators = CallsField(label=_("Operators, if not only you"), required=False, max_length=130)
    club = forms.CharField(label=_("Club that gets your points"), required=False, max_length=100)
    email = forms.EmailField(
        label=_("E-mail"), max_length=254, widget=forms.EmailInput({"autocomplete": "email"})
    )
    qsos = forms.CharField(
        label=_("QSOs, one on each line"),
        max_length=80 * MAX_LINES,
        strip=False,
        error_messages={
            "required": _("Type at least one QSO."),
            "max_length": _("This is too long for a typed log. Send a file from a logging program."),
        },
        widget=forms.Textarea({"rows": 14, "spellcheck": "false", "autocapitalize": "characters"}),
    )

    def __init__(self, data: Any, contest: Contest, initial: dict[str, Any] | None = None) -> None:
        super().__init__(data, initial=initial)
        self.contest, rulebook = contest, contest.rulebook
        self._offer("band", [(band, band) for band in rulebook.bands])
        self._offer("section", [(code, section_label(rulebook, code)) for code in rulebook.offered])
        self.fields["section"].choices += [(CHECK_LOG, CHECK_LOG_LABEL)]  # type: ignore[attr-defined]
        if not (rulebook.clubs.table or rulebook.clubs.team_size):
            del self.fields["club"]
        self.fields["locator"].required = rulebook.exchange.locator
        if exchange := own_exchange_field(rulebook):
            self.fields["exchange"] = exchange
        self.order_fields(["call", "locator", "band", "section", "exchange"])

    def _offer(self, name: str, choices: list[tuple[str, Any]]) -> None:
        blank = [("", _("Choose…"))] if len(choices) > 1 else []
        self.fields[name].choices = [*blank, *choices]  # type: ignore[attr-defined]

    def station(self) -> list[forms.BoundField]:
        return [field for field in self if field.name != "qsos"]

    def clean_qsos(self) -> str:
        text: str = self.cleaned_data["qsos"]
        if not text.strip():
            raise forms.ValidationError(self.fields["qsos"].error_messages["required"])
        if text.rstrip().count("\n") >= MAX_LINES:
            raise forms.ValidationError(
                _("This log has too many lines. The limit for a typed log is %(limit)s.")
                % {"limit": MAX_LINES}
            )
        return text

    def clean(self) -> None:
        """Reads the QSOs even if the rest is wrong, since their figures are shown while they are typed."""
        data, contest = self.cleaned_data, self.contest
        records, self.problems = read_typed(
            data.get("qsos", ""), contest.rulebook, contest.period, data.get("band", "")
        )
        for line, problem in list(self.problems.items())[:_LISTED]:
            self.add_error(
                "qsos", _("Line %(line)s: %(problem)s") % {"line": line, "problem": voice(problem)}
            )
        # What is not asked stays as it was in the log that is being corrected.
        data = {name: value for name, value in self.initial.items() if name not in self.fields} | data
        texts = ("call", "locator", "band", "section", "exchange", "antenna", "antenna_height", "club")
        self.log = Log(
            **{name: data.get(name, "") for name in texts},
            operators=data.get("operators") or (data.get("call", ""),),
            power=data.get("power"),
            records=records,
        )

    def claimed(self) -> JudgedLog | None:
        """Once the form has been validated. None until it has a call, a locator, a band and a QSO."""
        log = self.log
        placed = log.locator or not self.fields["locator"].required
        if not (log.call and placed and log.band and len(log.records)):
            return None
        return claim(self.contest.rulebook, Entry(log), self.contest.period)

    def as_edi(self) -> tuple[str, bytes]:
        """A valid form's file, with the points and duplicate marks that a logger would have written."""
        log = self.log
        if claimed := self.claimed():
            records, outcomes = log.records.copy(), claimed.outcomes
            records["claimed_points"] = np.where(COUNTS[outcomes["verdict"]], outcomes["worth"], 0)
            records["marked_dupe"] = outcomes["verdict"] == Verdict.DUPE
            log = replace(log, records=records, claimed_score=claimed.summary.score)
        data = write_edi(
            log,
            contest_name=self.contest.title,
            personal={"RHBBS": self.cleaned_data["email"]},
            remarks="Typed from a paper log.",
        )
        return f"{log.call.replace('/', '-')}_{log.band.replace(' ', '')}.edi", data
