"""Lines that a mail program broke, at a space or in the middle of a word, or ran together."""

import re
from collections.abc import Callable
from itertools import zip_longest

from scoring.locators import is_locator
from scoring.readers.cabrillo import call_position
from scoring.readers.cover import KNOWN_KEYS
from scoring.readers.repairs.shapes import EDI_HEADER_END, QSO_LINES, Shape
from scoring.readers.rsgb import COLUMNS

_NARROWEST = 30  # No program breaks lines before this column.
_USUAL_WIDTHS = (64, 70, 72, 75, 76, 78, 80)  # Of programs that break lines inside words.
_MOST_PIECES = 4
_EDI_SEPARATORS = 14
_TAIL = COLUMNS["locator"][0] - 1

_EDI_STARTS = (
    rf"(?:20)?[0-9]{{6}};[0-9]{{4}};|(?:{'|'.join(sorted(KNOWN_KEYS))})=|\[(?:Remarks\]|QSORecords;|END[;\]])"
)
_CABRILLO_STARTS = (
    r"(?:X-)?QSO: +[0-9]|(?:END-OF-LOG|CALLSIGN|CONTEST|CATEGORY[A-Z-]*|GRID-LOCATOR|LOCATION"
    r"|CLAIMED-SCORE|CLUB|OPERATORS|NAME|EMAIL|ADDRESS[A-Z-]*|SOAPBOX|CREATED-BY|X-[A-Z-]{4,20}):"
)
_NEXT_LINE = {
    Shape.EDI: re.compile(
        rf"(?<=[^\s]) +(?={_EDI_STARTS})|(?<=;)(?=(?:20)?[0-9]{{6}};[0-9]{{4}};[A-Z0-9/]{{3,}};[0-9]?;)"
    ),
    Shape.CABRILLO: re.compile(rf"(?<=[^\s]) +(?={_CABRILLO_STARTS})"),
}
# Free text may look like another line, but a QSO line and the log's first line hold none.
_RUN_TOGETHER = {
    Shape.EDI: re.compile(
        r"^(?:[0-9]{6,8};[0-9]{4};.{20,90}[; ][0-9]{6,8};[0-9]{4};|\[REG1TEST;1\] +\w+=)", re.MULTILINE
    ),
    Shape.CABRILLO: re.compile(
        r"^(?:(?:X-)?QSO:.{20,150} (?:X-QSO|QSO|END-OF-LOG)|START-OF-LOG: *[0-9.]* +[A-Z-]+):", re.MULTILINE
    ),
}
_REMARKS = re.compile(
    r"(\[Remarks\]\n.*?(?=\[QSORecords)|^SOAPBOX:(?:(?! QSO: +[0-9])[^\n])*$)", re.DOTALL | re.MULTILINE
)

_SERVER_BREAK = re.compile(r"(?<=[^\n]{900})!\n ")  # What sendmail puts into a line of 1,000 characters.
_BROKEN_TAG = re.compile(r"<[\w:]{0,90}+\n[\w:\n]{0,90}+>")
_BROKEN_VALUE = re.compile(r"(<\w{1,80}:([0-9]{1,3})(?::\w)?>)([^<\n]{0,999}+\n++ ?[^<\s][^<]{0,999}+)")
_WORDS_ONLY = re.compile(r"[\w /+?.*-]+")
_LIKE_A_LOCATOR = re.compile(r"[A-Z]{1,2}[0-9]{2}[A-Z]{0,2}")
_SHAPES = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ012345678", "A" * 26 + "9" * 9)


def parted(text: str, shape: Shape) -> str:
    """Remarks are left alone: they may speak of header lines."""
    if shape not in _NEXT_LINE or not _RUN_TOGETHER[shape].search(text):
        return text
    parts = _REMARKS.split(text, maxsplit=200)
    return "".join(part if at % 2 else _NEXT_LINE[shape].sub("\n", part) for at, part in enumerate(parts))


def joined(text: str, shape: Shape) -> str:
    if shape is Shape.ADIF:
        return _adif(text)
    lines = text.split("\n")
    width = max(map(len, lines))
    join, in_header = _JOINS[shape], True
    for at, line in enumerate(lines):
        if QSO_LINES[shape].match(line):
            _join_pieces(lines, at, shape, width, join)
        elif shape is Shape.EDI and line.startswith("["):
            in_header = not EDI_HEADER_END.match(line) and not line.upper().startswith("[END")
        elif in_header and shape is not Shape.RSGB:
            _join_header(lines, at, "=" if shape is Shape.EDI else ":", width)
    return "\n".join(lines)


def _join_pieces(
    lines: list[str], at: int, shape: Shape, width: int, join: Callable[[str, list[str], int], str | None]
) -> None:
    """With as many of the following lines as make it whole. Those become empty."""
    rows: list[int] = []
    for row in range(at + 1, min(at + 2 * _MOST_PIECES, len(lines))):
        if QSO_LINES[shape].match(lines[row]):
            break
        rows += [row] * bool(lines[row].strip())
    while rows:
        pieces = [lines[row] for row in rows]
        could_wrap = len(lines[at]) + len(pieces[0].split()[0]) >= _NARROWEST
        if could_wrap and (whole := join(lines[at], pieces, width)):
            lines[at] = whole
            for row in rows:
                lines[row] = ""
            return
        rows.pop()


