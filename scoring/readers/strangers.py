"""Files that are no log: what each is, and what to send instead."""

import re

from scoring.messages import _, joined
from scoring.readers.reading import Refusal

_SEND = _("Export the log from your logging program as an EDI file, and send that file.")
_DOCUMENT = (
    "office_document",
    _(
        "This is an office document, not a log file. "
        "If it has a log or a channel list, choose Save As and then Plain Text (.txt), or Excel (.xlsx) "
        "for a table. If not, export an EDI file from your logging program."
    ),
)
_PICTURE = ("picture", joined(_("This is a picture, not a log file."), _SEND))
_OUTLOOK = (
    "outlook_mail",
    _("This is an e-mail saved by Outlook. Save the attached log, and send that file."),
)
_WORKING_FILE = _(
    "This is a working file of the logging program {program}. "
    "In that program, export the entry as Reg1Test (EDI), and send that file."
)
_OUTLOOK_STREAM = "__substg1.0_".encode("utf-16-le")
_SIGNATURES = (
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\0\0\0\0|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(?:hei|mif|avi)",
        _PICTURE,
    ),
    (rb"\s*%PDF-", ("pdf", joined(_("This is a PDF. The robot cannot read it."), _SEND))),
    (rb"\{\\rtf", _DOCUMENT),
    (rb"\x78\x9f\x3e\x22", _OUTLOOK),
    (
        rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b\x08|BZh[1-9]1AY|\xfd7zXZ|.{257}ustar",
        (
            "other_archive",
            _("This is an archive, but not a zip. Send the log files themselves, or a zip of them."),
        ),
    ),
    (
        rb"SQLite format 3\0|....Standard (?:Jet|ACE) DB",
        ("logger_file", joined(_("This is the database of a logging program."), _SEND)),
    ),
)
# Nulls pad old files, and UTF-16 is full of them and of the control codes up to 4.
_TEXT = bytes([*range(5), 9, 10, 12, 13, 26, *range(32, 256)])
_SIGNATURE = re.compile(b"|".join(b"(%s)" % pattern for pattern, _ in _SIGNATURES), re.DOTALL)


def check_signature(data: bytes) -> None:
    if found := _SIGNATURE.match(data):
        raise Refusal(*_SIGNATURES[(found.lastindex or 1) - 1][1])
    if data.startswith(b"\xd0\xcf\x11\xe0") and _OUTLOOK_STREAM in data:
        raise Refusal(*_OUTLOOK)


def document() -> Refusal:
    return Refusal(*_DOCUMENT)


def spreadsheet() -> Refusal:
    message = _(
        "This spreadsheet is not an ATV log and not a channel list. For ATV, use the template, or give "
        "the columns these English headings: {headings}. For other contests, send an EDI file.",
        headings="Date, Time, Call, Report sent, Report received, Code, Locator",
    )
    return Refusal("unknown_spreadsheet", message)


def unknown() -> Refusal:
    return Refusal(
        "unknown_format",
        joined(_("This is not an EDI, Cabrillo, ADIF or RSGB log, and not an ATV spreadsheet."), _SEND),
    )


def check_text(name: str, data: bytes, text: str) -> None:
    """For a file that is neither EDI nor ADIF. Only a `.gjv` file is known by its name."""
    start, name = text[:4000].lower().lstrip(), name.lower()
    is_markup, is_binary = start.startswith("<"), len(data[:4000].translate(None, _TEXT)) > 40
    if not text.strip():
        raise Refusal("empty_file", joined(_("The file is empty."), _SEND))
    if (is_markup and "minos" in start) or (name.endswith(".minos") and "start-of-log" not in start):
        message = _WORKING_FILE.filled(program="Minos")
        raise Refusal("logger_file", message)
    if name.endswith(".gjv") and "start-of-log" not in start:
        message = _WORKING_FILE.filled(program="G0GJV")
        raise Refusal("logger_file", message)
    if is_markup and "<svg" in start:
        raise Refusal(*_PICTURE)
    if is_markup and "<html" in start:
        raise Refusal("web_page", joined(_("This is a web page, not a log file."), _SEND))
    if is_binary:
        raise unknown()
