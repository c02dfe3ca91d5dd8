"""All mail goes through here, so that nothing a person does waits for Redis or a mail server.

A mail is locked, sent and noted in one transaction. So several workers may send at once, and a crash
repeats only the mail that was in flight.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from contests.common.language import mail_language
from contests.common.lookups import fetch, insert, row_of, update
from contests.common.mail_messages import message_for, message_id_in, subject_and_body
from contests.common.mail_refusals import Trouble, trouble_with
from contests.common.waking import wake, wake_soon
from contests.models import Contest, SharedValue
from contests.models.mail import Mail, Mailing

logger = logging.getLogger(__name__)

Writer = Callable[[Mail], EmailMessage]

MAILS_A_DAY = 500  # To one address.
_FIRST_RETRY = timedelta(seconds=15)
_LONGEST_WAIT = timedelta(minutes=30)
_PAUSE = timedelta(seconds=10)  # Shorter than a retry, so that a mail which breaks the server goes last.
_GIVE_UP_AFTER = timedelta(days=5)
_KEEP_UNSENT = timedelta(days=14)
_TURN_SECONDS = 2  # Then the worker is free for a run, or for receipts.
_QUOTA_PAUSE = timedelta(minutes=15)
_FOR_MAILINGS = 0.8  # Of MAILS_PER_DAY. The rest is kept for receipts.
_DAY = timedelta(days=1)
_PAUSED = "mail paused"
_NOTED = ("sent_at", "due_at", "attempts", "error", "body")  # What a try can change.
_NEXT = """
    SELECT id FROM contests_mail WHERE due_at <= %s AND mailing_id IS NOT DISTINCT FROM %s
    ORDER BY due_at, id LIMIT 1 FOR UPDATE SKIP LOCKED
"""
_NTH_LAST_SENT = """
    SELECT sent_at FROM contests_mail WHERE sent_at > %(since)s {}
    ORDER BY sent_at DESC LIMIT 1 OFFSET %(later)s
"""


def queue_mail(
    to: str,
    template: str,
    contest: Contest | None = None,
    *,
    in_reply_to: str | None = None,
    language: str = "",
    **context: Any,
) -> Mail:
    """The first line of the `template` is the subject.

    For an answer to a mail, `in_reply_to` is its Message-ID, or empty if it had none. Without a `language`
    it is in the one known of its reader, above all from the `entry` in its context.
    """
    entries = [context["entry"].pk] if "entry" in context else []
    with translation.override(language or mail_language(template, to, entries)):
        subject, body = subject_and_body(template, contest, context)
    mail = Mail(
        contest=contest,
        to=to,
        subject=subject,
        body=body,
        is_reply=in_reply_to is not None,
        in_reply_to=message_id_in(in_reply_to or ""),
    )
    insert(mail)
    wake_soon("send_mail")
    return mail


def send_due_mail() -> None:
    """All but the mailings, which have a task of their own and so never stand before a receipt."""
    if _take_turn(_next_mail, message_for):
        wake("send_mail")


def send_due_in_mailings(write: Writer) -> None:
    """A mailing's mails are stored without a body: `write` makes each as it is sent."""
    if _take_turn(_next_in_mailing, write):
        wake("send_mailings")


def sweep() -> None:
    now = timezone.now()
    if _due().filter(mailing=None).exists():
        wake("send_mail")
    in_mailings = Mail.objects.exclude(mailing=None)
    # A mailing that is moving wakes itself. More messages would only lengthen the workers' queue.
    if _due().exclude(mailing=None).exists() and not in_mailings.filter(sent_at__gt=now - _PAUSE).exists():
        wake("send_mailings")
    Mail.objects.exclude(body="").filter(due_at=None, created_at__lt=now - _KEEP_UNSENT).update(body="")


def why_paused() -> str | None:
    """What the mail server last said, if no mail has got through since."""
    return SharedValue.objects.filter(key=_PAUSED).values_list("value", flat=True).first()


@transaction.atomic
def retry(mails: QuerySet[Mail]) -> int:
    """Those that can still be sent are due at once. Gives their number."""
    now = timezone.now()
    count = _free(mails.filter(sent_at=None).exclude(mailing=None, body="")).update(
        due_at=now, retried_at=now
    )
    wake("send_mail")
    wake("send_mailings")
    return count


def _due() -> QuerySet[Mail]:
    return Mail.objects.filter(due_at__lte=timezone.now())


def _next_mail(mailing_id: int | None = None) -> Mail | None:
    """It is locked until the transaction ends."""
    found = fetch(_NEXT, [timezone.now(), mailing_id])
    return row_of(Mail, id=found[0][0]) if found else None


