"""All mail goes through here, so that nothing a person does waits for Redis or a mail server.

A mail is locked, sent and noted in one transaction. So several workers may send at once, and a crash
repeats only the mail that was in flight.
"""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused
from typing import Any

from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.mail_messages import message_for, message_id_in, subject_and_body
from contests.common.waking import wake
from contests.models import Contest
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
_CLOSING = 421  # The server's trouble, whichever command it answers.


def queue_mail(
    to: str, template: str, contest: Contest | None = None, *, in_reply_to: str | None = None, **context: Any
) -> Mail:
    """The first line of the `template` is the subject.

    For an answer to a mail, `in_reply_to` is its Message-ID, or empty if it had none.
    """
    subject, body = subject_and_body(template, contest, context)
    mail = Mail.objects.create(
        contest=contest,
        to=to,
        subject=subject,
        body=body,
        is_reply=in_reply_to is not None,
        in_reply_to=message_id_in(in_reply_to or ""),
    )
    wake("send_mail")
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
                server_works = _attempt(mail, write, server)
                mail.save()
                if not server_works:
                    # Each further try could take a timeout.
                    _free(due()).update(due_at=timezone.now() + _PAUSE, error=mail.error)
                    return False
            if time.monotonic() > until:
                return True
    finally:
        with suppress(OSError):
            server.close()


def _attempt(mail: Mail, write: Writer, server: BaseEmailBackend) -> bool:
    """Whether the server is worth trying with the next mail."""
    if not mail.mailing_id and (free_at := _over_limit_until(mail.to)):
        error = _("This address has had %(count)s mails in 24 hours.") % {"count": MAILS_A_DAY}
        _put_off(mail, error, free_at)
        return True
    mail.attempts += 1
    try:
        with transaction.atomic():
            message = write(mail)
        server.open()
        server.send_messages([message])
    except Exception as error:  # Whatever is wrong with one mail must not block the rest.
        logger.warning("Mail %s was not sent: %s", mail.pk, type(error).__name__)
        code, text = _refusal(error)
        wait = min(_FIRST_RETRY * 2 ** min(mail.attempts - 1, 10), _LONGEST_WAIT)
        _put_off(mail, text, None if code >= 500 else timezone.now() + wait)
        return code != _CLOSING
    mail.sent_at, mail.due_at, mail.error, mail.body = timezone.now(), None, "", ""
    return True


def _over_limit_until(address: str) -> datetime | None:
    day = timedelta(days=1)
    sent = Mail.objects.filter(to__iexact=address, sent_at__gt=timezone.now() - day).order_by("-sent_at")
    oldest = sent.values_list("sent_at", flat=True)[MAILS_A_DAY - 1 : MAILS_A_DAY].first()
    return oldest + day if oldest else None


def _put_off(mail: Mail, error: str, until: datetime | None) -> None:
    expired = timezone.now() - (mail.retried_at or mail.created_at) > _GIVE_UP_AFTER
    mail.due_at, mail.error = None if expired else until, error.replace("\0", "")[:500]


def _refusal(error: Exception) -> tuple[int, str]:
    """As an SMTP reply, whoever refused: 5xx is for good, and 421 is not about this mail."""
    reply: bytes | str
    if isinstance(error, SMTPRecipientsRefused):
        code, reply = next(iter(error.recipients.values()))
    elif isinstance(error, SMTPDataError):
        code, reply = error.smtp_code, error.smtp_error
    elif isinstance(error, OSError):
        return _CLOSING, _("The mail server cannot be used: %(error)s") % {"error": error}
    else:  # A ValueError is an address that cannot be written in a header.
        return 553 if isinstance(error, ValueError) else 451, f"{type(error).__name__}: {error}"
    return code, f"{code} {reply.decode(errors='replace') if isinstance(reply, bytes) else reply}"
