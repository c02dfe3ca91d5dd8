"""All mail goes through here, so that nothing a person does waits for Redis or a mail server."""

import logging
from datetime import timedelta
from smtplib import SMTPRecipientsRefused
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone

from contests.models import Contest, Mail
from contests.waking import wake

logger = logging.getLogger(__name__)

_FIRST_RETRY = timedelta(seconds=15)
_LONGEST_WAIT = timedelta(minutes=30)
_GIVE_UP_AFTER = timedelta(days=5)
_BATCH = 50  # Then the worker is free for a run.


def queue_mail(to: str, template: str, contest: Contest | None = None, **context: Any) -> Mail:
    """`template` names a file in templates/mail/, whose first line is the subject."""
    subject, _, body = (
        render_to_string(
            f"mail/{template}.txt", {"site_url": settings.SITE_URL, "contest": contest, **context}
        )
        .strip()
        .partition("\n")
    )
    mail = Mail.objects.create(
        contest=contest, to=to, subject=" ".join(subject.split()), body=body.strip() + "\n"
    )
    wake("send_mail")
    return mail


def send_due_mail() -> None:
    """Several workers may do this at once. A crash between sending and noting it repeats that one mail."""
    for _ in range(_BATCH):
        with transaction.atomic():
            due = Mail.objects.filter(due_at__lte=timezone.now()).order_by("due_at")
            mail = due.select_for_update(skip_locked=True).first()
            # After a failure the server is probably down, and each try could take a timeout.
            if mail is None or not _send(mail):
                return
    wake("send_mail")


def _send(mail: Mail) -> bool:
    mail.attempts += 1
    try:
        EmailMessage(
            mail.subject, mail.body, to=[mail.to], headers={"Auto-Submitted": "auto-generated"}
        ).send()
    except Exception as error:  # Whatever is wrong with one mail must not block the rest for good.
        now = timezone.now()
        hopeless = _is_refused_for_good(error) or now - mail.created_at > _GIVE_UP_AFTER
        mail.due_at = (
            None if hopeless else now + min(_FIRST_RETRY * 2 ** min(mail.attempts - 1, 10), _LONGEST_WAIT)
        )
        mail.error = f"{type(error).__name__}: {error}"[:500]
        logger.warning("Mail %s was not sent: %s", mail.pk, type(error).__name__)
    else:
        mail.sent_at, mail.due_at, mail.error = timezone.now(), None, ""
    mail.save()
    return mail.sent_at is not None


def _is_refused_for_good(error: Exception) -> bool:
    return isinstance(error, SMTPRecipientsRefused) and all(
        code >= 500 for code, _ in error.recipients.values()
    )
