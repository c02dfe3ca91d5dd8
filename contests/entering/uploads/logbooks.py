"""A station's whole logbook. Only its QSOs around a contest are kept, and only those in it are entered."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from contests.models import Contest
from scoring.readers import Reading
from scoring.readers.excerpts import excerpt
from scoring.relevance import in_contest
from scoring.rulebook import Period

_LATE_LOGS = timedelta(days=31)


def excerpted(files: Iterable[tuple[str, bytes]], contest: Contest | None) -> Iterator[tuple[str, bytes]]:
    """For unpacked files, before they are weighed. Any file but a logbook stays as it is."""
    for name, data in files:
        yield name, excerpt(data, [contest.period] if contest else _periods_taking_logs())


def for_contest(readings: Iterable[Reading], contest: Contest | None) -> list[Reading]:
    """Every reading goes through this before it is shown or entered."""
    return in_contest(contest.rulebook, contest.period, readings) if contest else list(readings)


def _periods_taking_logs() -> Iterator[Period]:
    """A generator, so that only a logbook costs a query."""
    recent = Q(publication=None) | Q(logs_due__gt=timezone.now() - _LATE_LOGS)
    for start, end in Contest.objects.filter(recent).values_list("starts_at", "ends_at"):
        yield Period(start, end)