def _next_in_mailing() -> Mail | None:
    """None while another worker is at it: mailings take one worker, and have one mail in flight."""
    first = _due().exclude(mailing=None).order_by("mailing_id").values_list("mailing_id", flat=True).first()
    ours = Mailing.objects.filter(pk=first or 0).select_for_update(skip_locked=True, no_key=True).first()
    return _next_mail(ours.pk) if ours else None


def _free(mails: QuerySet[Mail]) -> QuerySet[Mail]:
    """Without those in flight, which would keep the caller waiting for the mail server."""
    return Mail.objects.filter(pk__in=mails.select_for_update(skip_locked=True, of=["self"]).values("pk"))


def _take_turn(next_mail: Callable[[], Mail | None], write: Writer) -> bool:
    """Whether there may be more to send."""
    server, until = get_connection(), time.monotonic() + _TURN_SECONDS
    try:
        while True:
            with transaction.atomic():
                if (mail := next_mail()) is None:
                    return False
                paused_until = _beyond_allowance(mail) or _attempt(mail, write, server)
                update(Mail, {name: getattr(mail, name) for name in _NOTED}, id=mail.pk)
                if paused_until:
                    # Each further try could take a timeout, or annoy the provider.
                    others = _free(_due().filter(mailing=mail.mailing_id))
                    others.update(due_at=paused_until, error=mail.error)
                    return False
            if time.monotonic() > until:
                return True
    finally:
        with suppress(OSError):
            server.close()


def _beyond_allowance(mail: Mail) -> datetime | None:
    """Until when the operator's daily allowance holds this mail back, if it does."""
    allowed = settings.MAILS_PER_DAY
    if allowed and mail.mailing_id:
        allowed = max(1, int(allowed * _FOR_MAILINGS))
    if not allowed or not (free_at := _full_until(allowed)):
        return None
    mail.due_at, mail.error = free_at, _("It waits, since the site may send only so many mails a day.")
    return free_at


def _attempt(mail: Mail, write: Writer, server: BaseEmailBackend) -> datetime | None:
    """Until when the other mails must wait, if the trouble is not this one's own."""
    if not mail.mailing_id and (free_at := _full_until(MAILS_A_DAY, mail.to)):
        _put_off(
            mail, _("This address has had %(count)s mails in 24 hours.") % {"count": MAILS_A_DAY}, free_at
        )
        return None
    mail.attempts += 1
    try:
        with transaction.atomic():
            message = write(mail)
        server.open()
        server.send_messages([message])
    except Exception as error:  # Whatever is wrong with one mail must not block the rest.
        logger.warning("Mail %s was not sent: %s", mail.pk, type(error).__name__)
        return _after_refusal(mail, *trouble_with(error))
    mail.sent_at, mail.due_at, mail.error, mail.body = timezone.now(), None, "", ""
    fetch("DELETE FROM contests_sharedvalue WHERE cache_key = %s", [_PAUSED])
    return None


def _after_refusal(mail: Mail, trouble: Trouble, text: str) -> datetime | None:
    now = timezone.now()
    wait = min(_FIRST_RETRY * 2 ** min(mail.attempts - 1, 10), _LONGEST_WAIT)
    _put_off(mail, text, None if trouble is Trouble.FOR_GOOD else now + wait)
    if trouble in (Trouble.FOR_GOOD, Trouble.FOR_NOW):
        return None
    logger.error("Mail is paused. %s", mail.error)
    SharedValue(key=_PAUSED, value=mail.error, expires_at=now + _DAY).save()
    if trouble is Trouble.SERVER:
        return now + _PAUSE
    mail.due_at = now + _QUOTA_PAUSE  # It is never given up: a long mailing may need a week of quotas.
    return mail.due_at


def _full_until(allowed: int, to: str = "") -> datetime | None:
    """When fewer than so many will have gone within 24 hours, in all or `to` one. None if that is now."""
    sql = _NTH_LAST_SENT.format('AND upper("to") = upper(%(to)s)' if to else "")
    found = fetch(sql, {"since": timezone.now() - _DAY, "to": to, "later": allowed - 1})
    return found[0][0] + _DAY if found else None


def _put_off(mail: Mail, error: str, until: datetime | None) -> None:
    expired = timezone.now() - (mail.retried_at or mail.created_at) > _GIVE_UP_AFTER
    mail.due_at, mail.error = None if expired else until, error.replace("\0", "")[:500]
