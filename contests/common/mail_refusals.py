"""Why a mail was not taken, and whose trouble that is."""

import re
from enum import Enum, auto
from smtplib import SMTPDataError, SMTPRecipientsRefused, SMTPResponseException

from django.utils.translation import gettext as _

# Providers give these with a 5xx, which would otherwise mean that this one mail can never be sent.
_OUR_QUOTA = re.compile(
    r"\b[45]\.4\.5\b|(sending|submission|daily|hourly|outgoing)\W?(\w+\W){0,2}(quota|limit)"
    r"|too many (messages|e?-?mails)|(messages|e?-?mails) per (hour|day)",
    re.IGNORECASE,
)
_OUR_ACCOUNT = re.compile(
    r"^53[0458] |\b5\.(7\.64|1\.[78])\b|\brelay(ing)?\b(?! recipient)|sender address|client host|authenticat",
    re.IGNORECASE,
)
_RECIPIENTS_OWN = re.compile(r"^\d+ [45]\.(1\.[1-36]|2\.[12])\b")  # No such mailbox, or a full one.
_CLOSING = 421


class Trouble(Enum):
    FOR_GOOD = auto()  # With this mail,
    FOR_NOW = auto()  # and likewise.
    SERVER = auto()  # No mail can be sent until somebody mends it.
    QUOTA = auto()  # No mail can be sent for some hours.


def trouble_with(error: Exception) -> tuple[Trouble, str]:
    reply: bytes | str
    if isinstance(error, SMTPRecipientsRefused):
        code, reply = next(iter(error.recipients.values()))
    elif isinstance(error, SMTPResponseException):
        code, reply = error.smtp_code, error.smtp_error
    elif isinstance(error, OSError):
        return Trouble.SERVER, _unusable(error)
    else:  # A ValueError is an address that cannot be written in a header.
        lasting = isinstance(error, ValueError)
        return Trouble.FOR_GOOD if lasting else Trouble.FOR_NOW, f"{type(error).__name__}: {error}"
    text = f"{code} {reply.decode(errors='replace') if isinstance(reply, bytes) else reply}"
    words = re.sub(r"\S+@\S+", "", text)  # An entrant's address must not be able to pause all mail.
    about_this_mail = isinstance(error, SMTPRecipientsRefused | SMTPDataError) and code != _CLOSING
    if not (about_this_mail and _RECIPIENTS_OWN.match(words)):
        if _OUR_QUOTA.search(words):
            return Trouble.QUOTA, _unusable(text)
        if not about_this_mail or _OUR_ACCOUNT.search(words):
            return Trouble.SERVER, _unusable(text)
    return Trouble.FOR_GOOD if code >= 500 else Trouble.FOR_NOW, text


def _unusable(error: object) -> str:
    return _("The mail server cannot be used: %(error)s") % {"error": error}
