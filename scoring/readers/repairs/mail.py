"""A log that is still inside its mail: a saved message, or text that is in a transfer encoding.

Messages are parsed by the old, forgiving policy: the new one raises on bad headers.
"""

import binascii
import email
import html
import re
from collections.abc import Iterable, Iterator
from email.errors import HeaderParseError
from email.header import decode_header, make_header
from email.message import Message

from scoring.messages import _
from scoring.readers import archives, limits
from scoring.readers.reading import Refusal
from scoring.readers.repairs.shapes import shape_of
from scoring.readers.text import decode, narrowed

_DEPTH = 20
_HEADER = re.compile(rb"(?:From [^\n]*\n)?(?:[A-Za-z][\w.-]{0,70}:[^\n]*\n(?:[ \t][^\n]+\n)*+)++\n")
_OF_MIME = re.compile(rb"^(?:MIME-Version|Content-Type|Content-Transfer-Encoding):", re.I | re.M)
_OF_A_MAIL = re.compile(rb"^(?:From|Subject|Received|Return-Path):", re.I | re.M)
_AS_A_PAGE = re.compile(rb"\s*<(?:!DOCTYPE html|html|div|p>|pre>)", re.I)
_QUOTED_PRINTABLE = re.compile(rb"P(?:Call|WWLo)=3D|=0D=0A|=0D$|^.{70,75}=\n.*(?:<|=20$|[0-9])", re.I | re.M)
_BASE64 = re.compile(rb"(?:^[A-Za-z0-9+/]{60,}={0,2}(?:\n|\Z))++(?:[A-Za-z0-9+/]*={0,2}$)?", re.M)
_UUENCODED = re.compile(rb"^begin [0-7]{3} [^\n]+\n((?:[ -`]{1,62}\n)+)end$", re.M)
DECORATION = re.compile(r"image/|.*(pkcs7-signature|pgp-signature|pgp-keys|vcard)")

File = tuple[str, bytes]


def opened(data: bytes) -> tuple[list[File], list[File]] | None:
    """The attachments, and the texts that may hold a pasted log. None if this has not come through a mail."""
    raw = narrowed(data).removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    header = _HEADER.match(raw := raw.lstrip(b"\n"))
    if header and _OF_MIME.search(header[0]):
        if raw.count(b"\n--") > 2 * limits.MAIL_PARTS or header.end() > limits.MIB:
            raise Refusal("too_many_files", _("This e-mail has too many parts. Send the log itself."))
        return _contents(email.message_from_bytes(raw))
    if files := _decoded(raw):
        return files, []
    if _AS_A_PAGE.match(raw) and shape_of(text := without_markup(decode(raw))):
        return [], [("message.txt", text.encode())]
    if header and _OF_A_MAIL.search(header[0]) and not shape_of(decode(raw[:100_000])):
        return [], [("message.txt", raw[header.end() :])]
    return None


def files_in(parts: Iterable[File]) -> Iterator[File]:
    """A mail's attachments with their zips opened. A mail in those stays closed."""
    room = archives.Room(limits.MAIL_PARTS, limits.FILE_BYTES)
    for part in parts:
        yield from archives.unpack(*part, room)


def _decoded(raw: bytes) -> list[File]:
    """For text that was copied from a message's source, without its headers."""
    try:
        if b"begin " in raw and (found := _UUENCODED.findall(raw)):
            return [("attachment", b"".join(map(binascii.a2b_uu, lines.splitlines()))) for lines in found]
        if shape_of(decode(raw[:100_000])):
            is_encoded = _QUOTED_PRINTABLE.search(raw, 0, 100_000) and not _has_bare_equals(raw)
            return [("message.txt", binascii.a2b_qp(raw))] if is_encoded else []
        block = _BASE64.search(raw, 0, len(raw) if _BASE64.search(raw[:5000]) else 0)
        letters = block[0].replace(b"\n", b"") if block else b""
        inner = binascii.a2b_base64(letters[: len(letters) // 4 * 4])
    except binascii.Error:
        return []
    return [("attachment", inner)] if inner.startswith(b"PK") or shape_of(decode(inner[:100_000])) else []


def _has_bare_equals(raw: bytes) -> bool:
    """Whether it has many, as a log that is not encoded may. A stray header has one or two."""
    return len(re.findall(rb"=(?![0-9A-F]{2}|\n|\Z)", raw[:100_000])) > 4


def _contents(message: Message) -> tuple[list[File], list[File]]:
    attached, plain, rich = [], [], []
    for part in leaves(message):
        name, kind, data = words(part.get_filename() or ""), part.get_content_type(), payload(part)
        is_text = not name and part.get_content_disposition() != "attachment"
        if is_text and kind == "text/plain":
            plain.append(("message.txt", text_of(part, data).encode(errors="replace")))
        elif is_text and kind == "text/html":
            rich.append(("message.txt", without_markup(text_of(part, data)).encode(errors="replace")))
        elif not DECORATION.match(kind):
            attached.append((name or "attachment", data))
    return attached, plain + rich


def words(header: str) -> str:
    try:
        text = str(make_header(decode_header(header)))
    except (HeaderParseError, LookupError, ValueError):
        text = header
    return "".join(char if char.isprintable() else " " for char in text).strip()


def leaves(part: Message, depth: int = 0) -> Iterator[Message]:
    """Forwarded messages are opened, also those attached as plain files."""
    if depth > _DEPTH:
        return
    if part.is_multipart():
        for inner in part.get_payload():
            if isinstance(inner, Message):
                yield from leaves(inner, depth + 1)
    elif words(part.get_filename() or "").lower().endswith(".eml"):
        yield from leaves(email.message_from_bytes(payload(part)), depth + 1)
    else:
        yield part


def payload(part: Message) -> bytes:
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def text_of(part: Message, data: bytes) -> str:
    try:
        text = data.decode(part.get_content_charset() or "utf-8")
    except (LookupError, ValueError):
        text = decode(data)
    text = text.replace("\r\n", "\n").replace("\xa0", " ")
    if str(part.get_param("format", "")).lower() == "flowed":  # A line that ends in a space goes on.
        joint = "" if str(part.get_param("delsp", "")).lower() == "yes" else " "
        text = re.sub(r"(?<!\n--) \n(?:>+ ?)?", joint, re.sub(r"\n (?=[ >]|From )", "\n", text))
    return text


def without_markup(text: str) -> str:
    text = re.sub(r"<(br|/?p|/?div|/tr|/?pre)\b[^<>]*>", "\n", text, flags=re.I)
    text = html.unescape(re.sub(r"<[^<>]*>", "", text))
    return "\n".join(line.strip(" \t").replace("\xa0", " ") for line in text.splitlines() if line.strip())
