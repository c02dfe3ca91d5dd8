"""What the autopilot does next, and when. It follows from the contest as it is, so no plan is stored."""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from contests.desk.complaints.actions import complaints_due
from contests.models import Contest, PublicationKind, ResultRow

_LAST_LOGS = timedelta(hours=1)  # A log that was mailed in time may still be on its way.
_BETWEEN_LOOKS = timedelta(minutes=1)


class Step(NamedTuple):
    kind: PublicationKind
    at: datetime


def next_step(contest: Contest) -> Step | None:
    """Whether or not the autopilot is on. None after final results."""
    publication = contest.publication
    last_logs = _latest(contest.logs_due, contest.manager_uploads_due) + _LAST_LOGS
    if publication is None:
        return Step(PublicationKind.PRELIMINARY, _latest(last_logs, contest.preliminary_due))
    if publication.kind == PublicationKind.FINAL:
        return None
    at = _latest(last_logs, publication.published_at, complaints_due(contest), contest.validation_due)
    return Step(PublicationKind.FINAL, at)


def _latest(*times: datetime | None) -> datetime:
    return max(filter(None, times))


def on_autopilot() -> QuerySet[Contest]:
    """Those that it has not finished with. A late log is not ranked, and so cannot reopen a closed round."""
    ranked = ResultRow.objects.filter(run__contest=OuterRef("pk"), run__revision=OuterRef("scored_revision"))
    unfinished = Contest.objects.filter(autopilot=True).exclude(publication__kind=PublicationKind.FINAL)
    return unfinished.filter(Q(closed_at=None) | Exists(ranked))


def contests_due() -> QuerySet[Contest]:
    """For the sweep. One that has stopped is looked at again each minute, and so goes on by itself."""
    now = timezone.now()
    waiting = on_autopilot().exclude(autopilot_looked_at__gt=now - _BETWEEN_LOOKS)
    near = waiting.filter(Q(logs_due__lt=now) | ~Q(autopilot_stopped_at=None))
    due = [
        contest.pk
        for contest in near.select_related("publication").defer("rulebook_text")
        if contest.autopilot_stopped_at or due_step(contest)
    ]
    return Contest.objects.filter(pk__in=due).order_by("starts_at")


def due_step(contest: Contest) -> Step | None:
    step = next_step(contest)
    return step if step and step.at < timezone.now() else None
