"""A log's records as CSV that reads back exactly. EDI would lose line numbers and damaged fields."""

import csv
import io
import re
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any
from urllib.parse import quote_from_bytes, unquote_to_bytes

import numpy as np

from scoring.log import BLANK, RECORD, Mode, Records, from_minute, to_minute

COLUMNS = (
    *("line", "time", "call", "mode", "sent_report", "sent_serial", "received_report", "received_serial"),
    *("exchange", "locator", "claimed_points", "marked_dupe"),
)
_LABELS = {int(mode): mode.label for mode in Mode}
_MODES = {label: code for code, label in _LABELS.items()}
_NEGATIVE = re.compile(r"-[0-9]+")


def records_as_csv(records: Records) -> str:
    lines = [",".join(COLUMNS)]
    for row in records.tolist():
        line, minute, call, mode, sent_report, sent, report, received, exchange, locator, points, dupe = row
        lines.append(
            f"{line},{_time(minute)},{_text(call)},{_LABELS[mode]},{_text(sent_report)},{_number(sent)},"
            f"{_text(report)},{_number(received)},{_text(exchange)},{_text(locator)},{_number(points)},"
            f"{'D' * dupe}"
        )
    return "\n".join([*lines, ""])


def records_from_csv(text: str) -> Records:
    """Raises ValueError, naming the row."""
    reader = csv.reader(io.StringIO(text))
    if tuple(next(reader, ())) != COLUMNS:
        raise ValueError(f"its first row must be {','.join(COLUMNS)}")
    try:
        return np.array([_record(row) for row in reader if row], RECORD)
    except (ValueError, KeyError, OverflowError, csv.Error):
        raise ValueError(f"row {reader.line_num} is not a QSO record") from None


def _record(row: list[str]) -> tuple[Any, ...]:
    line, time, call, mode, sent_report, sent, report, received, exchange, locator, points, dupe = row
    return (
        *(_read_number(line), _minute(time), _bytes(call, "call"), _MODES[mode]),
        *(_bytes(sent_report, "sent_report"), _read_number(sent)),
        *(_bytes(report, "received_report"), _read_number(received)),
        *(_bytes(exchange, "exchange"), _bytes(locator, "locator")),
        *(_read_number(points), {"": False, "D": True}[dupe]),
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
def _time(minute: int) -> str:
    return "" if minute == BLANK else f"{from_minute(minute):%Y-%m-%d %H:%M}"


@lru_cache(maxsize=4096)
def _minute(text: str) -> int:
    return to_minute(datetime.strptime(text, "%Y-%m-%d %H:%M").replace(tzinfo=UTC)) if text else BLANK


def _number(value: int) -> str:
    return "" if value == BLANK else str(value)


def _read_number(text: str) -> int:
    if text and not 0 <= int(text) < 2**31:
        raise ValueError(text)
    return int(text) if text else BLANK
