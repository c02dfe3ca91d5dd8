"""QSO records from their fields' text, and what is worth saying about them, whatever the format."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scoring.calls import base_call
from scoring.locators import is_locator
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed
from scoring.readers import fields, limits, sides
from scoring.readers.exchange import Exchange
from scoring.readers.notes import Notes
from scoring.readers.reading import Refusal

Row = tuple[int, int, str, int, str, int, str, int, str, str, int, bool, int, int]
"""In the order of `RECORD`."""

LONGEST_QSO = 180
"""Minutes. A meteor scatter QSO can take two hours."""

_WHY_UNCLAIMED = {
    Unclaimed.X_QSO: "You do not claim this QSO, so it scores nothing. It still confirms your partner.",
    Unclaimed.NOT_COMPLETED: "This QSO is marked as not completed, so it scores nothing. "
    "It still confirms your partner.",
    Unclaimed.LISTENER: "This is marked as a listener's report or as not heard, so it scores nothing.",
    Unclaimed.SATELLITE: "This QSO was made through a satellite, so it scores nothing.",
    Unclaimed.REPEATER: "This QSO was made through a repeater or the internet, so it scores nothing.",
}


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
    sent = sides.report_and_serial(qso.sent_report, qso.sent_serial, mode, line, notes)
    got = Exchange(qso.received_report, qso.received_serial, qso.locator, qso.exchange)
    report, serial = sides.report_and_serial(*sides.received_numbers(got), mode, line, notes)
    locator, exchange = sides.received_locator(got, line, notes)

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
    if qso.unclaimed:
        unclaimed(qso.unclaimed, line, notes)
    else:
        _check_exchange(report, serial, locator, line, notes, mode)
    marks = (fields.amount(qso.points), qso.marked_dupe, qso.duration, qso.unclaimed)
    return line, minute, call, mode, *sent, report, serial, exchange, locator, *marks


def unclaimed(why: Unclaimed, line: int, notes: Notes) -> None:
    notes.note("x_qso" if why == Unclaimed.X_QSO else "unclaimed", line, _WHY_UNCLAIMED[why])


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


def _check_exchange(report: str, serial: int, locator: str, line: int, notes: Notes, mode: int) -> None:
    is_mgm = mode == Mode.MGM  # Its messages have room for a report and a square, and no more.
    if not (report and serial != BLANK and locator):
        given = {"report": report != "", "serial": serial != BLANK or is_mgm, "locator": locator != ""}
        if lacking := [name for name, present in given.items() if not present]:
            lacks_exchange(lacking, line, notes)
    if locator and not is_locator(locator):
        why = ": its letters go up to RR, then XX" if fields.has_locator_shape(locator) else " such as JO65FR"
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
    passed_over = records["marked_dupe"] | (records["unclaimed"] != Unclaimed.NO)
    for station, place, line, marked in zip(
        stations, places.tolist(), records["line"].tolist(), passed_over.tolist(), strict=True
    ):
        if marked or not station:
            continue
        if (earlier := first.setdefault((station, place), line)) != line:
            message = f"{station.decode()} is also on line {earlier}. Keep both; only one will count."
            notes.warn("unmarked_dupe", line, message)
