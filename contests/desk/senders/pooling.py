"""Logs under one call or group that came from different senders. A manager joins them, or lets them be."""

from django.db import transaction
from django.db.models import QuerySet

from contests.common.locks import lock_contest
from contests.entering.senders.parties import Apart, keep_apart, kept_apart, name_of, namesakes
from contests.models import Entry, User
from contests.models.desk import Dismissal

KEPT_APART = "kept_apart"  # The doubt's code and key.


def to_join(entries: QuerySet[Entry]) -> list[Apart]:
    """Those on which no manager has decided."""
    found = kept_apart(entries)
    decided = Dismissal.objects.filter(key=KEPT_APART, version__in=[one.entry.current_id for one in found])
    versions = set(decided.values_list("version", flat=True))
    return [one for one in found if one.entry.current_id not in versions]


def pooled_with(entry: Entry) -> list[Entry]:
    if entry.current is None or entry.current.borrowed:
        return []
    kin = namesakes(entry.contest, name_of(entry.contest.rulebook, entry.current))
    return [other for other in kin if other.party == entry.party and other != entry]


@transaction.atomic
def leave_apart(entry: Entry, by: User) -> None:
    """It leaves its party if it shares one, and nobody is asked again until it has a new log."""
    lock_contest(entry.contest_id)
    if pooled_with(entry):
        keep_apart(entry)
    if entry.current:
        facts = {"at_stake": entry.current.claimed_score, "author": by}
        Dismissal.objects.get_or_create(version=entry.current, key=KEPT_APART, defaults=facts)
