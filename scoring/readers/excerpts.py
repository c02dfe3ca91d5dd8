"""The part of a long ADIF logbook that can be for a contest, found without reading its records.

A web server keeps and reads only this. A remark stands for each stretch that is gone, so that the reader
can still count the QSOs, and number the lines as they were.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import groupby
from typing import TYPE_CHECKING

from scoring.readers import limits
from scoring.readers.text import narrowed

if TYPE_CHECKING:
    from scoring.rulebook import Period

_DATE = re.compile(rb"<QSO_DATE(?::[0-9:A-Z]{1,12})?> ?([0-9]{8})", re.IGNORECASE)
_RECORD_END = re.compile(rb"(<(?:EOR|/RECORD)>)", re.IGNORECASE)
_HEADER_END = re.compile(rb"<(?:EOH|RECORDS)>", re.IGNORECASE)
_GAP = b"<!-- Left out: %d QSOs on %d lines -->"
_GAP_FOUND = re.compile(r"<!-- Left out: ([0-9]{1,7}) QSOs on ([0-9]{1,7}) lines -->")
_MOST_DAYS = 7  # One contest's log has no more, whatever slips were made in it.
_DAY = timedelta(days=1)


def excerpt(data: bytes, periods: "Iterable[Period]") -> bytes:
    """A logbook's QSOs within a day of these contests. Any other file comes back as it is."""
    plain = narrowed(data)
    if plain.count(b"<") > 2 * limits.FIELDS or len(dates := set(_DATE.findall(plain))) <= _MOST_DAYS:
        return data
    wanted = {day for period in periods for day in _days(period)} & dates
    header = _HEADER_END.search(plain, 0, 1 << 16)
    start = header.end() if header else 0
    parts = _RECORD_END.split(plain[start:])
    records = map(bytes.__add__, parts[::2], parts[1::2])
    kept = [plain[:start]]
    for is_wanted, stretch in groupby(records, lambda record: _is_on(record, wanted)):
        text = b"".join(members := list(stretch))
        kept.append(text if is_wanted else _GAP % (len(members), text.count(b"\n") or text.count(b"\r")))
    return b"".join([*kept, parts[-1]])


def last_day(data: bytes) -> datetime | None:
    """The start of a logbook's newest day with a QSO."""
    for day in sorted(set(_DATE.findall(narrowed(data))), reverse=True):
        with suppress(ValueError):
            if b"1970" <= day < b"2070":
                return datetime.strptime(day.decode(), "%Y%m%d").replace(tzinfo=UTC)
    return None


def _days(period: "Period") -> list[bytes]:
    first, last = (period.start - _DAY).date(), (period.end + _DAY).date()
    return [f"{first + count * _DAY:%Y%m%d}".encode() for count in range((last - first).days + 1)]


def _is_on(record: bytes, days: set[bytes]) -> bool:
    """A record whose date this cannot find is left for the reader."""
    found = _DATE.search(record)
    return not found or found[1] in days


def reopened(text: str) -> tuple[str, int]:
    """With an excerpt's lines put back as empty ones, and how many QSOs they held."""
    gaps = [(int(qsos), int(lines)) for qsos, lines in _GAP_FOUND.findall(text)]
    if gaps and sum(lines for _, lines in gaps) <= 2 * limits.FIELDS:
        text = _GAP_FOUND.sub(lambda gap: "\n" * int(gap[2]), text)
    return text, sum(qsos for qsos, _ in gaps)
