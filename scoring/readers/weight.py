"""How much work a file would be to read, found far more quickly than by reading it.

The unit is one QSO line of an EDI file. The readers' own limits hold for each file, and suit the command
line; a web server weighs all the files of a request first.
"""

from scoring.readers import adif, archives, edi, limits, strangers
from scoring.readers.reading import Refusal
from scoring.readers.repairs import mail
from scoring.readers.text import decode

_TEXT_BYTES = 200
_FIELDS = 15
_PART = 20
_XLS_BYTES = 60
_WORKBOOK = 1500
_WORKBOOK_BYTES = 1000
_CELL_TAGS = 15
_OTHER_TAGS = 2  # openpyxl makes a large object of each style, and of most else.
_BEFORE_XML = b" \t\r\n\xef\xbb\xbf\xff\xfe"
_PLAIN_TAGS = (b"<c ", b"<c>", b"<v>", b"<f>", b"<f ", b"<row ", b"<is>", b"<si>", b"<t>", b"<t ")


def weigh(data: bytes, depth: int = 0) -> int:
    """For bytes that `unpack` gave. What the readers refuse at a glance, such as a photo, weighs nothing."""
    try:
        archives.check_unpacked(data)
        strangers.check_signature(data)
        if archives.is_zip(data):
            return _xlsx(data)
    except Refusal:
        return 0
    if archives.is_document(data):
        return _WORKBOOK + len(data) // _XLS_BYTES
    # Even decoding goes by line.
    bulk = max(len(data) // _TEXT_BYTES, max(data.count(b"\n"), data.count(b"\r")) // _FIELDS)
    if bulk > limits.UPLOAD_LINES:
        return bulk
    if depth == 0 and (inner := _in_mail(data)) is not None:
        return bulk + inner
    text = decode(data)
    if adif.recognises(text) and not edi.recognises(text):
        upper = text.upper()
        return max(
            bulk, upper.count("EOR"), upper.count("/RECORD"), upper.count("<CALL"), text.count("<") // _FIELDS
        )
    return max(bulk, text.count("\n") + 1, text.count("QSO:"), sum(map(text.count, ";,|\t")) // _FIELDS)


def _in_mail(data: bytes) -> int | None:
    try:
        parts = mail.opened(data)
    except (Refusal, RecursionError):
        return 0
    return parts and sum(weigh(inner, 1) + _PART for _, inner in mail.files_in([*parts[0], *parts[1]]))


def most_logs(data: bytes) -> int:
    """How many logs the file may hold. For plain EDI this is known, which saves reading it."""
    text = decode(data) if data.startswith(b"[REG1TEST") else ""
    return edi.count_logs(text) if edi.is_plain(text) else limits.LOGS_IN_FILE


def _xlsx(data: bytes) -> int:
    archive = archives.open_zip(data)
    parts = archive.infolist()
    size = sum(part.file_size for part in parts)
    weight = _WORKBOOK + len(parts) + size // _WORKBOOK_BYTES
    for part in parts:
        if weight > limits.UPLOAD_LINES:
            break
        plain, other = tags_in(archives.content(archive, part))
        weight += plain // _CELL_TAGS + other // _OTHER_TAGS
    return weight


def tags_in(part: bytes) -> tuple[int, int]:
    """In one part of an .xlsx file: the tags of cells and their text, and all others."""
    xml = part.replace(b"\0", b"").replace(b"<x:", b"<")
    if not xml.lstrip(_BEFORE_XML).startswith(b"<"):  # A picture.
        return 0, 0
    plain = sum(map(xml.count, _PLAIN_TAGS))
    return plain, xml.count(b"<") - xml.count(b"</") - plain
