"""Header lines with another separator than their format's, and a header that comes twice."""

import re
from collections.abc import Iterator
from itertools import pairwise

from scoring.bands import band_named
from scoring.readers import fields, limits
from scoring.readers.cover import KNOWN_KEYS
from scoring.readers.frequencies import band_of
from scoring.readers.repairs.shapes import EDI_HEADER_END, QSO_LINES, Shape

_ANY = re.IGNORECASE | re.MULTILINE
_EDI_KEY = re.compile(
    rf"^[ \t]*({'|'.join(sorted(KNOWN_KEYS))})(?:[ \t]*+(?::=?|[;,|])|[ \t]++(?![=\n]))", _ANY
)
_CABRILLO_TAG = re.compile(
    r"^[ \t]*+((?:START|END)[-_ ]OF[-_ ]LOG|CALLSIGN|CONTEST|GRID[-_]LOCATOR|LOCATION|CATEGORY(?:[-_][A-Z]+)?"
    r"|CLAIMED[-_]SCORE|CLUB|OPERATORS|NAME|E-?MAIL|ADDRESS(?:[-_][A-Z_-]+)?|SOAPBOX|(?:X[-_]?)?QSO)"
    r"([ \t]*+[:=;]|[ \t]++|$)",
    _ANY,
)
_RSGB_LABEL = re.compile(r"^([A-Za-z][A-Za-z ()/.-]{2,40}?)[ \t]*(?:=|\t)(?=[^:\n]*$)", re.MULTILINE)
_STARTS = {
    Shape.EDI: re.compile(r"[ \t]{0,20}\[ *REG[1IL]TEST\b", re.IGNORECASE),
    Shape.CABRILLO: re.compile(r"[ \t]{0,20}START-OF-LOG:", re.IGNORECASE),
}
_MARKER = re.compile(r"[ \t]*(?:\[ *(?:END|Remarks|QSO ?Records?)\b|END-OF-LOG)", re.IGNORECASE)
_COUNT = re.compile(r"(?<=\[QSORecords);[0-9]+", re.IGNORECASE)
_STATION_LINE = re.compile(r"[ \t]*(PCall|PWWLo|PBand|CALLSIGN)[ \t]*[=:](.*)", re.IGNORECASE)
_EDI_HEADER_LINE = re.compile(r"[ \t]*(?:TName|TDate|PCall|PWWLo|PBand)[ \t]*=", re.IGNORECASE)


def with_separators(text: str, shape: Shape) -> str:
    if shape is Shape.EDI:
        return "".join(
            map(_edi_header, re.split(r"(?i)(?=\[ *REG[1IL]TEST\b)", text, maxsplit=limits.LOGS_IN_FILE))
        )
    if shape is Shape.CABRILLO:
        return _CABRILLO_TAG.sub(_cabrillo_tag, text)
    return _RSGB_LABEL.sub(r"\1:", text) if shape is Shape.RSGB else text


def _edi_header(log: str) -> str:
    end = EDI_HEADER_END.search(log)
    at = end.start() if end else len(log)
    return _EDI_KEY.sub(r"\1=", log[:at]) + log[at:]


def _cabrillo_tag(found: re.Match[str]) -> str:
    written, separator = found[1], found[2].strip()
    tag = re.sub(r"[_ ]|(?<=^X)(?=Q)", "-", written.upper())
    if (separator == ":" and tag == written.upper()) or (not separator and not written.isupper()):
        return found[0]  # It is right, or it is a sentence that starts with such a word.
    return f"{tag}: "


def merged(text: str, shape: Shape) -> str:
    """A logger that is restarted, or exports twice, goes on with the same log under a new header."""
    if shape not in _STARTS:
        return text
    lines = text.split("\n")
    starts = list(_header_starts(lines, shape))
    if not 1 < len(starts) <= limits.LOGS_IN_FILE:
        return text
    first, known = starts[0], _Part(lines[starts[0] : starts[1]], shape)
    for start, end in pairwise([*starts[1:], len(lines)]):
        part = _Part(lines[start:end], shape)
        if not known.goes_on_in(part):
            if not _STARTS[shape].search(lines[start - 1] + lines[start]):
                lines[start - 1] += "\n" * bool(lines[start - 1]) + "[REG1TEST;1]"
            first, known = start, part
        elif known.qsos:
            _drop_second(lines, first, start, start + part.header_size)
            known.qsos |= part.qsos
        else:
            _drop_markers(lines, first, start)
            known.qsos, known.station = part.qsos, part.station | known.station
    return "\n".join(lines)


def _header_starts(lines: list[str], shape: Shape) -> Iterator[int]:
    """In EDI a header can also begin without its identifier, right after the QSOs."""
    after_qsos = False
    for at, line in enumerate(lines):
        if _STARTS[shape].match(line) or (after_qsos and shape is Shape.EDI and _EDI_HEADER_LINE.match(line)):
            after_qsos = False
            yield at
        elif QSO_LINES[shape].match(line):
            after_qsos = True


class _Part:
    """One header, and the QSOs below it."""

    def __init__(self, lines: list[str], shape: Shape) -> None:
        rows = [at for at, line in enumerate(lines) if QSO_LINES[shape].match(line)]
        self.header_size = rows[0] if rows else len(lines)
        words = [lines[at].upper().replace(";", " ").split() for at in rows]
        # The band, and enough of the line to know the QSO again.
        self.qsos = {
            (band_of(word[1]) if word[1:] and shape is Shape.CABRILLO else "", *word[:7]) for word in words
        }
        given = filter(None, map(_STATION_LINE.match, reversed(lines[: self.header_size])))
        values = {found[1].upper(): found[2] for found in given}
        self.station = {
            key: meant
            for key, value in values.items()
            if (meant := (band_named(value[:80]) if key == "PBAND" else fields.call(value)))
        }

    def goes_on_in(self, other: "_Part") -> bool:
        if any(other.station.get(key, value) != value for key, value in self.station.items()):
            return False
        if not self.qsos or not other.qsos:
            return True
        # The same QSOs again are a copy, or the entry for a second section.
        is_copy = 2 * len(self.qsos & other.qsos) > min(len(self.qsos), len(other.qsos))
        return not is_copy and bool({qso[0] for qso in self.qsos} & {qso[0] for qso in other.qsos})


def _drop_second(lines: list[str], first: int, start: int, end: int) -> None:
    """With the first part's end and count, which no longer hold. A last end stays."""
    for at in range(first, start):
        lines[at] = (
            "" if "END" in lines[at][:8].upper() and _MARKER.match(lines[at]) else _COUNT.sub("", lines[at])
        )
    for at in range(start, end):
        lines[at] = (
            lines[at] if "END-OF" in lines[at][:12].upper() and not any(lines[at + 1 : at + 3]) else ""
        )


def _drop_markers(lines: list[str], first: int, start: int) -> None:
    """Of a header without QSOs, so that the next one adds to it."""
    marker = next((at for at in range(first, start) if _MARKER.match(lines[at])), start)
    lines[marker : start + 1] = [""] * (start + 1 - marker)
