"""The QSO lines of an EDI file. `read_line` says what a line means; `read_block` gives the same, quickly."""

from itertools import compress

import numpy as np

from scoring.log import BLANK, Records
from scoring.readers import fields
from scoring.readers.edi_columns import VALUES, convert, is_dupe_mark
from scoring.readers.notes import Notes
from scoring.readers.records import Qso, Row, as_records, check_count, not_a_qso, read_qso

_USUAL_WIDTH = 15
_WIDTHS = range(VALUES + 1, 21)


def read_line(text: str, line: int, notes: Notes) -> Row | None:
    if not text.strip('; \t",'):
        return None
    parts = _split(text)
    if any(part.strip().upper() == "ERROR" for part in parts[:3]):
        return None
    if len(parts) < 3 or (len(parts) == 3 and fields.day(parts[0]) == BLANK):
        not_a_qso(line, notes)
        return None
    marked = any(map(is_dupe_mark, parts[VALUES - 1 :]))
    return read_qso(Qso._make([*(parts + [""] * VALUES)[:VALUES], marked]), line, notes)


def read_block(block: str, first_line: int, notes: Notes) -> Records:
    width = block.count(";", 0, block.find("\n") + 1 or None) + 1
    # A long block is counted before numpy is given it.
    converted = convert(block, width) if width in _WIDTHS and len(block) < 100_000 else None
    if converted:
        records, odd = converted
        records["line"] = np.arange(first_line, first_line + len(records))
        return _mended(records, odd, block.split("\n"), notes) if odd else records

    lines = block.split("\n")
    numbers, lines = list(compress(range(first_line, first_line + len(lines)), lines)), [*filter(None, lines)]
    check_count(len(lines))
    width = lines[len(lines) // 2].count(";") + 1 if lines else 0
    width = width if width in _WIDTHS else _USUAL_WIDTH
    # A line of another width stands aside for a blank one, which is odd, and so is read with care.
    regular = [text if text.count(";") + 1 == width else ";" * (width - 1) for text in lines]
    if not (converted := convert("\n".join(regular), width)):
        return as_records([])
    records, odd = converted
    records["line"] = numbers
    return _mended(records, odd, lines, notes)


def _mended(records: Records, odd: list[int], lines: list[str], notes: Notes) -> Records:
    dropped = []
    for index in odd:
        if row := read_line(lines[index], int(records["line"][index]), notes):
            records[index] = row
        else:
            dropped.append(index)
    return np.delete(records, dropped) if dropped else records


def _split(text: str) -> list[str]:
    """A spreadsheet may have added quotes, or saved the line with its own separator."""
    separator = ";" if ";" in text else next((mark for mark in "\t," if text.count(mark) >= 9), ";")
    return text.replace('"', "").split(separator)
