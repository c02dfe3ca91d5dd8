"""Bytes as text, with `\\n` for every kind of line end."""

import codecs
import re
import unicodedata

from scoring.messages import ngettext
from scoring.readers import archives, limits, strangers
from scoring.readers.code_pages import guess_code_page
from scoring.readers.reading import Refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(9), 11, 12, *range(14, 32), 127])
# Ctrl-Z, byte-order marks and other invisible characters, which also turn up in the middle of joined files.
_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_LOOKS_PLAIN = re.compile("[\xa0\u2000-\u200a\u202f\u3000\uff01-\uff5e]+")


def text_in(data: bytes) -> str | None:
    """For bytes that `unpack` gave. None for an office document."""
    archives.check_unpacked(data)
    strangers.check_signature(data)
    return None if archives.is_document(data) else decode(data)


def decode(data: bytes) -> str:
    data = narrowed(data)
    data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data
    if data.isascii():
        return data.translate(None, _CONTROLS).decode()
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = _decode_legacy(data.removeprefix(codecs.BOM_UTF8))
    return tidy(text)


def narrowed(data: bytes) -> bytes:
    """UTF-16 and UTF-32 as UTF-8, so that ASCII can be searched for."""
    wide = _wide_encoding(data)
    return data.decode(wide, "replace").encode() if wide else data


def tidy(text: str) -> str:
    """Without invisible characters, and with plain ones for those that only look plain."""
    return _LOOKS_PLAIN.sub(lambda found: unicodedata.normalize("NFKC", found[0]), _INVISIBLE.sub("", text))


def check_lines(text: str, *, any_length: bool = False) -> None:
    if len(text) > limits.LINES and text.count("\n") > limits.LINES:
        raise Refusal(
            "too_many_lines",
            ngettext(
                "The file has more than {count} line. Export only the QSOs of this contest.",
                "The file has more than {count} lines. Export only the QSOs of this contest.",
                count=limits.LINES,
            ),
        )
    start = 0
    while not any_length and len(text) - start > limits.LINE_LENGTH:
        end = text.rfind("\n", start, start + limits.LINE_LENGTH + 1)
        if end < 0:
            message = ngettext(
                "This line is longer than {count} character. Export the log again.",
                "This line is longer than {count} characters. Export the log again.",
                count=limits.LINE_LENGTH,
            )
            raise Refusal("line_too_long", message, text.count("\n", 0, start) + 1)
        start = end + 1


def _wide_encoding(data: bytes) -> str:
    start = data[:2000]
    if b"\0" not in start:
        return ""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _decode_legacy(data: bytes) -> str:
    """A file that was edited on another computer can mix UTF-8 with a code page, so go by line."""
    page = guess_code_page(data)
    if data.count(b"\n") > limits.LINES:
        return data.decode(page, "replace")
    return "\n".join(_decode_line(line, page) for line in data.split(b"\n"))


def _decode_line(line: bytes, page: str) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        good = line.decode(errors="ignore")
        strays, letters = len(line) - len(good.encode()), sum(not char.isascii() for char in good)
        return good if letters > 2 * strays else line.decode(page, "replace")
