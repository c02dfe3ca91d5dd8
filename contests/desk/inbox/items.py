"""Finds what waits. My desk, the mail, the numbers on tabs and a contest's next step all read this."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.db.models import Count, F, Max, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from contests.common.failures import failed_mail, failed_tasks
from contests.common.permissions import contests_organised_by, societies_managed_by
from contests.desk.complaints.actions import complaints_due, complaints_open
from contests.desk.held.comparing import TWO_SENDERS
from contests.desk.senders.pooling import to_join
from contests.desk.validation.cases import cases_of
from contests.desk.validation.stakes import stakes_in
from contests.models import (
    Complaint,
    Contest,
    Entry,
    Mail,
    Phase,
    Proposal,
    ProposalStatus,
    PublicationKind,
    Status,
    TaskFailure,
    User,
    Version,
)
from contests.models.upload import logs_are_closed
from contests.runs.working import working_run

_NO_HURRY = datetime.max.replace(tzinfo=UTC)
UNFINISHED = Q(closed_at=None) & ~Q(publication__kind=PublicationKind.FINAL)


def _counted(one: str, many: str) -> Any:
    return ngettext_lazy(one, many, "count")


# Each kind's page and words. Of two things with one deadline, the one listed first is done first.
_KINDS: dict[str, tuple[str, Any]] = {
    "failures": ("failures", _("Look at mail or work that has failed")),
    "two_senders": (
        "held",
        _counted("Settle %(count)s call with two senders", "Settle %(count)s calls with two senders"),
    ),
    "held": ("held", _counted("Decide on %(count)s held log", "Decide on %(count)s held logs")),
    "pooling": (
        "pooling",
        _counted("Decide whether to join %(count)s log", "Decide whether to join %(count)s logs"),
    ),
    "complaints": ("complaints", _counted("Answer %(count)s complaint", "Answer %(count)s complaints")),
    "proposals": (
        "rulings",
        _counted("Decide on %(count)s proposed penalty", "Decide on %(count)s proposed penalties"),
    ),
    "validation": ("queue", _counted("Validate %(count)s entry", "Validate %(count)s entries")),
    "autopilot": ("publish", _("See why the autopilot has stopped")),
    "close": ("publish", _("Close it, since no logs came in")),
    "preliminary": ("publish", _("Publish preliminary results")),
    "final": ("publish", _("Publish final results")),
    "republish": ("publish", _("Publish what has changed since the final results")),
}
KINDS = list(_KINDS)


@dataclass(frozen=True, slots=True)
class Item:
    contest: Contest
    kind: str
    count: int = 1
    mark: int = 0  # Goes up when there is something new in it.
    before_results: bool = False  # Even if they are due first: an award or a ready correction hangs on it.

    def __str__(self) -> str:
        return str(_KINDS[self.kind][1] % {"count": self.count})

    @property
    def key(self) -> str:
        return f"{self.contest.pk} {self.kind}"

    @property
    def path(self) -> str:
        return reverse(_KINDS[self.kind][0], args=[self.contest.slug])

    @property
    def due(self) -> datetime | None:
        """Its own deadline, or else that of the next results."""
        contest = self.contest
        if self.kind == "validation" and contest.validation_due:
            return contest.validation_due
        if self.kind == "failures" or contest.phase == Phase.FINAL:
            return None
        if contest.publication_id:
            return contest.final_due or complaints_due(contest)
        return contest.preliminary_due or contest.validation_due or contest.final_due

    @property
    def overdue(self) -> bool:
        return self.due is not None and self.due < timezone.now()


def inbox_of(
    user: User, only: Contest | None = None, organised: QuerySet[Contest] | None = None
) -> list[Item]:
    """By deadline. `organised` are the contests to take as theirs, if not all in which they may act so."""
    organised = contests_organised_by(user) if organised is None else organised
    entries = Entry.objects.filter(Q(contest__in=organised) | Q(society__in=societies_managed_by(user)))
    if only:
        organised, entries = organised.filter(pk=only.pk), entries.filter(contest=only)
    # Named by number, or PostgreSQL would read the entries of all years to find these few.
    unfinished = list(Contest.objects.filter(UNFINISHED).values_list("pk", flat=True))
    under_way = entries.filter(contest__in=unfinished)
    items = [
        *_decisions(entries, under_way, organised),
        *_validation(under_way),
        *_publishing(organised),
        *_failures(organised),
    ]
    return sorted(items, key=_urgency)


def _urgency(item: Item) -> tuple[object, ...]:
    contest = item.contest
    due = item.due or (_NO_HURRY if contest.phase == Phase.FINAL else contest.logs_due)
    if item.before_results and contest.preliminary_due and not contest.publication_id:
        due = min(due, contest.preliminary_due)
    return item.kind != "failures", due, contest.pk, KINDS.index(item.kind)


def _decisions(
    entries: QuerySet[Entry], under_way: QuerySet[Entry], organised: QuerySet[Contest]
) -> Iterator[Item]:
    held = Version.objects.filter(entry__in=entries, status=Status.HELD)
    apart = [one.entry.pk for one in to_join(under_way)]
    found: dict[str, tuple[QuerySet[Any], str]] = {
        "two_senders": (held.filter(TWO_SENDERS), "entry__contest"),
        "held": (held.exclude(TWO_SENDERS), "entry__contest"),
        "pooling": (Entry.objects.filter(pk__in=apart), "contest"),
        "complaints": (Complaint.objects.filter(entry__in=entries, answered_at=None), "entry__contest"),
        "proposals": (Proposal.objects.filter(contest__in=organised, status=ProposalStatus.OPEN), "contest"),
    }
    tallies = [
        (kind, *tally)
        for kind, (rows, contest) in found.items()
        for tally in rows.order_by().values_list(contest).annotate(Count("pk"), Max("pk"))
    ]
    contests = Contest.objects.select_related("publication").in_bulk({tally[1] for tally in tallies})
    return (Item(contests[key], kind, count, newest) for kind, key, count, newest in tallies)


def _past_deadline(contests: QuerySet[Contest]) -> list[Contest]:
    """Without those that the autopilot is seeing to."""
    closed = Q(logs_due__lt=timezone.now()) | Q(publication__isnull=False)
    by_hand = contests.filter(closed, Q(autopilot=False) | Q(autopilot_stopped_at__isnull=False))
    return [one for one in by_hand.select_related("publication") if one.publication or logs_are_closed(one)]


def _validation(entries: QuerySet[Entry]) -> Iterator[Item]:
    """An entry that is validated comes back when a new doubt is raised."""
    entered = entries.filter(current__borrowed=False)
    for contest in _past_deadline(Contest.objects.filter(pk__in=entered.values("contest"))):
        own = entered.filter(contest=contest)
        validated = Q(validated_version=F("current"))
        counts = own.aggregate(all=Count("pk"), done=Count("pk", filter=validated), newest=Max("current"))
        run = working_run(contest)
        summaries = stakes_in(run).summaries if run else {}
        doubtful = [key for key, summary in summaries.items() if summary.doubts]
        cases = cases_of(own.filter(pk__in=doubtful), run) if doubtful else []
        again = sum(bool(case.dismissible) for case in cases if case.entry.is_validated)
        if count := counts["all"] - counts["done"] + again:
            grave = any(case.needs_a_note for case in cases)
            yield Item(contest, "validation", count, counts["newest"], before_results=grave)


def _publishing(organised: QuerySet[Contest]) -> Iterator[Item]:
    changed = Q(publication__kind=PublicationKind.FINAL, revision__gt=F("publication__run__revision"))
    for contest in organised.filter(changed).select_related("publication"):
        yield Item(contest, "republish", mark=contest.publication_id or 0)
    for contest in _past_deadline(organised.filter(UNFINISHED)):
        if contest.autopilot:
            yield Item(contest, "autopilot")
        elif contest.publication is None:
            yield Item(contest, "preliminary" if contest.entries.exclude(current=None).exists() else "close")
        elif not complaints_open(contest):
            yield Item(contest, "final", mark=contest.publication.pk)


def _failures(organised: QuerySet[Contest]) -> Iterator[Item]:
    suspect = Q(pk__in=Mail.objects.filter(sent_at=None).exclude(error="").values("contest"))
    if TaskFailure.objects.exists():
        # What fails for the whole site is every contest's failure. One of them is enough to say so.
        newest = organised.filter(starts_at__lte=timezone.now()).first() or organised.first()
        suspect |= Q(run_failed_at__isnull=False) | Q(pk=newest.pk if newest else 0)
        suspect |= Q(pk__in=organised.filter(imports__isnull=False, imports__finished_at=None).values("pk"))
    for contest in organised.filter(suspect).select_related("publication"):
        if count := failed_mail(contest).count() + len(failed_tasks(contest)):
            yield Item(contest, "failures", count, count)
