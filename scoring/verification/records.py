"""A log's records as CSV that reads back exactly. EDI would lose line numbers and damaged fields."""

import csv
import io
import re
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any
from urllib.parse import quote_from_bytes, unquote_to_bytes

import numpy as np

from scoring.export import time_cell
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed, to_minute

COLUMNS = (
    *("line", "time", "call", "mode", "sent_report", "sent_serial", "received_report", "received_serial"),
    *("exchange", "locator", "claimed_points", "marked_dupe", "duration", "unclaimed"),
)
_VERSION_1 = COLUMNS[:12]
_REASONS = {int(reason): reason.code for reason in Unclaimed}
_UNCLAIMED = {code: reason for reason, code in _REASONS.items()}
_LABELS = {int(mode): mode.label for mode in Mode}
_MODES = {label: code for code, label in _LABELS.items()}
_NEGATIVE = re.compile(r"-[0-9]+")


def records_as_csv(records: Records) -> str:
    lines = [",".join(COLUMNS)]
    for *row, duration, unclaimed in records.tolist():
        line, minute, call, mode, sent_report, sent, report, received, exchange, locator, points, dupe = row
        lines.append(
            f"{line},{time_cell(minute)},{_text(call)},{_LABELS[mode]},{_text(sent_report)},{_number(sent)},"
            f"{_text(report)},{_number(received)},{_text(exchange)},{_text(locator)},{_number(points)},"
            f"{'D' * dupe},{duration or ''},{_REASONS[unclaimed]}"
        )
    return "\n".join([*lines, ""])


def records_from_csv(text: str) -> Records:
    """Raises ValueError, naming the row."""
    reader = csv.reader(io.StringIO(text))
    columns = tuple(next(reader, ()))
    if columns not in (COLUMNS, _VERSION_1):
        raise ValueError(f"its first row must be {','.join(COLUMNS)}")
    lacking = [""] * (len(COLUMNS) - len(columns))
    try:
        return np.array([_record(row + lacking) for row in reader if row], RECORD)
    except (ValueError, KeyError, OverflowError, csv.Error):
        raise ValueError(f"row {reader.line_num} is not a QSO record") from None


def _record(row: list[str]) -> tuple[Any, ...]:
    line, time, call, mode, sent_report, sent, report, received, exchange, locator, points, dupe = row[:12]
    duration, unclaimed = row[12:]
    return (
        *(_read_number(line), _minute(time), _bytes(call, "call"), _MODES[mode]),
        *(_bytes(sent_report, "sent_report"), _read_number(sent)),
        *(_bytes(report, "received_report"), _read_number(received)),
        *(_bytes(exchange, "exchange"), _bytes(locator, "locator")),
        *(_read_number(points), {"": False, "D": True}[dupe], int(duration or 0), _UNCLAIMED[unclaimed]),
    )


@lru_cache(maxsize=1 << 16)
def _text(value: bytes) -> str:
    """Percent-encoded as in a URL, which also leaves a spreadsheet no formula to run."""
    text = quote_from_bytes(value, safe="/?")
    return f"%2D{text[1:]}" if text.startswith("-") and not _NEGATIVE.fullmatch(text) else text


@lru_cache(maxsize=1 << 16)
def _bytes(text: str, column: str) -> bytes:
    value = unquote_to_bytes(text)
    if len(value) > RECORD[column].itemsize or not value.isascii():
        raise ValueError(column)
    return value


@lru_cache(maxsize=4096)
def _minute(text: str) -> int:
    return to_minute(datetime.strptime(text, "%Y-%m-%d %H:%M").replace(tzinfo=UTC)) if text else BLANK


def _number(value: int) -> str:
    return "" if value == BLANK else str(value)


def _read_number(text: str) -> int:
    if text and not 0 <= int(text) < 2**31:
        raise ValueError(text)
    return int(text) if text else BLANK
