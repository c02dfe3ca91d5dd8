"""A held or earlier version beside the one in use: what differs, what it would change, who bears it out."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from contests.common.permissions import may_see_cross_check
from contests.desk.rulings.history import awaits_run
from contests.models import Contest, Hold, Run, User, Version
from contests.models.desk import Trial
from contests.results.decisions.differences import ChangedHeader, ChangedQso, differences
from contests.results.reports.qsos import VERDICTS
from contests.runs.changes import Change
from contests.runs.previewing import ask_again
from contests.runs.working import working_run
from scoring.storage import from_json, unpack_outcomes
from scoring.verdicts import Verdict

TWO_SENDERS = Q(hold=Hold.NO_LINK, entry__current__isnull=False)


class Judgement(NamedTuple):
    verdict: Verdict
    worth: int

    @property
    def label(self) -> str:
        return _(VERDICTS[self.verdict])

    @property
    def points(self) -> int:
        return self.worth if self.verdict.counts else 0


class Support(NamedTuple):
    """What the partners' logs make of one log's QSOs."""

    confirmed: int
    lost: int
    others: int
    score: int


class Line(NamedTuple):
    change: ChangedQso
    before: Judgement | None  # None where that log lacks the QSO, or its verdicts are not to be had.
    after: Judgement | None


@dataclass(frozen=True, slots=True)
class Comparison:
    version: Version
    standing: Version | None
    header: list[ChangedHeader]
    lines: list[Line]
    counts: dict[str, int]
    state: str  # The trial's, or `withheld` from one who may not see the cross-check yet.
    changes: list[Change]
    support: Support | None
    support_in_use: Support | None
    after_results: bool  # Whether its sender could read the partners' logs.

    @property
    def two_senders(self) -> bool:
        return (
            self.standing is not None and self.version.hold == Hold.NO_LINK and self.version.status == "held"
        )

    @property
    def won_back(self) -> list[Line]:
        """The QSOs that would score only through this version's edits."""
        gains = (line for line in self.lines if line.after and line.after.verdict.counts)
        return [line for line in gains if self.support_in_use and not (line.before and line.before.points)]

    @property
    def borne_out(self) -> str:
        """`this`, `in_use`, or empty if the partners' logs do not decide. Anybody can copy public results."""
        if self.after_results or not (self.support and self.support_in_use):
            return ""
        ours, theirs = self.support.confirmed, self.support_in_use.confirmed
        if abs(ours - theirs) < max(2, max(ours, theirs) / 4):
            return ""
        return "this" if ours > theirs else "in_use"

    @property
    def favours_this(self) -> bool:
        return self.two_senders and self.borne_out == "this"

    @property
    def favours_in_use(self) -> bool:
        return self.two_senders and self.borne_out == "in_use"


def compare(version: Version, user: User) -> Comparison:
    """It starts the version's trial if that is missing or out of date."""
    contest, standing = version.entry.contest, version.entry.current
    trial = _trial(version, contest, user) if may_see_cross_check(user, contest) else None
    ready = trial if trial and trial.state == "ready" else None
    after = [Judgement(Verdict(code), worth) for code, worth in ready.verdicts] if ready else []
    before, score = _in_use(standing, working_run(contest)) if ready else ([], None)
    found = differences(standing, version) if standing else None
    first = contest.publications.last()
    return Comparison(
        version,
        standing,
        found.header if found else [],
        [Line(one, _at(before, one.row_before), _at(after, one.row_after)) for one in found.qsos]
        if found
        else [],
        found.counts if found else {"changed": 0, "added": version.qsos, "removed": 0},
        trial.state if trial else "withheld",
        [from_json(Change, change) for change in ready.changes] if ready else [],
        _support(after, ready.score if ready else None),
        _support(before, score),
        first is not None and first.published_at < version.received_at,
    )


def _trial(version: Version, contest: Contest, user: User) -> Trial:
    """One as new as the working results will do, or it would never be ready while logs pour in."""
    trial, new = Trial.objects.get_or_create(version=version)
    wanted = contest.revision if awaits_run(contest, user, version.entry) else contest.scored_revision
    if new or trial.failed or (trial.revision is not None and trial.revision < wanted):
        failed = trial.failed
        ask_again(trial)
        if not failed:  # A failure is shown once, while it is tried again.
            trial.refresh_from_db()
    return trial


def _in_use(standing: Version | None, run: Run | None) -> tuple[list[Judgement], int | None]:
    result = run.logs.filter(entry=standing.entry_id, version=standing).first() if run and standing else None
    if result is None:
        return [], None
    outcomes = unpack_outcomes(result.outcomes.data)[["verdict", "worth"]].tolist()
    return [Judgement(Verdict(code), worth) for code, worth in outcomes], result.summary.score


def _at(judgements: list[Judgement], row: int | None) -> Judgement | None:
    return judgements[row] if judgements and row is not None else None


def _support(judgements: list[Judgement], score: int | None) -> Support | None:
    if score is None:
        return None
    counts = Counter(one.verdict for one in judgements)
    confirmed = counts[Verdict.CONFIRMED]
    lost = sum(count for verdict, count in counts.items() if verdict.deleted)
    return Support(confirmed, lost, len(judgements) - confirmed - lost, score)
