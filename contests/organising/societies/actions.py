"""Mail to national managers before their deadlines."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.desk.progress import progress_of
from contests.models import Contest, Reminder, Society

_AHEAD = timedelta(days=3)
_BETWEEN_REMINDERS = timedelta(hours=1)


def send_due_reminders() -> None:
    """Once for each society and deadline, however many workers call this."""
    now = timezone.now()
    for deadline in ("manager_uploads_due", "validation_due"):
        near = Contest.objects.filter(**{f"{deadline}__range": (now, now + _AHEAD)}, ends_at__lt=now)
        for contest in near.exclude(publication__kind="final"):
            due = getattr(contest, deadline)
            told = contest.reminders.filter(deadline=deadline, due_at=due).values("society")
            societies = Society.objects.filter(managers__is_active=True).exclude(pk__in=told).distinct()
            waiting = _waiting(contest) if societies else {}
            for society in societies:
                # A society that sends its logs in bulk has no entries yet, so all are told of that deadline.
                if deadline == "manager_uploads_due" or society.pk in waiting:
                    _remind_once(contest, society, deadline, waiting.get(society.pk, 0))


@transaction.atomic
def remind_now(contest: Contest, society: Society) -> None:
    """The organiser's own reminder to validate."""
    now, waiting = timezone.now(), _waiting(contest).get(society.pk, 0)
    if not waiting or not society.managers.filter(is_active=True).exists():
        raise RefusedError(_("This society has nothing to validate, or no manager to remind."))
    if contest.reminders.filter(society=society, sent_at__gt=now - _BETWEEN_REMINDERS).exists():
        raise RefusedError(_("This society was reminded within the last hour."))
    contest.reminders.create(society=society, deadline="", due_at=now, sent_at=now)
    _mail(contest, society, "validation_due", waiting)


def _waiting(contest: Contest) -> dict[int, int]:
    return {row.society.pk: row.waiting for row in progress_of(contest) if row.society and row.waiting}


@transaction.atomic
def _remind_once(contest: Contest, society: Society, deadline: str, waiting: int) -> None:
    key = {"contest": contest, "society": society, "deadline": deadline, "due_at": getattr(contest, deadline)}
    if Reminder.objects.get_or_create(**key, defaults={"sent_at": timezone.now()})[1]:
        _mail(contest, society, deadline, waiting)


def _mail(contest: Contest, society: Society, deadline: str, waiting: int) -> None:
    task = "validation" if deadline == "validation_due" else "uploads"
    template = f"organising/societies/remind_{task}.txt"
    for manager in society.managers.filter(is_active=True):
        queue_mail(manager.email, template, contest, society=society, waiting=waiting)
