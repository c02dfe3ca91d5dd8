"""The QSO lines of an EDI file, however they are written."""

import re
from functools import lru_cache

from scoring.log import BLANK, Records, Unclaimed
from scoring.readers import fields
from scoring.readers.notes import Notes
from scoring.readers.records import Qso, Row, as_records, check_count, not_a_qso, read_qso

_VALUES = 11  # Fields before the flags.
_PLAIN = re.compile(
    r"([0-9]{6});([0-9]{4});(?![^;]*[0-9]{7})([A-Z0-9/]{3,16});([0-9]);"
    r"([0-9]{2,3});([0-9]{1,4});([0-9]{2,3});([0-9]{1,4});([A-Z0-9]{0,3});"
    r"([A-R]{2}[0-9]{2}[A-X]{2});([0-9]{0,9});N?;N?;N?;(D?)"
)
# A contest's logs give the same values again and again, and `_PLAIN` keeps them short.
_remembered = lru_cache(maxsize=1 << 13)
_day, _time, _is_station = _remembered(fields.day), _remembered(fields.time), _remembered(fields.is_station)


def read_line(text: str, line: int, notes: Notes) -> Row | None:
    return _plain_row(text, line) or _any_row(text, line, notes)


def _plain_row(text: str, line: int) -> Row | None:
    """A shortcut for nearly every line: one that `read_qso` would neither change nor remark on."""
    if not (found := _PLAIN.fullmatch(text)):
        return None
    date, clock, call, mode, sent_report, sent, report, received, exchange, locator, points, dupe = (
        found.groups()
    )
    day, time, ours, theirs = _day(date), _time(clock), int(sent), int(received)
    if BLANK in (day, time) or not (ours and theirs and _is_station(call)) or fields.is_no_locator(locator):
        return None
    start = (line, day + time, call, int(mode), sent_report, ours, report, theirs, exchange, locator)
    return *start, int(points) if points else BLANK, bool(dupe), 0, Unclaimed.NO


def _any_row(text: str, line: int, notes: Notes) -> Row | None:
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
