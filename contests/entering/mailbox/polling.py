"""Fetches new messages over IMAP. The folder is opened read-only: nothing there is changed or deleted."""

import logging
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _
from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError, LoginError

from contests.common.locks import Job, sole_worker
from contests.common.waking import wake
from contests.entering.mailbox.answering import forget_old_senders, handle
from contests.entering.uploads.actions import MAX_MIB
from contests.models import Letter, LetterOutcome, Mailbox

logger = logging.getLogger(__name__)

MAX_BYTES = MAX_MIB * 2**20
_BATCH = 50  # Then the worker is free for a run.
_ATTEMPTS = 3  # Polls. Then only the headers are fetched, to tell the sender.
_LAST_ATTEMPT = 10
_TIMEOUT = 30
_BACKLOG = timedelta(days=30)  # A mailbox with a past must not have years of mail answered.


class _EmptyAnswerError(Exception):
    """The server lists a message, and then gives nothing for it."""


def read_mailbox() -> None:
    if not (account := settings.MAILBOX):
        return
    with sole_worker(Job.MAILBOX) as ours:
        if not ours:
            return
        mailbox = Mailbox.objects.get_or_create(name=Mailbox.name_of(account))[0]
        more = False
        try:
            with _connected(account) as client:
                more = _read_batch(client, account["folder"], mailbox)
            mailbox.read_at, mailbox.error = timezone.now(), ""
        except (IMAPClientError, OSError, UnicodeError, _EmptyAnswerError) as error:
            mailbox.error = _explained(error)
            logger.warning("The mailbox was not read. %s", mailbox.error)
        mailbox.save()
        forget_old_senders()
    if more:
        wake("read_mailbox")


def _explained(error: Exception) -> str:
    """In our own words, since the server's may repeat the credentials."""
    if isinstance(error, _EmptyAnswerError):
        return _("The server gave nothing for a message that it lists. The next poll asks again.")
    if isinstance(error, ssl.SSLCertVerificationError):
        return _("The server's certificate is not trusted. Check MAILBOX_URL and MAILBOX_CA_FILE.")
    if isinstance(error, LoginError | UnicodeError):
        return _("The server did not accept the user and password in MAILBOX_URL.")
    if isinstance(error, OSError):
        return _("The server could not be reached over TLS (%s).") % type(error).__name__
    return _("The server refused a command, or hung up. Check the folder and the scheme in MAILBOX_URL.")


@contextmanager
def _connected(account: dict[str, Any]) -> Iterator[IMAPClient]:
    tls = ssl.create_default_context(cafile=account["ca_file"])
    client = IMAPClient(
        account["host"], account["port"], ssl=not account["starttls"], ssl_context=tls, timeout=_TIMEOUT
    )
    try:
        client.normalise_times = False  # Times keep their zone.
        if account["starttls"]:
            client.starttls(tls)
        if account["password"].isascii():
            client.login(account["user"], account["password"])
        else:
            client.plain_login(account["user"], account["password"])
        yield client
        client.logout()
    finally:
        with suppress(OSError):
            client.shutdown()


def _read_batch(client: IMAPClient, folder: str, mailbox: Mailbox) -> bool:
    """Whether more messages are waiting."""
    validity = client.select_folder(folder, readonly=True)[b"UIDVALIDITY"]
    if validity != mailbox.uid_validity:  # The server has renumbered them.
        mailbox.uid_validity, mailbox.last_uid, mailbox.attempts = validity, 0, 0
    since = (mailbox.first_read_at - _BACKLOG).date()
    found = client.search(["UID", f"{mailbox.last_uid + 1}:*", "SINCE", since])
    new = sorted(uid for uid in found if uid > mailbox.last_uid)  # A range with * always holds the last.
    for uid in new[:_BATCH]:
        # Counted beforehand: a worker that runs out of memory cannot report it.
        mailbox.attempts += 1
        mailbox.save()
        if mailbox.attempts <= _LAST_ATTEMPT:
            _read_one(client, uid, keeps_failing=mailbox.attempts > _ATTEMPTS)
        else:
            logger.error("Message %s of the mailbox cannot be fetched, and is passed over.", uid)
            Letter.objects.get_or_create(
                fingerprint=f"{mailbox.pk} {validity} {uid}",
                defaults={
                    "subject": f"UID {uid}",
                    "received_at": timezone.now(),
                    "outcome": LetterOutcome.FAILED,
                },
            )
        mailbox.last_uid, mailbox.attempts = uid, 0
        mailbox.save()
    return len(new) > _BATCH


def _read_one(client: IMAPClient, uid: int, *, keeps_failing: bool) -> None:
    """A message that has really gone is not in the next poll's search, so an empty answer is tried again."""
    facts = client.fetch([uid], ["INTERNALDATE", "RFC822.SIZE"]).get(uid, {})
    if not {b"INTERNALDATE", b"RFC822.SIZE"} <= facts.keys():
        raise _EmptyAnswerError
    unread = LetterOutcome.FAILED if keeps_failing else None
    if facts[b"RFC822.SIZE"] > MAX_BYTES:
        unread = LetterOutcome.TOO_LARGE
    parts = client.fetch([uid], ["BODY.PEEK[HEADER]<0.65536>" if unread else "BODY.PEEK[]"]).get(uid, {})
    if not (raw := next((value for key, value in parts.items() if key.startswith(b"BODY[")), None)):
        raise _EmptyAnswerError
    handle(raw, facts[b"INTERNALDATE"], unread)
