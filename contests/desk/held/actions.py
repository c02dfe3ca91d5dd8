"""Accepting or refusing an upload that is held."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.models import Channel, Contest, Status, User, Version
from contests.models.fields import new_token
from contests.runs.working import note_change


@transaction.atomic
def accept_version(
    version: Version, by: User, *, as_check_log: bool = False, hand_over: bool = False, note: str = ""
) -> None:
    """With `hand_over` the entry becomes this sender's: it gets their address and a new private link."""
    contest, version = _take(version, Status.ACCEPTED, by, note)
    entry, replaced = version.entry, version.entry.current
    if version.sender_has_link:
        entry.email = version.email
    elif hand_over or replaced is None or replaced.borrowed:
        entry.email = version.email
        entry.token = version.entry_token = new_token()
    elif entry.email and replaced.upload.channel != Channel.IMPORT and entry.email != version.email:
        queue_mail(entry.email, "desk/held/replaced.txt", contest, entry=entry)
    version.check_log |= as_check_log
    version.save()
    entry.current = version
    entry.save(update_fields=["current", "email", "token"])
    note_change(contest)
    _tell_sender(contest, version)


@transaction.atomic
def refuse_version(version: Version, by: User, *, note: str = "") -> None:
    contest, version = _take(version, Status.REFUSED, by, note)
    version.save()
    _tell_sender(contest, version)


def _take(version: Version, status: Status, by: User, note: str) -> tuple[Contest, Version]:
    contest = lock_contest(version.entry.contest_id)
    version = Version.objects.select_related("entry", "upload").get(pk=version.pk)
    if version.status != Status.HELD:
        raise RefusedError(_("This upload has already been decided."))
    version.status, version.decided_by, version.decided_at = status, by, timezone.now()
    version.decision_note = note
    return contest, version


def _tell_sender(contest: Contest, version: Version) -> None:
    if version.email and version.upload.channel != Channel.IMPORT:
        queue_mail(version.email, "desk/held/decision.txt", contest, version=version)
