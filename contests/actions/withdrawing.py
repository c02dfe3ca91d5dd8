"""An entrant takes a log back, such as one sent under a mistyped call."""

from django.db import transaction
from django.utils.translation import gettext as _

from contests.actions import RefusedError
from contests.locks import lock_contest
from contests.mail.outbox import queue_mail
from contests.models import Contest, Entry, Phase, Status
from contests.models.fields import new_token
from contests.runs.working import note_change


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
            queue_mail(entry.email, "withdrawn", contest, entry=entry)
        note_change(contest)
