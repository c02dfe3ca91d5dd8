"""Doubts that a good station raises in round after round. A manager has to read each only once."""

from django.db.models import Q

from contests.desk.unsettled import Unsettled
from contests.models import Contest, Series
from contests.models.desk import Dismissal

# These come from where a station is and whom it can reach, and point at no QSO that is wrong.
_HABITS = ("dear_unchecked", "many_uniques", "unconfirmed_lead")
_GROWTH = 1.5


def without_habits(contest: Contest, doubts: list[Unsettled]) -> list[Unsettled]:
    return [doubt for doubt in doubts if not (doubt.award and _was_dismissed(contest, doubt))]


def _was_dismissed(contest: Contest, doubt: Unsettled) -> bool:
    """In an earlier round of its series or of the year before, for the same sender, and about as dear."""
    entry = doubt.entry
    if doubt.code not in _HABITS:
        return False
    return Dismissal.objects.filter(
        version__entry__contest__series__in=Series.objects.filter(
            Q(contests=contest) | Q(next__contests=contest)
        ),
        version__entry__contest__starts_at__lt=contest.starts_at,
        version__entry__station=entry.station,
        version__entry__band=entry.band,
        version__entry__email__iexact=entry.email,  # Or none in both, as in imported logs.
        key__startswith=doubt.code,
        at_stake__gte=doubt.at_stake / _GROWTH,
    ).exists()
