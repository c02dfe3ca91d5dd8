"""Files that are no log: what each is, and what to send instead."""

import re

from scoring.readers.reading import Refusal

_SEND = "Export the log from your logging program as an EDI file, and send that."
_DOCUMENT = (
    "office_document",
    "This is an office document, not a log file. If it holds a log or a channel list, choose Save As and then "
    "Plain Text (.txt), or Excel (.xlsx) for a table. Otherwise export an EDI file from your logging program.",
)
_PICTURE = ("picture", f"This is a picture, not a log file. {_SEND}")
_SIGNATURES = (
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\0\0\0\0|II\*\0|MM\0\*|RIFF....WEBP|....ftyp(?:hei|mif|avi)",
        _PICTURE,
    ),
    (rb"\s*%PDF-", ("pdf", f"This is a PDF, which the robot cannot read. {_SEND}")),
    (rb"\{\\rtf", _DOCUMENT),
    (
        rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b\x08|BZh[1-9]1AY|\xfd7zXZ|.{257}ustar",
        ("other_archive", "This is an archive, but not a zip. Send the logs themselves, or a zip of them."),
    ),
    (
        rb"SQLite format 3\0|....Standard (?:Jet|ACE) DB",
        ("logger_file", f"This is a logger's database. {_SEND}"),
    ),
)
_SIGNATURE = re.compile(b"|".join(b"(%s)" % pattern for pattern, _ in _SIGNATURES), re.DOTALL)


def check_signature(data: bytes) -> None:
    if found := _SIGNATURE.match(data):
        raise Refusal(*_SIGNATURES[(found.lastindex or 1) - 1][1])


def document() -> Refusal:
    return Refusal(*_DOCUMENT)


def unknown(name: str, text: str) -> Refusal:
    """For text that no reader recognises. Only here does the file's name count."""
    start, name = text[:4000].lower(), name.lower()
    if not text.strip():
        return Refusal("empty_file", f"The file is empty. {_SEND}")
    if name.endswith(".minos") or "minos:" in start or "minoslog" in start:
        message = (
            "This is Minos's own working file. In Minos, export the entry as Reg1Test (EDI), and send that."
        )
        return Refusal("logger_file", message)
    if name.endswith(".gjv"):
        message = (
            "This is the G0GJV logger's own working file. Export the entry as EDI (Reg1Test), and send that."
        )
        return Refusal("logger_file", message)
    if "<svg" in start:
        return Refusal(*_PICTURE)
    if "<html" in start or "<!doctype html" in start:
        return Refusal("web_page", f"This is a web page, not a log file. {_SEND}")
    if "<adx" in start:
        return Refusal(
            "unknown_format", "This is ADIF in its XML form (.adx). Export it as .adi or EDI instead."
        )
    return Refusal(
        "unknown_format", f"This is not an EDI, Cabrillo, ADIF or RSGB log, nor an ATV sheet. {_SEND}"
    )
