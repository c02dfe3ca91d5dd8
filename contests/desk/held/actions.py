"""Accepting or refusing an upload that is held, and going back to an earlier one."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.refusal import RefusedError
from contests.entering.door import own_log_of
from contests.entering.senders.notices import tell_displaced, tell_sender
from contests.entering.standing import let_stand, settle_society
from contests.models import Contest, Entry, Status, User, Version
from contests.runs.working import note_change

DECISIONS = ("accept", "check_log", "refuse", "restore")


@transaction.atomic
def carry_out(version: Version, by: User, decision: str, note: str = "", in_use: int | None = None) -> None:
    """One of the `DECISIONS`. `in_use` is the version that the manager compared it with, or 0 for none."""
    lock_contest(version.entry.contest_id)
    standing = Entry.objects.get(pk=version.entry_id).current_id or 0
    if decision != "refuse" and in_use is not None and standing not in (in_use, version.pk):
        raise RefusedError(_("Another log is in use by now. Compare the two again."))
    if decision == "refuse":
        refuse_version(version, by, note=note)
    elif decision == "restore":
        restore_version(version, by, note=note)
    else:
        accept_version(version, by, as_check_log=decision == "check_log", note=note)


@transaction.atomic
def accept_version(
    version: Version, by: User, *, as_check_log: bool = False, hand_over: bool = True, note: str = ""
) -> None:
    """The entry becomes this sender's, whatever `hand_over` says: no link may read another's log."""
    contest, version = _take(version, Status.HELD, by, note)
    version.check_log |= as_check_log
    _put_in_use(contest, version)


@transaction.atomic
def refuse_version(version: Version, by: User, *, note: str = "") -> None:
    _contest, version = _take(version, Status.HELD, by, note)
    version.status = Status.REFUSED
    version.save()
    settle_society(version.entry)
    if version.from_entrant:
        tell_sender(version)


@transaction.atomic
def restore_version(version: Version, by: User, *, note: str = "") -> None:
    """One that stood before stands again."""
    contest, version = _take(version, Status.ACCEPTED, by, note)
    if version.pk == version.entry.current_id:
        raise RefusedError(_("This version is in use already."))
    _put_in_use(contest, version)


def _take(version: Version, status: Status, by: User, note: str) -> tuple[Contest, Version]:
    contest = lock_contest(version.entry.contest_id)
    version = Version.objects.select_related("entry", "upload").get(pk=version.pk)
    if version.status != status:
        held = status == Status.HELD
        raise RefusedError(
            _("This upload has already been decided.") if held else _("This version was never in use.")
        )
    version.decided_by, version.decided_at, version.decision_note = by, timezone.now(), note
    return contest, version


def _put_in_use(contest: Contest, version: Version) -> None:
    entry = version.entry
    address, token = entry.email, entry.token
    had_link = own_log_of(entry) is not None and entry.versions.filter(entry_token=token).exists()
    let_stand(contest, entry, version)
    note_change(contest)
    lost_link = had_link and entry.token != token
    if lost_link:
        tell_displaced(entry, address)
    if version.from_entrant or (lost_link and version.email.lower() == address.lower()):
        tell_sender(version)
