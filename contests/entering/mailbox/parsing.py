"""What a message holds. It is parsed by the old, forgiving policy: the new one raises on bad headers."""

import email
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from email.utils import getaddresses
from hashlib import sha256

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from contests.entering.mailbox.links import tokens_in
from scoring.readers import read_file
from scoring.readers.repairs.mail import DECORATION, leaves, payload, text_of, without_markup, words

_NOT_A_PERSON = re.compile(
    r"(mailer-daemon|postmaster|(do[-_.]?not|no)[-_.]?reply([-+_.].*)?|bounces?([-+].*)?"
    r"|listserv|majordomo|owner-.*|.*-(request|owner|bounces)(\+.*)?)@"
)
_MACHINE_HEADERS = (
    *("List-Id", "List-Post", "List-Unsubscribe", "Mailing-List"),
    *("X-Autoreply", "X-Autorespond", "X-Auto-Reply", "X-Failed-Recipients"),
)
_AUTOMATIC_SUBJECT = re.compile(r"(auto(matic)?[ -]?(reply|response)|out of (the )?office|undeliver)", re.I)
_LOG_START = re.compile(r"^[ \t]*(\[REG1TEST|START-OF-LOG)", re.I | re.M)
_LOG_END = re.compile(r"(^[^;\n]*(;[^;\n]*){5,}|END-OF-LOG:?|<EOR>)", re.I | re.M)


@dataclass(slots=True)
class Contents:
    files: list[tuple[str, bytes]] = field(default_factory=list)
    tokens: set[str] = field(default_factory=set)  # Of the private links that its text quotes.


class Envelope:
    """A message's headers, and on request its contents."""

    def __init__(self, raw: bytes) -> None:
        self._raw = raw.replace(b"\r\n", b"\n")
        head, _, self._body = self._raw.partition(b"\n\n")
        self._headers = email.message_from_bytes(head + b"\n\n")
        self.subject = words(self._header("Subject"))[:300]
        self.message_id = self._header("Message-ID")
        self.languages = self._header("Content-Language")
        self.sender = _address(self._header("From"))

    def _header(self, name: str) -> str:
        return " ".join(str(self._headers.get(name, "")).split())[:2000]

    @property
    def fingerprint(self) -> str:
        """Leaves out what a server adds when it copies a message. An id alone could be reused or missing."""
        named = [self._header(name) for name in ("Message-ID", "From", "Date", "Subject")]
        return sha256(ascii(named).encode() + self._body.rstrip()).hexdigest()

    def is_from_a_person(self, own_addresses: Collection[str]) -> bool:
        """False for bounces, automatic replies, lists and our own mail (RFC 3834)."""
        sender = self.sender.lower()
        return not (
            not sender
            or re.sub(r"\+[^@]*", "", sender) in own_addresses
            or sender in own_addresses
            or _NOT_A_PERSON.match(sender)
            or self._header("Return-Path").replace(" ", "") == "<>"
            or not re.match(r"no\b|$", self._header("Auto-Submitted"), re.I)
            or self._header("Precedence").lower() in ("bulk", "list", "junk", "auto_reply")
            or self._headers.get_content_type() == "multipart/report"
            or any(name in self._headers for name in _MACHINE_HEADERS)
            or _AUTOMATIC_SUBJECT.match(self.subject)
        )

    def contents(self) -> Contents:
        """The attachments. A log in the text counts only if none of them is one."""
        contents, plain, rich = Contents(), [], []
        for part in leaves(email.message_from_bytes(self._raw)):
            name, kind, data = words(part.get_filename() or ""), part.get_content_type(), payload(part)
            is_text = not name and part.get_content_disposition() != "attachment"
            if is_text and kind == "text/plain":
                plain.append(text_of(part, data))
            elif is_text and kind == "text/html":
                rich.append(text_of(part, data))
            elif not DECORATION.match(kind) or _is_log(name, data):
                contents.files.append((name or "attachment", data))
        contents.tokens = {token for text in plain + rich for token in tokens_in(text)}
        if not any(_is_log(*file) for file in contents.files):
            pasted = _pasted(plain) or _pasted([without_markup(text) for text in rich])
            contents.files += [("message.txt", data) for data in pasted]
        return contents


def _address(header: str) -> str:
    address = next((address for _, address in getaddresses([header]) if "@" in address), "")
    if not address and (bracketed := re.search(r"<([^<>\s]+)>$", header)):  # After a malformed name.
        address = bracketed[1]
    try:
        validate_email(address)
    except ValidationError:
        return ""
    return address if len(address) <= 254 and address.isprintable() else ""


def _pasted(texts: list[str]) -> list[bytes]:
    """Each log without the greeting above it and the signature below it."""
    logs = []
    for text in texts:
        if not _LOG_START.search(text):  # Some programs forward a message by quoting it.
            text = re.sub(r"^>[> ]*", "", text, flags=re.M)
        if start := _LOG_START.search(text):
            text = text[start.start() :]
        end = max((found.end() for found in _LOG_END.finditer(text)), default=len(text))
        data = (text[:end] + "\n").encode(errors="replace")
        if _is_log("message.txt", data):
            logs.append(data)
    return logs


def _is_log(name: str, data: bytes) -> bool:
    return any(reading.format for reading in read_file(name, data))
