"""Handles one message once: its logs, its reply and the note that it is done are one transaction."""

import logging
from datetime import datetime, timedelta
from email.utils import parseaddr
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, transaction
from django.utils import timezone, translation

from contests.common.language import default_language, known_language, offered
from contests.common.outbox import queue_mail
from contests.common.refusal import RefusedError
from contests.entering.mailbox.actions import Report, send_mailed_logs
from contests.entering.mailbox.parsing import Envelope
from contests.entering.senders.mailing import link_for
from contests.entering.uploads.actions import MAX_MIB
from contests.models import Letter, LetterOutcome, Version

logger = logging.getLogger(__name__)

# To one address in a day. A microwave station may send ten bands one by one, and then correct them.
REPLIES = 30
REPLIES_WITHOUT_A_LOG = 3
_WITH_LOGS = (LetterOutcome.ENTERED, LetterOutcome.RETURNED)
_KEEP_SENDERS = timedelta(days=90)


@transaction.atomic
def handle(raw: bytes, received_at: datetime, unread: LetterOutcome | None = None) -> None:
    """`unread` says why `raw` is only the message's headers."""
    envelope = Envelope(raw)
    letter, is_new = Letter.objects.get_or_create(
        fingerprint=envelope.fingerprint,
        defaults={
            "sender": envelope.sender.lower(),
            "subject": envelope.subject,
            "received_at": received_at,
            "outcome": LetterOutcome.IGNORED,
        },
    )
    if not is_new or not envelope.is_from_a_person(_own_addresses()):
        return
    own = known_language(envelope.sender) or offered(envelope.languages)
    language = own or default_language()
    with translation.override(language):
        letter.outcome, report = (unread, Report()) if unread else _enter(envelope, letter)
    if own:
        Version.objects.filter(upload__in=[receipt[1] for receipt in report.receipts]).update(language=own)
    if _may_answer(letter):
        contest = report.receipts[0][0] if report.receipts else None
        context: dict[str, Any] = {"report": report, "outcome": letter.outcome, "max_mib": MAX_MIB}
        context |= link_for(envelope.sender) | {"language": language}
        queue_mail(
            envelope.sender, "entering/mailbox/reply.txt", contest, in_reply_to=envelope.message_id, **context
        )
        letter.answered = True
    letter.save()


def _enter(envelope: Envelope, letter: Letter) -> tuple[LetterOutcome, Report]:
    try:
        with transaction.atomic():
            report = send_mailed_logs(envelope, envelope.contents(), letter.received_at)
    except RefusedError as refusal:
        return LetterOutcome.RETURNED, Report(problems=[str(refusal)])
    except (InterfaceError, OperationalError):
        raise  # Not the message's fault: the next poll tries it again.
    except Exception:
        logger.exception("Letter %s could not be read", letter.pk)
        return LetterOutcome.FAILED, Report()
    if report.unfinished or report.problems:
        return LetterOutcome.RETURNED, report
    return (LetterOutcome.ENTERED if report.receipts else LetterOutcome.NO_LOG), report


def _own_addresses() -> set[str]:
    mailbox = settings.MAILBOX or {}
    own = (settings.DEFAULT_FROM_EMAIL, mailbox.get("address", ""))
    return {parseaddr(address)[1].lower() for address in own}


def _may_answer(letter: Letter) -> bool:
    """Ends a loop with a machine that does not say it is one, and spares a forged sender a flood."""
    today = Letter.objects.filter(
        sender=letter.sender, answered=True, handled_at__gt=timezone.now() - timedelta(days=1)
    )
    if today.count() >= REPLIES:
        return False
    return (
        letter.outcome in _WITH_LOGS or today.exclude(outcome__in=_WITH_LOGS).count() < REPLIES_WITHOUT_A_LOG
    )


def forget_old_senders() -> None:
    old = Letter.objects.filter(handled_at__lt=timezone.now() - _KEEP_SENDERS)
    old.exclude(sender="", subject="").update(sender="", subject="")
