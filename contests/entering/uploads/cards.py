"""One log on the page before sending. It says all that the private page would, of the log as filled in."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from contests.common.formatting import section_label
from contests.common.habits import decimal
from contests.common.voice import voice
from contests.entering.door import Fate
from contests.entering.submission import Submission
from contests.entering.uploads.forms import MissingForm
from contests.entering.uploads.log_form import LogForm
from contests.entering.uploads.shifts import Offer, offers_for
from contests.entering.worthless import with_worthless
from contests.models import Contest, Entry
from scoring.findings import Finding, Severity
from scoring.readers import Reading
from scoring.results import Remark, Summary

# The box that mends a finding. Those whose help says the same are not repeated.
_MENDED_BY = {
    **dict.fromkeys(("no_power", "power_over_limit"), "power"),
    **dict.fromkeys(("no_own_code", "bad_own_code"), "exchange"),
    "no_antenna": "antenna",
    "section_closed": "section",
}
_SAID_BY_HELP = {"no_email", "unclear_section", "short_own_locator"}


@dataclass
class Card:
    """With neither form, the log cannot be used. It is scored only if it is shown."""

    index: int
    contest: Contest
    submission: Submission
    missing: MissingForm | None = None
    form: LogForm | None = None
    fate: Fate | None = None
    entry: Entry | None = None  # The one that it would join.
    displaces: bool = False  # Whether the log that it replaces may be somebody else's.
    apart_from: list[Entry] = field(default_factory=list)

    @property
    def reading(self) -> Reading:
        return self.submission.reading

    @cached_property
    def findings(self) -> list[Finding]:
        return self.submission.findings(self.contest)

    @cached_property
    def beside(self) -> dict[str, list[str]]:
        """The findings that a box mends, by its name."""
        found = defaultdict(list)
        for finding in self.findings:
            if self.form and (name := _MENDED_BY.get(finding.code)) in self.form.fields:
                found[name].append(voice(finding.message))
        return found

    @cached_property
    def advice(self) -> list[dict[str, Any]]:
        boxes = self.form.fields if self.form else {}
        rest = [
            finding
            for finding in self.findings
            if finding.code not in _SAID_BY_HELP and _MENDED_BY.get(finding.code) not in boxes
        ]
        return with_worthless(rest, self.submission.claimed(self.contest), self.contest.rulebook)

    @property
    def warnings(self) -> set[str]:
        """A name for each, by which to tell whether the answers have brought new ones."""
        grave = {finding.code for finding in self.findings if finding.severity is Severity.WARNING}
        grave |= {note.code for note in self.claim.notes} | ({"apart"} if self.apart_from else set())
        return {f"{self.index}:{code}" for code in grave - _SAID_BY_HELP}

    @property
    def claim(self) -> Summary:
        return self.submission.claim(self.contest)

    @property
    def notes(self) -> list[Remark]:
        """The engine's, unless a finding says the same."""
        said = {finding.message for finding in self.findings}
        return [note for note in self.claim.notes if note.message not in said]

    @property
    def depends_on_other_bands(self) -> bool:
        scoring = self.contest.rulebook.scoring
        return {scoring.multiplied_over, scoring.bonus_once_per} != {"band"}

    @cached_property
    def offers(self) -> list[Offer]:
        return offers_for(self.contest, self.reading.log, self.index)

    @cached_property
    def asked(self) -> list[tuple[forms.BoundField, list[str]]]:
        names = {box.name for box in self.form.asked()} | self.beside.keys() if self.form else set()
        return [(box, self.beside.get(box.name, [])) for box in self.form or () if box.name in names]

    @property
    def settled(self) -> list[forms.BoundField]:
        others = {"leave_out", *(box.name for box, _said in self.asked)}
        return [box for box in self.form or () if box.name not in others]

    @property
    def settled_text(self) -> str:
        """The folded answers in one line."""
        log, names = self.submission.log, {box.name for box in self.settled}
        sections = [section_label(self.contest.rulebook, code) for code in self.submission.sections or ()]
        if self.submission.check_log:
            sections = [_("Check log")]
        elif not sections and self.form and self.form.leader:
            sections = [_("Same section as on %(band)s") % {"band": self.form.leader.reading.log.band}]
        words = {
            "section": " · ".join(sections),
            "power": decimal(f"{log.power:g} W") if log.power else "",
            "antenna": log.antenna,
            "club": log.club,
        }
        return " · ".join(word for name, word in words.items() if word and name in names) or _("Club")
