"""Withdrawing a log, such as one under a mistyped call, and mailing a lost link again."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.locks import lock_contest
from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.models import Contest, Entry, Phase, Status
from contests.models.fields import new_token
from contests.runs.working import note_change
from scoring.roster import station_of

_BETWEEN_LINK_MAILS = timedelta(minutes=10)


@transaction.atomic
def mail_private_links(contest: Contest, call: str) -> None:
    """To each entry's own address. The caller learns nothing, not even whether there is an entry."""
    now = timezone.now()
    entries = (
        contest.entries.filter(station=station_of(contest.rulebook, call), current__isnull=False)
        .filter(Q(link_mailed_at=None) | Q(link_mailed_at__lt=now - _BETWEEN_LINK_MAILS))
        .exclude(email="")
        .order_by("id")
    )
    by_address: dict[str, list[Entry]] = {}
    for entry in entries.select_for_update(no_key=True, skip_locked=True):
        by_address.setdefault(entry.email, []).append(entry)
        entry.link_mailed_at = now
        entry.save(update_fields=["link_mailed_at"])
    for address, own in by_address.items():
        queue_mail(address, "entering/private_page/links.txt", contest, entries=own)


def may_withdraw(contest: Contest, entry: Entry) -> bool:
    """Later on, partners' results may rest on the log. Nor can a ruling be shed this way."""
    entered = entry.current is not None and not entry.current.borrowed
    return entered and contest.phase in (Phase.UPCOMING, Phase.OPEN) and not entry.rulings.exists()


@transaction.atomic
def withdraw_log(entry: Entry) -> None:
    """Its files are kept. Its link stops working, so the next log for this call and band starts afresh."""
    contest = lock_contest(entry.contest_id)
    if not may_withdraw(contest, entry):
        raise RefusedError(_("This log can no longer be withdrawn here. Ask your society's manager."))
    same = Entry.objects.filter(pk=entry.pk, token=entry.token)
    if same.update(current=None, validated_version=None, email="", token=new_token()):
        entry.versions.filter(status=Status.ACCEPTED).update(status=Status.WITHDRAWN)
        if entry.email:
            queue_mail(entry.email, "entering/private_page/withdrawn.txt", contest, entry=entry)
        note_change(contest)
