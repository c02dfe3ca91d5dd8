"""The QSO lines of an EDI file, however they are written."""

from scoring.log import BLANK, Records, Unclaimed
from scoring.readers import fields
from scoring.readers.notes import Notes
from scoring.readers.records import Qso, Row, as_records, check_count, not_a_qso, read_qso

_VALUES = 11  # Fields before the flags.


def read_line(text: str, line: int, notes: Notes) -> Row | None:
    if not text.strip('; \t",'):
        return None
    parts = _split(text)
    if "ERROR" in text.upper() and any(part.strip().upper() == "ERROR" for part in parts[:3]):
        return None
    if len(parts) < 3 or (len(parts) == 3 and fields.day(parts[0]) == BLANK):
        not_a_qso(line, notes)
        return None
    marked = any(part.strip() in ("D", "d") for part in parts[_VALUES - 1 :])
    return read_qso(Qso._make([*(parts + [""] * _VALUES)[:_VALUES], marked, 0, Unclaimed.NO]), line, notes)


def read_block(block: str, first_line: int, notes: Notes) -> Records:
    lines = [(line, text) for line, text in enumerate(block.split("\n"), first_line) if text]
    check_count(len(lines))
    return as_records([row for line, text in lines if (row := read_line(text, line, notes))])


def _split(text: str) -> list[str]:
    """A spreadsheet may have added quotes, or saved the line with its own separator."""
    separator = ";" if ";" in text else next((mark for mark in "\t," if text.count(mark) >= 9), ";")
    return text.replace('"', "").split(separator)
