"""A short mail when there is something new in somebody's inbox."""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from contests.common.outbox import queue_mail
from contests.desk.inbox.items import Item, inbox_of
from contests.models import Contest, User
from contests.models.desk import InboxNotice

_BETWEEN_LOOKS = timedelta(minutes=15)
_BETWEEN_MAILS = timedelta(hours=12)
_PEOPLE_A_SWEEP = 10
_ITEMS_A_MAIL = 10
_MAILED_ALREADY = ("complaints", "proposals", "autopilot")  # Each has a mail of its own.


def note_seen(user: User, items: list[Item]) -> InboxNotice:
    """What somebody has seen on My desk is not mailed to them."""
    return InboxNotice.objects.update_or_create(user=user, defaults={"known": _marks(items)})[0]


def want_notices(user: User, wanted: bool) -> None:
    InboxNotice.objects.update_or_create(user=user, defaults={"wanted": wanted})


def send_due_notices() -> None:
    """Once for each new thing, however many workers call this."""
    has_a_desk = Q(societies__isnull=False) | Q(contests__isnull=False) | Q(series__isnull=False)
    people = User.objects.filter(has_a_desk, is_active=True).distinct()
    new = people.exclude(pk__in=InboxNotice.objects.values("user"))
    InboxNotice.objects.bulk_create([InboxNotice(user=user) for user in new], ignore_conflicts=True)
    now = timezone.now()
    due = InboxNotice.objects.filter(wanted=True, user__in=people)
    due = due.exclude(checked_at__gt=now - _BETWEEN_LOOKS).exclude(mailed_at__gt=now - _BETWEEN_MAILS)
    for _ in range(_PEOPLE_A_SWEEP):
        with transaction.atomic():
            notice = due.select_for_update(skip_locked=True).first()
            if notice is None:
                return
            _look(notice)


def _look(notice: InboxNotice) -> None:
    user = notice.user
    # An administrator may act in every contest, and is told only of their own.
    own = Contest.objects.filter(Q(organisers=user) | Q(series__organisers=user)).values("pk")
    items = inbox_of(user, organised=Contest.objects.filter(pk__in=own))
    new = [
        item
        for item in items
        if item.kind not in _MAILED_ALREADY and item.mark > notice.known.get(item.key, -1)
    ]
    notice.known, notice.checked_at = _marks(items), timezone.now()
    if new:
        shown = new[:_ITEMS_A_MAIL]
        queue_mail(user.email, "desk/inbox/notice.txt", items=shown, others=len(items) - len(shown))
        notice.mailed_at = notice.checked_at
    notice.save()


def _marks(items: list[Item]) -> dict[str, int]:
    return {item.key: item.mark for item in items}
