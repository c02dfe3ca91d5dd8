"""The validation queue: what matters first, and only what its reader may know."""

from enum import Enum
from typing import Self

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from contests.common.permissions import Visitor, entries_managed_by, may_see_cross_check
from contests.desk.progress import held_uploads
from contests.desk.validation.cases import Case, cases_of
from contests.desk.validation.stakes import Reach
from contests.models import Contest, Entry, Run
from contests.runs.inputs import current_inputs
from contests.runs.working import working_run
from scoring.adjudication import claim
from scoring.results import JudgedLog


class Group(Enum):
    """The parts of the queue, in order."""

    AWARD = _("Could change an award")
    NATIONAL_PLACE = _("Could change a country's first three")
    PLACE = _("Could change a place")
    POINTS = _("Other doubts")
    WINNER = _("Winners with no doubts")
    UNCHECKED = _("Not checked yet")
    CLEAR = _("Nothing in doubt")
    DONE = _("Validated")

    @classmethod
    def of(cls, case: Case) -> Self:
        if case.doubts:
            return cls[Reach(case.doubts[0].reach).name]
        if not case.to_validate:
            return cls["DONE"]
        return cls["WINNER" if case.awards else "CLEAR" if case.checked else "UNCHECKED"]


_ORDER = {group: at for at, group in enumerate(Group)}


def queue_of(entries: QuerySet[Entry], run: Run | None) -> list[Case]:
    return sorted(cases_of(entries, run), key=_urgency)


def cases_for(user: Visitor, contest: Contest, entries: QuerySet[Entry]) -> list[Case]:
    cross_checked = may_see_cross_check(user, contest)
    return sorted(cases_of(entries, working_run(contest), cross_checked=cross_checked), key=_urgency)


def queue_for(user: Visitor, contest: Contest, society: str = "") -> list[Case]:
    return cases_for(user, contest, of_society(entrants_among(entries_managed_by(user, contest)), society))


def _urgency(case: Case) -> tuple[int | str, ...]:
    group = Group.of(case)
    weight = case.doubts[0].at_stake if case.doubts else 0
    if group == Group.WINNER and case.summary:
        weight = case.summary.score
    return _ORDER[group], -weight, case.entry.station, case.entry.pk


def following(cases: list[Case], entry_id: int) -> Case | None:
    """The next that needs a look of its own, going round from the queue's end to its head."""
    at = next((at for at, case in enumerate(cases) if case.entry.pk == entry_id), -1)
    others = cases[at + 1 :] + cases[: max(at, 0)]
    return next((case for case in others if _ORDER[Group.of(case)] <= _ORDER[Group.WINNER]), None)


def judged_for(user: Visitor, entry: Entry) -> JudgedLog | None:
    """The log in use, QSO by QSO. It is judged by its own word for one who may not see the cross-check."""
    contest, version = entry.contest, entry.current_id or 0
    run = working_run(contest)
    result = run.logs.filter(entry=entry, version=version).first() if run else None
    if result is None or may_see_cross_check(user, contest):
        return result.judged() if result else None
    try:
        return claim(
            contest.rulebook, current_inputs(contest.pk, instead=[version]).entries[0], contest.period
        )
    except ValueError:  # Only a ruling lets it take part.
        return None


def entrants_among(entries: QuerySet[Entry]) -> QuerySet[Entry]:
    """Without borrowed logs, unless an upload of their own is held."""
    borrowed = entries.filter(current__borrowed=True).exclude(pk__in=held_uploads(entries).values("entry"))
    return entries.exclude(pk__in=borrowed)


def of_society(entries: QuerySet[Entry], code: str) -> QuerySet[Entry]:
    """All of them without a code, and those of no society for `none`."""
    if code == "none":
        return entries.filter(society=None)
    return entries.filter(society__code__iexact=code.replace("\0", "")) if code else entries
