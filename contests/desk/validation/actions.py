"""A society looks after its entries, and vouches for them."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from contests.common.locks import lock_contest
from contests.common.permissions import entries_managed_by
from contests.models import Contest, Entry, Society, User


@transaction.atomic
def validate_versions(contest: Contest, by: User, versions: Collection[int]) -> int:
    """Validate the logs that this person saw. Gives how many of them are theirs, and still stand."""
    lock_contest(contest.pk)
    entries = entries_managed_by(by, contest).filter(current__in=versions)
    entries.exclude(validated_version=F("current")).update(
        validated_version=F("current"), validated_by=by, validated_at=timezone.now()
    )
    return entries.count()


@transaction.atomic
def withdraw_validation(entry: Entry) -> None:
    lock_contest(entry.contest_id)
    Entry.objects.filter(pk=entry.pk).update(validated_version=None, validated_by=None, validated_at=None)


@transaction.atomic
def move_entry(entry: Entry, society: Society | None) -> None:
    """It stays there whatever call its later logs give, and its new society validates it afresh."""
    lock_contest(entry.contest_id)
    if Entry.objects.filter(pk=entry.pk).exclude(society=society).update(society=society, moved=True):
        withdraw_validation(entry)


@transaction.atomic
def change_address(entry: Entry, by: User, email: str) -> None:
    """For those of the station's entries that this person looks after. Their links stay as they are."""
    contest = lock_contest(entry.contest_id)
    entries_managed_by(by, contest).filter(station=entry.station).update(email=email, link_mailed_at=None)
