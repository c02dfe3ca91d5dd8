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
    mail = Mail.objects.create(
        contest=contest,
        to=to,
        subject=subject,
        body=body,
        is_reply=in_reply_to is not None,
        in_reply_to=message_id_in(in_reply_to or ""),
    )
    wake_soon("send_mail")
    return mail


def send_due_mail() -> None:
    """All but the mailings, which have a task of their own and so never stand before a receipt."""
    if _take_turn(lambda: _due().filter(mailing=None), message_for):
        wake("send_mail")


def send_due_in_mailings(write: Writer) -> None:
    """A mailing's mails are stored without a body: `write` makes each as it is sent."""
    if _take_turn(_due_in_mailing, write):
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


def _due_in_mailing() -> QuerySet[Mail]:
    """Empty while another worker is at it: mailings take one worker, and have one mail in flight."""
    first = _due().exclude(mailing=None).order_by("mailing_id").values_list("mailing_id", flat=True).first()
    ours = Mailing.objects.filter(pk=first or 0).select_for_update(skip_locked=True, no_key=True).first()
    return _due().filter(mailing=ours) if ours else Mail.objects.none()


def _free(mails: QuerySet[Mail]) -> QuerySet[Mail]:
    """Without those in flight, which would keep the caller waiting for the mail server."""
    return Mail.objects.filter(pk__in=mails.select_for_update(skip_locked=True, of=["self"]).values("pk"))


def _take_turn(due: Callable[[], QuerySet[Mail]], write: Writer) -> bool:
    """Whether there may be more to send."""
    server, until = get_connection(), time.monotonic() + _TURN_SECONDS
    try:
        while True:
            with transaction.atomic():
                mail = due().order_by("due_at", "id").select_for_update(skip_locked=True).first()
                if mail is None:
                    return False
                paused_until = _beyond_allowance(mail) or _attempt(mail, write, server)
                mail.save()
                if paused_until:
                    # Each further try could take a timeout, or annoy the provider.
                    _free(due()).update(due_at=paused_until, error=mail.error)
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
    if not allowed or not (free_at := _full_until(Mail.objects.all(), allowed)):
        return None
    mail.due_at, mail.error = free_at, _("It waits, since the site may send only so many mails a day.")
    return free_at


def _attempt(mail: Mail, write: Writer, server: BaseEmailBackend) -> datetime | None:
    """Until when the other mails must wait, if the trouble is not this one's own."""
    if not mail.mailing_id and (free_at := _full_until(Mail.objects.filter(to__iexact=mail.to), MAILS_A_DAY)):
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
    SharedValue.objects.filter(key=_PAUSED).delete()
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


def _full_until(mails: QuerySet[Mail], allowed: int) -> datetime | None:
    """When fewer than so many of these will have been sent within 24 hours. None if that is now."""
    sent = mails.filter(sent_at__gt=timezone.now() - _DAY).order_by("-sent_at")
    oldest = sent.values_list("sent_at", flat=True)[allowed - 1 : allowed].first()
    return oldest + _DAY if oldest else None


def _put_off(mail: Mail, error: str, until: datetime | None) -> None:
    expired = timezone.now() - (mail.retried_at or mail.created_at) > _GIVE_UP_AFTER
    mail.due_at, mail.error = None if expired else until, error.replace("\0", "")[:500]