def _join_header(lines: list[str], at: int, separator: str, width: int) -> None:
    line, rest = lines[at], lines[at + 1] if at + 1 < len(lines) else ""
    if separator not in line[:25] or separator in rest or not rest.strip() or rest.lstrip()[0] in "[-":
        return
    if len(line) + 1 + len(rest.split()[0]) > max(width, 59) and rest.count(";") < 9 + 9 * line.startswith(
        "MOpe"
    ):
        lines[at], lines[at + 1] = line + " " * (len(line) != width or width not in _USUAL_WIDTHS) + rest, ""


def _edi_record(line: str, pieces: list[str], _: int) -> str | None:
    rest = "".join(piece.strip() for piece in pieces)
    separators = line.count(";") + rest.count(";")
    is_end = all(";" in piece or piece.strip() == "D" for piece in pieces[-1:]) and "[" not in rest
    fits = abs(separators - _EDI_SEPARATORS) <= 1 or (line.count(";") < 10 <= separators < _EDI_SEPARATORS)
    is_whole = line.count(";") >= _EDI_SEPARATORS and rest != "D"
    return line + rest if is_end and fits and not is_whole else None


def _cabrillo_qso(line: str, pieces: list[str], width: int) -> str | None:
    """The two halves of a QSO line are written alike, which tells whether a break was inside a word."""
    if not all(_WORDS_ONLY.fullmatch(piece) and not piece.lstrip().startswith("--") for piece in pieces):
        return None
    choices, previous = [line], line
    for piece in pieces:
        joints = (" ", "") if len(previous) >= width - 1 else (" ",)
        choices, previous = [start + joint + piece for start in choices for joint in joints], piece
    best = max(choices, key=_likeness)
    is_transmitter = "".join(pieces).strip() in ("0", "1") and _likeness(best) >= _likeness(line)
    return best if is_transmitter or _likeness(best) > _likeness(line) else None


def _likeness(line: str) -> int:
    words = line.upper().partition(":")[2].split()[5:29]
    if not words:
        return -99
    at = call_position(words)
    ours, theirs = words[:at], words[at + 1 :]
    if len(theirs) > len(ours) and theirs[-1] in ("0", "1"):
        theirs.pop()
    pairs = zip_longest(
        *([word.translate(_SHAPES) for word in side] for side in (ours, theirs)), fillvalue=""
    )
    has_locator = any(len(word) > 5 and is_locator(word) for word in theirs)
    return 3 * has_locator + sum(
        2 if one == other else (1 if one[:1] == other[:1] else -1) for one, other in pairs
    )


def _rsgb_qso(line: str, pieces: list[str], width: int) -> str | None:
    rest = " ".join(pieces)
    if not _WORDS_ONLY.fullmatch(rest) or len(line) + len(rest) > COLUMNS["postcode"][1] + 8:
        return None
    if len(line) <= _TAIL and _LIKE_A_LOCATOR.fullmatch(rest.split()[0].upper()):
        return line.ljust(_TAIL) + rest.lstrip()
    if len(line) >= width - 1 and _LIKE_A_LOCATOR.fullmatch((line + rest)[_TAIL : _TAIL + 7].strip().upper()):
        is_cut = len(line) < _TAIL + 6 or len(line) == COLUMNS["postcode"][0] or rest[0] == " "
        if is_cut:
            return line + rest
    has_locator = is_locator(line[_TAIL : _TAIL + 7].strip().upper())
    is_postcode = re.fullmatch(r"(?:M +)?[A-Z]{1,3}(?: +M)?", rest.strip()) and len(line) <= _TAIL + 9
    return f"{line.rstrip()} {rest.strip()}" if has_locator and is_postcode else None


_JOINS = {Shape.EDI: _edi_record, Shape.CABRILLO: _cabrillo_qso, Shape.RSGB: _rsgb_qso}


def _adif(text: str) -> str:
    """Each value gives its length, so a break inside one is certain. The break moves to the value's end."""
    if "!\n " in text:
        text = _SERVER_BREAK.sub("", text)
    text = _BROKEN_TAG.sub(lambda tag: "\n" * tag[0].count("\n") + tag[0].replace("\n", ""), text)
    return _BROKEN_VALUE.sub(_adif_field, text)


def _adif_field(found: re.Match[str]) -> str:
    tag, length, room = found[1], int(found[2]), found[3]
    if "\n" not in room[:length] or not room[length : length + 1].strip():
        return found[0]
    for value in (room.replace("\n", "").rstrip(), re.sub(r"\n+ ?", "", room).rstrip()):
        if length in (len(value), len(value.encode())):
            return tag + value + " " + "\n" * room.count("\n")
    return found[0]
