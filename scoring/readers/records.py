"""QSO records from their fields' text, and what is worth saying about them, whatever the format."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scoring.calls import base_call
from scoring.locators import is_locator
from scoring.log import BLANK, RECORD, Mode, Records, Unclaimed
from scoring.messages import _, joined, ngettext
from scoring.readers import fields, limits, sides
from scoring.readers.exchange import Exchange
from scoring.readers.notes import Notes
from scoring.readers.reading import Refusal
from scoring.terms import TERMS

Row = tuple[int, int, str, int, str, int, str, int, str, str, int, bool, int, int]
"""In the order of `RECORD`."""

LONGEST_QSO = 180
"""Minutes. A meteor scatter QSO can take two hours."""

_CHECK_IT = _("Compare it with your notes.")
_WHY_UNCLAIMED = {
    Unclaimed.X_QSO: _(
        "You do not claim this QSO, so it gives you no points. It still counts for the other station."
    ),
    Unclaimed.NOT_COMPLETED: _(
        "This QSO is marked as not completed, so it gives you no points. "
        "It still counts for the other station."
    ),
    Unclaimed.LISTENER: _(
        "This line is marked as a listener's report or as not heard, so it gives no points."
    ),
    Unclaimed.SATELLITE: _("This QSO was made through a satellite, so it gives no points."),
    Unclaimed.REPEATER: _("This QSO was made through a repeater or the internet, so it gives no points."),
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
        problem = _("{call} does not look like a call.", call=call) if call else _("The call is missing.")
        notes.warn("bad_call", line, joined(problem, _CHECK_IT))
    minute = BLANK if BLANK in (day, time) else day + time
    if day == BLANK:
        notes.warn("bad_date", line, _("The date cannot be read, so this QSO will not count. Correct it."))
    elif time == BLANK:
        notes.warn("bad_time", line, _("The time cannot be read, so this QSO will not count. Correct it."))
    if qso.unclaimed:
        unclaimed(qso.unclaimed, line, notes)
    else:
        _check_exchange(report, serial, locator, line, notes, mode)
    marks = (fields.amount(qso.points), qso.marked_dupe, qso.duration, qso.unclaimed)
    return line, minute, call, mode, *sent, report, serial, exchange, locator, *marks


def unclaimed(why: Unclaimed, line: int, notes: Notes) -> None:
    notes.note("x_qso" if why == Unclaimed.X_QSO else "unclaimed", line, _WHY_UNCLAIMED[why])


def not_a_qso(line: int, notes: Notes) -> None:
    notes.warn(
        "not_a_qso", line, _("This line is not a QSO, so it was not used. If it should be a QSO, correct it.")
    )


def lacks_exchange(parts: list[str], line: int, notes: Notes) -> None:
    message = _(
        "This QSO may not count. Add what you received: {parts}.", parts=[TERMS[part] for part in parts]
    )
    notes.warn("incomplete_qso", line, message)


def short_locator(locator: str, line: int, notes: Notes) -> None:
    message = _(
        "The locator {locator} has 4 characters, and most contests need 6. Add the last 2 if you have them.",
        locator=locator,
    )
    notes.warn("short_locator", line, message)


def as_records(rows: list[Row]) -> Records:
    return np.array(rows, RECORD)


def check_count(count: int) -> None:
    if count > limits.RECORDS:
        raise too_many_qsos(limits.RECORDS)


def too_many_qsos(limit: int) -> Refusal:
    message = ngettext(
        "The file has more than {count} QSO. Export only the QSOs of this contest.",
        "The file has more than {count} QSOs. Export only the QSOs of this contest.",
        count=limit,
    )
    return Refusal("too_many_records", message)


def check_logs(count: int) -> None:
    if count > limits.LOGS_IN_FILE:
        raise Refusal(
            "too_many_logs",
            ngettext(
                "The file has more than {count} log. Send a zip with one file for each log.",
                "The file has more than {count} logs. Send a zip with one file for each log.",
                count=limits.LOGS_IN_FILE,
            ),
        )


def review(records: Records, notes: Notes) -> None:
    """What shows only when the records are seen together."""
    if not len(records):
        notes.error(
            "no_qsos", None, _("The log has no QSOs that can be read. Export it again with its QSOs.")
        )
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
        if fields.has_locator_shape(locator):
            problem = _(
                "{locator} is not a locator. The first two letters must be from A to R, and the last two "
                "from A to X.",
                locator=locator,
            )
        else:
            problem = _("{locator} is not a locator. A locator looks like JO65FR.", locator=locator)
        notes.warn("bad_locator", line, joined(problem, _CHECK_IT))
    elif len(locator) == 4 and not is_mgm:
        short_locator(locator, line, notes)


def _check_order(times: NDArray[np.int32], lines: list[int], notes: Notes) -> None:
    steps = times[1:] - times[:-1]
    back = np.flatnonzero(steps < 0)
    if len(back) > 2 and not (steps > 0).any():
        notes.note("newest_first", None, _("The log starts with the last QSO and ends with the first."))
        return
    for index in back.tolist():
        hours, minutes = divmod(-int(steps[index]), 60)
        if hours >= 48:
            gap: str = ngettext("{count} day", "{count} days", count=hours // 24)
        else:
            gap = f"{hours} h {minutes} min".removeprefix("0 h ")
        message = joined(
            # Translators: {gap} is a length of time, such as "3 h 5 min" or "2 days".
            _(
                "This QSO is earlier than the one on line {line}. The difference is {gap}.",
                line=lines[index],
                gap=gap,
            ),
            _("Did you change the date at midnight?")
            if 12 <= hours < 24
            else _("Check the date and time of both."),
        )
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
            message = _(
                "{call} is also on line {line}. Keep both QSOs. Only one will count.",
                call=station.decode(),
                line=earlier,
            )
            notes.warn("unmarked_dupe", line, message)
