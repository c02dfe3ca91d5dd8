"""A society looks after its entries, and vouches for them."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.permissions import entries_managed_by
from contests.common.refusal import RefusedError
from contests.desk.validation.cases import Doubt
from contests.desk.validation.reviewing import cases_for
from contests.models import Contest, Entry, Society, User
from contests.models.desk import Dismissal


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
def validate_settled(
    contest: Contest, by: User, versions: Collection[int], seen: Collection[str] = (), note: str = ""
) -> tuple[int, int]:
    """As `validate_versions`, without what is unsettled. Gives how many were validated, and left for that.

    `seen` are the `Case.tokens` of what the manager has read and lets be. They are dismissed with the note.
    """
    contest = lock_contest(contest.pk)
    cases = cases_for(by, contest, entries_managed_by(by, contest).filter(current__in=versions))
    settled = []
    for case in cases:
        read = case.seen_among(seen)
        if case.checked and len(read) == len(case.dismissible if seen else case.doubts):
            for doubt in read:
                _dismiss(case.entry, doubt, by, note)
            settled.append(case.entry.current_id or 0)
    return validate_versions(contest, by, settled), len(cases) - len(settled)


@transaction.atomic
def dismiss_doubt(entry: Entry, by: User, key: str, note: str, *, version: int | None = None) -> None:
    """`version` is the log that the manager looked at."""
    contest = lock_contest(entry.contest_id)
    for case in cases_for(by, contest, contest.entries.filter(pk=entry.pk)):
        if version not in (None, case.entry.current_id):
            raise RefusedError(
                _("The entrant has sent a new log in the meantime. Look at it, and start again.")
            )
        for doubt in (*case.dismissible, *case.dismissed):
            if doubt.key == key:
                return _dismiss(case.entry, doubt, by, note)
    raise RefusedError(_("This entry has no such doubt to dismiss."))


def _dismiss(entry: Entry, doubt: Doubt, by: User, note: str) -> None:
    if doubt.needs_a_note and not note.strip():
        raise RefusedError(
            _("This doubt has a ready correction or could change an award, so say why no ruling is needed.")
        )
    facts = {"at_stake": doubt.at_stake, "note": note.strip(), "author": by, "created_at": timezone.now()}
    Dismissal.objects.update_or_create(version_id=entry.current_id, key=doubt.key, defaults=facts)


@transaction.atomic
def reopen_doubt(entry: Entry, key: str) -> None:
    lock_contest(entry.contest_id)
    Dismissal.objects.filter(version__entry=entry, key=key).delete()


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
    """For those of the sender's bands that this person looks after. Their links stay as they are."""
    contest = lock_contest(entry.contest_id)
    entries_managed_by(by, contest).filter(station=entry.station, party=entry.party).update(
        email=email, link_mailed_at=None
    )
