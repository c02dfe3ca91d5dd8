"""What a manager looks at: the validation queue, and the state of each ruling."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from contests.desk.progress import held_uploads, open_complaints
from contests.desk.rulings.forms import details_of
from contests.models import Entry, LogResult, Ruling, Run
from contests.models.ruling import KIND_LABELS
from scoring import rulings as engine
from scoring.results import Remark, Summary
from scoring.rulings import RulingKind, in_force
from scoring.sentences import describe_fault
from scoring.storage import unpack_outcomes
from scoring.verdicts import Verdict

# The verdicts that each correction can undo. Any other can only undo a partner's error.
_WINS_BACK = {
    RulingKind.SWAP_SERIALS: [Verdict.WRONG_SERIAL],
    RulingKind.SHIFT_CLOCK: [Verdict.WRONG_TIME, Verdict.OUTSIDE_PERIOD],
    RulingKind.SET_BAND: [Verdict.NOT_IN_LOG],
}
# Doubts that most long logs raise. They put an entry after those with any other.
_HINTS = frozenset({"likely_miscopied", "serial_out_of_order"})


@dataclass(frozen=True, slots=True)
class Suggestion:
    fault: str
    ruling: engine.Ruling  # Its reason describes the fault.
    points: int  # The most that it can win back. A preview gives the exact figure.

    @property
    def details(self) -> dict[str, str]:
        """What to post for its preview."""
        return {name: str(value) for name, value in details_of(self.ruling).items()}

    @property
    def label(self) -> str:
        return str(KIND_LABELS[self.ruling.kind])


@dataclass(frozen=True, slots=True)
class Case:
    entry: Entry
    summary: Summary | None  # None until the log that stands has been checked.
    doubts: list[Remark]
    suggestions: list[Suggestion]  # The best first.

    @property
    def call(self) -> str:
        return self.summary.call if self.summary else self.entry.station

    @property
    def other_doubts(self) -> list[Remark]:
        """Those without a suggestion."""
        mendable = {suggestion.fault for suggestion in self.suggestions}
        return [doubt for doubt in self.doubts if doubt.code not in mendable]

    @property
    def needs_a_look(self) -> bool:
        return not self.entry.is_validated or any(
            doubt.code in ("held_upload", "complaint", "lost_ruling") for doubt in self.doubts
        )


def queue_of(entries: QuerySet[Entry], run: Run | None) -> list[Case]:
    """What needs a look comes first: ready corrections by the points at stake, other doubts, the rest."""
    results = {result.entry_id: result for result in run.logs.filter(entry__in=entries)} if run else {}
    extra = _desk_doubts(entries, run)
    cases = []
    for entry in entries.select_related("current", "society").defer("current__records", "current__findings"):
        result, doubts = results.get(entry.pk), extra.get(entry.pk, [])
        if result and result.version_id == entry.current_id:
            summary = result.summary
            cases.append(Case(entry, summary, [*doubts, *summary.doubts], _suggestions(result, summary)))
        elif entry.current or doubts:
            cases.append(Case(entry, None, doubts, []))
    return sorted(cases, key=_urgency)


def _urgency(case: Case) -> tuple[int | str, ...]:
    return (
        not case.needs_a_look,
        -case.suggestions[0].points if case.suggestions else 1,
        -sum(doubt.code not in _HINTS for doubt in case.doubts),
        -len(case.doubts),
        case.entry.station,
        case.entry.pk,
    )


def _suggestions(result: LogResult, summary: Summary) -> list[Suggestion]:
    found = []
    for fault in summary.faults:
        if ruling := fault.correction(summary.entry, describe_fault(fault, _)):
            outcomes = unpack_outcomes(result.outcomes.data)
            lost = outcomes["worth"][
                np.isin(outcomes["verdict"], _WINS_BACK.get(ruling.kind, [Verdict.PARTNER_ERROR]))
            ]
            found.append(Suggestion(fault.kind, ruling, int(lost.sum()) * summary.multiplier))
    return sorted(found, key=lambda suggestion: -suggestion.points)


def _desk_doubts(entries: QuerySet[Entry], run: Run | None) -> dict[int, list[Remark]]:
    """Those that the engine does not raise."""
    lost = Ruling.objects.filter(pk__in=run.lost_rulings if run else [])
    doubts: dict[int, list[Remark]] = {}
    for code, words, rows in (
        ("held_upload", _("Uploads that wait for a decision: %s."), held_uploads(entries)),
        ("complaint", _("Complaints that wait for an answer: %s."), open_complaints(entries)),
        ("lost_ruling", _("Rulings whose QSO is no longer in the log: %s."), lost),
    ):
        for entry, count in Counter(rows.values_list("entry", flat=True)).items():
            doubts.setdefault(entry, []).append(Remark(code, words % count))
    for log in run.set_aside if run else ():
        doubts.setdefault(log["entry"], []).append(Remark("set_aside", log["message"]))
    return doubts


def entrants_among(entries: QuerySet[Entry]) -> QuerySet[Entry]:
    """Without borrowed logs, unless an upload of their own is held."""
    borrowed = entries.filter(current__borrowed=True).exclude(pk__in=held_uploads(entries).values("entry"))
    return entries.exclude(pk__in=borrowed)


def of_society(entries: QuerySet[Entry], code: str) -> QuerySet[Entry]:
    """All of them without a code, and those of no society for `none`."""
    if code == "none":
        return entries.filter(society=None)
    return entries.filter(society__code__iexact=code.replace("\0", "")) if code else entries


def with_states(rulings: Iterable[Ruling], run: Run | None) -> list[tuple[Ruling, str]]:
    """Each is `in_force`, `revoked`, `revocation`, `lost` (its QSO is gone) or `mended` (by the entrant)."""
    rulings = list(rulings)
    history = Ruling.objects.filter(entry__in={ruling.entry_id for ruling in rulings})
    states = {ruling.id: "in_force" for ruling in in_force(row.for_engine() for row in history)}
    for state, ids in (("lost", run.lost_rulings), ("mended", run.mended_rulings)) if run else ():
        states |= dict.fromkeys(states.keys() & ids, state)
    return [
        (ruling, "revocation" if ruling.kind == RulingKind.REVOKE else states.get(ruling.pk, "revoked"))
        for ruling in rulings
    ]
