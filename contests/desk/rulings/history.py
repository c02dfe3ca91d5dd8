"""What has become of the rulings that were made."""

from collections.abc import Iterable

from django.db.models import Q

from contests.models import Contest, Entry, Ruling, Run, User
from scoring.rulings import RulingKind, in_force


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


def awaits_run(contest: Contest, user: User, entry: Entry | None = None) -> bool:
    """Whether the newest run lacks a decision by this person, or on this entry. Then pages show no scores.

    Other people's decisions do not count, or a page would be blank for as long as its reader had colleagues.
    """
    if not contest.is_stale:
        return False
    ours = Q(author=user) | Q(entry=entry) if entry else Q(author=user)
    # An applied preview has the revision that its ruling ended.
    if contest.previews.filter(ours, ruling__isnull=False, revision__gte=contest.scored_revision).exists():
        return True
    seen = contest.runs.values_list("versions", flat=True).first() or []
    return contest.entries.filter(current__decided_by=user).exclude(current__in=seen).exists()
