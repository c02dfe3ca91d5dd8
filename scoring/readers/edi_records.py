"""The QSO lines of an EDI file.

`read_line` says what a line means. `read_lines` gives the same result many times as fast: a contest has few
distinct values in each column, so each is converted once to its bytes in `RECORD`, and a block of lines is
then one split, one look-up for each field and one join. Only a line with a value that needs thought goes to
`read_line`.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, cycle, repeat
from operator import getitem

import numpy as np

from scoring.calls import is_call
from scoring.locators import is_locator
from scoring.log import BLANK, RECORD, Records
from scoring.readers import fields
from scoring.readers.notes import Notes
from scoring.readers.records import Qso, Row, not_a_qso, read_qso

_VALUES = 11  # Fields before the flags.
_FEWEST_FIELDS = 4
_CACHED = 100_000
# Put after the bytes of a value that needs thought. Records hold no lower case, so it cannot occur by chance.
_ODD = b"needs thought"


def read_line(text: str, line: int, notes: Notes) -> Row | None:
    if not text.strip('; \t",'):
        return None
    parts = _split(text)
    if any(part.strip().upper() == "ERROR" for part in parts[:3]):
        return None
    if len(parts) < _FEWEST_FIELDS and not (len(parts) == 3 and fields.day(parts[0]) != BLANK):
        not_a_qso(line, notes)
        return None
    marked = any(part.strip() in ("D", "d") for part in parts[_VALUES - 1 :])
    values = (parts + [""] * _VALUES)[:_VALUES]
    return read_qso(Qso._make([*values, marked]), line, notes)


def _split(text: str) -> list[str]:
    """A spreadsheet may have added quotes, or saved the line with its own separator."""
    separator = ";" if ";" in text else next((mark for mark in "\t," if text.count(mark) >= 9), ";")
    return text.replace('"', "").split(separator)


def read_lines(lines: list[str], numbers: Sequence[int], notes: Notes) -> Records:
    counts = list(map(str.count, lines, repeat(";")))
    usual = counts[len(counts) // 2] if lines else 0
    if not _VALUES <= usual <= 20:
        usual = 14
    regular = lines
    if counts.count(usual) != len(counts):
        regular = [text if count == usual else ";" * usual for text, count in zip(lines, counts, strict=True)]
    cells = ";".join(regular).split(";") if lines else []
    # The D is the 15th field, or the last of fewer.
    before = min(usual, 14) - _VALUES
    columns = [*_COLUMNS, *[_OTHER_FLAG] * before, _DUPE_FLAG, *[_OTHER_FLAG] * (usual - 14)]
    pieces = b"".join(map(getitem, cycle(columns), cells)).split(_ODD)

    records = np.frombuffer(bytearray().join(pieces), RECORD)
    # So far `line` has held the date, and `minute` the time of day.
    records["minute"] += records["line"]
    records["line"] = np.arange(numbers.start, numbers.stop) if isinstance(numbers, range) else numbers
    if len(pieces) == 1:
        return records
    keep = np.ones(len(lines), bool)
    for index in _odd_rows(pieces):
        if row := read_line(lines[index], numbers[index], notes):
            records[index] = row
        else:
            keep[index] = False
    return records if keep.all() else records[keep]


def _odd_rows(pieces: list[bytes]) -> list[int]:
    # A mark stands after its value's bytes, so the byte before it is always in the same row.
    return sorted({(end - 1) // RECORD.itemsize for end in accumulate(map(len, pieces[:-1]))})


class _Column(dict[str, bytes]):
    """A field's text -> its bytes in a record. `convert` gives None for a value that needs thought."""

    def __init__(self, width: int, convert: Callable[[str], int | str | None]) -> None:
        self.width, self.convert = width, convert

    def __missing__(self, text: str) -> bytes:
        if len(text) > 32 or '"' in text:
            return bytes(self.width) + _ODD
        if len(self) >= _CACHED:
            self.clear()
        value = self.convert(text)
        if value is None:
            packed = self[text] = bytes(self.width) + _ODD
        elif isinstance(value, str):
            packed = self[text] = value.encode().ljust(self.width, b"\0")
        else:
            packed = self[text] = value.to_bytes(self.width, "little", signed=True)
        return packed


def _given(value: int) -> int | None:
    return None if value == BLANK else value


def _call(text: str) -> str | None:
    call = fields.call(text)
    return call if is_call(call) else None


def _locator(text: str) -> str | None:
    locator = fields.plain(text, 10)
    return locator if len(locator) >= 6 and is_locator(locator) else None


def _is_d(text: str) -> bool:
    return text.strip() in ("D", "d")


_REPORT = _Column(4, lambda text: fields.plain(text, 4) or None)
_SERIAL = _Column(4, lambda text: _given(fields.serial(text)))
_COLUMNS = (
    _Column(4, lambda text: _given(fields.day(text))),
    _Column(4, lambda text: _given(fields.time(text))),
    _Column(16, _call),
    _Column(1, fields.mode),
    _REPORT,
    _SERIAL,
    _REPORT,
    _SERIAL,
    _Column(8, lambda text: fields.plain(text, 8)),
    _Column(10, _locator),
    _Column(4, lambda text: None if _is_d(text) else fields.amount(text)),
)
_DUPE_FLAG = _Column(1, _is_d)
_OTHER_FLAG = _Column(0, lambda text: None if _is_d(text) else "")
