"""QSO records from their fields' text, and what is worth saying about them, whatever the format."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scoring.calls import base_call
from scoring.locators import is_locator
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed
from scoring.readers import fields, limits
from scoring.readers.notes import Notes
from scoring.readers.reading import Refusal

Row = tuple[int, int, str, int, str, int, str, int, str, str, int, bool, int, int]
"""In the order of `RECORD`."""

_JOINED = re.compile(r"(P[0-5]|[1-5][1-9][1-9A-Z]?)[ /-]*([0-9]{3,4})")
_JOINED_PHONE = re.compile(r"([1-5][1-9])([0-9]{3,4})")
_TRAILING_LOCATOR = re.compile(r"[A-Z]{2}[0-9]{2}(?:[A-Z]{2}(?:[0-9]{2}(?:[A-Z]{2})?)?)?$")
_PHONE_MODES = (Mode.SSB, Mode.AM, Mode.FM)


class Qso(NamedTuple):
    """One QSO's fields as written, in EDI's order."""

    date: str = ""
    time: str = ""
    call: str = ""
    mode: str = ""
    sent_report: str = ""
    sent_serial: str = ""
    received_report: str = ""
    received_serial: str = ""
    exchange: str = ""
    locator: str = ""
    points: str = ""
    marked_dupe: bool = False
    duration: int = 0
    unclaimed: Unclaimed = Unclaimed.NO


def read_qso(qso: Qso, line: int, notes: Notes) -> Row | None:
    """The record, or None for a placeholder and for a line that is no QSO."""
    call, day, time = fields.call(qso.call), fields.day(qso.date), fields.time(qso.time)
    if call == "ERROR":
        return None
    mode = fields.mode(qso.mode)
    sent_report, sent_serial = _report_and_serial(qso.sent_report, qso.sent_serial, mode, line, notes)
    report, serial = _report_and_serial(qso.received_report, qso.received_serial, mode, line, notes)
    exchange, locator = fields.plain(qso.exchange, 8), fields.plain(qso.locator, 10)
    if not locator:
        exchange, locator = _misplaced_locator(qso, exchange, line, notes)

    if not fields.is_station(call):
        if time == BLANK or (serial == BLANK and not is_locator(locator)):
            not_a_qso(line, notes)
            return None
        problem = f"{call} does not look like a call" if call else "The call is missing"
        notes.warn("bad_call", line, f"{problem}. Check it against your notes.")
    minute = BLANK if BLANK in (day, time) else day + time
    if minute == BLANK:
        part = "date" if day == BLANK else "time"
        notes.warn("bad_" + part, line, f"The {part} cannot be read, so this QSO will not count. Correct it.")
    _check_exchange(report, serial, locator, line, notes, mode)
    points = fields.amount(qso.points)
    sent, received = (sent_report, sent_serial), (report, serial)
    marks = (qso.marked_dupe, qso.duration, qso.unclaimed)
    return line, minute, call, mode, *sent, *received, exchange, locator, points, *marks


def not_a_qso(line: int, notes: Notes) -> None:
    notes.warn("not_a_qso", line, "This line is not a QSO and was skipped. If it should be one, correct it.")


def lacks_exchange(parts: list[str], line: int, notes: Notes) -> None:
    message = f"This QSO has no received {' or '.join(parts)}, so it may not count. Add what you copied."
    notes.warn("incomplete_qso", line, message)


def short_locator(locator: str, line: int, notes: Notes) -> None:
    message = (
        f"The locator {locator} has 4 characters, and most contests need 6. Add the rest if you have it."
    )
    notes.warn("short_locator", line, message)


def as_records(rows: list[Row]) -> Records:
    return np.array(rows, RECORD)


def check_count(count: int) -> None:
    if count > limits.RECORDS:
        raise Refusal(
            "too_many_records",
            f"The file has more than {limits.RECORDS:,} QSO lines. Export only the QSOs of this contest.",
        )


def check_logs(count: int) -> None:
    if count > limits.LOGS_IN_FILE:
        raise Refusal(
            "too_many_logs",
            f"The file holds more than {limits.LOGS_IN_FILE} logs. Send a zip of separate files.",
        )


def review(records: Records, notes: Notes) -> None:
    """What shows only when the records are seen together."""
    if not len(records):
        notes.error("no_qsos", None, "The log has no QSOs that can be read. Export it again with its QSOs.")
        return
    minutes = records["minute"]
    if np.count_nonzero(minutes[1:] < minutes[:-1]):
        timed = minutes != BLANK
        _check_order(minutes[timed], records["line"][timed].tolist(), notes)
    stations = list(map(_station, records["call"].tolist()))
    if len(set(stations)) < len(stations):
        _check_dupes(records, stations, notes)


def _report_and_serial(report: str, serial: str, mode: int, line: int, notes: Notes) -> tuple[str, int]:
    if not serial.strip():
        text = report.strip().upper()
        # Six digits are 599 001 in Morse, but 59 1001 on phone.
        phone = _JOINED_PHONE.fullmatch(text) if mode in _PHONE_MODES and text[2:3] != "9" else None
        if found := phone or _JOINED.fullmatch(text):
            notes.note_once("joined_serial", line, "Report and serial share one field, and were split.")
            return found[1], int(found[2])
    return fields.plain(report, 4), fields.serial(serial)


def _misplaced_locator(qso: Qso, exchange: str, line: int, notes: Notes) -> tuple[str, str]:
    """The exchange and the locator, for a record whose locator field is empty."""
    if found := _TRAILING_LOCATOR.search(fields.plain(qso.received_serial, 24)):
        locator, field = found[0], "serial"
    elif len(locator := fields.plain(qso.exchange, 10)) >= 6 and is_locator(locator):
        exchange, field = "", "exchange"
    else:
        return exchange, ""
    notes.note("moved_locator", line, f"The locator {locator} was taken from the {field} field.")
    return exchange, locator


def _check_exchange(report: str, serial: int, locator: str, line: int, notes: Notes, mode: int) -> None:
    is_mgm = mode == Mode.MGM  # Its messages have room for a report and a square, and no more.
    if not (report and serial != BLANK and locator):
        given = {"report": report != "", "serial": serial != BLANK or is_mgm, "locator": locator != ""}
        if lacking := [name for name, present in given.items() if not present]:
            lacks_exchange(lacking, line, notes)
    if locator and not is_locator(locator):
        why = ": its letters go up to RR, then XX" if _TRAILING_LOCATOR.match(locator) else " such as JO65FR"
        notes.warn("bad_locator", line, f"{locator} is not a locator{why}. Check it against your notes.")
    elif len(locator) == 4 and not is_mgm:
        short_locator(locator, line, notes)


def _check_order(times: NDArray[np.int32], lines: list[int], notes: Notes) -> None:
    steps = times[1:] - times[:-1]
    back = np.flatnonzero(steps < 0)
    if len(back) > 2 and not (steps > 0).any():
        notes.note("newest_first", None, "The QSOs are listed newest first.")
        return
    for index in back.tolist():
        hours, minutes = divmod(-int(steps[index]), 60)
        gap = f"{hours // 24} days" if hours >= 48 else f"{hours} h {minutes} min".removeprefix("0 h ")
        advice = "Did the date change at midnight?" if 12 <= hours < 24 else "Check both dates and times."
        message = f"This QSO is {gap} earlier than the one on line {lines[index]}. {advice}"
        notes.warn("time_backwards", lines[index + 1], message)


@lru_cache(maxsize=1 << 16)
def _station(call: bytes) -> bytes:
    return base_call(call.decode()).encode()


def _check_dupes(records: Records, stations: list[bytes], notes: Notes) -> None:
    first: dict[tuple[bytes, bytes], int] = {}
    places = np.where(records["mode"] == Mode.ATV, records["locator"], b"")  # An ATV rover counts at each.
    for station, place, line, marked in zip(
        stations, places.tolist(), records["line"].tolist(), records["marked_dupe"].tolist(), strict=True
    ):
        if marked or not station:
            continue
        if (earlier := first.setdefault((station, place), line)) != line:
            message = f"{station.decode()} is also on line {earlier}. Keep both; only one will count."
            notes.warn("unmarked_dupe", line, message)
