"""A paper log as it is typed on the site: a QSO on each line, in the columns that the contest needs."""

import re
from collections.abc import Iterator, Sequence

from scoring.log import BLANK, Log, Mode, Records, to_minute
from scoring.messages import _
from scoring.readers import fields
from scoring.readers.exchange import is_gap
from scoring.readers.notes import Notes
from scoring.readers.records import Qso, Row, as_records, read_qso
from scoring.rulebook import Period, Rulebook
from scoring.writers.common import written

_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_MODES = {mode.label: mode for mode in Mode if mode}
_OUT_OF_ORDER = 6 * 60  # A time that goes back further than this is on the next day.


def columns_of(rulebook: Rulebook) -> list[str]:
    """The fields of `Qso` that follow the call and the mode."""
    exchange = rulebook.exchange
    report = exchange.report or rulebook.scoring.one_way_percent  # P0 says that our picture was not seen.
    wanted = {
        "sent_report": report,
        "sent_serial": exchange.serial,
        "received_report": report,
        "received_serial": exchange.serial,
        "locator": exchange.locator,
        "exchange": rulebook.extra != "none"
        or rulebook.operating.channels
        or rulebook.operating.relay_minutes,
    }
    return [name for name, needed in wanted.items() if needed]


def read_typed(text: str, rulebook: Rulebook, period: Period, band: str) -> tuple[Records, dict[int, str]]:
    """The records, and what is wrong with each line that gave none. Lines count from 1.

    A line is `[date] time call [mode] columns`, with `-` for a blank. The mode repeats the line above.
    """
    rows: list[Row] = []
    problems: dict[int, str] = {}
    columns, mode = columns_of(rulebook), rulebook.operating.modes_on(band)[0]
    previous = to_minute(period.start)
    for line, content in enumerate(text.upper().split("\n"), 1):
        words = content.replace(";", " ").split()
        if not words:
            continue
        date = words.pop(0) if _DATE.fullmatch(words[0]) else ""
        time, call, *values = [*words, "", ""][: max(2, len(words))]
        if values and values[0] in _MODES:
            mode = values.pop(0)
        if problem := _problem(date, time, call, len(values) - len(columns)):
            problems[line] = problem
            continue
        clock = fields.time(time)
        previous = fields.day(date) + clock if date else _minute(clock, previous, period)
        given = {name: value for name, value in zip(columns, values, strict=False) if not is_gap(value)}
        qso = Qso(time=time, call=call, mode=mode)._replace(**given)  # type: ignore[arg-type]
        if row := read_qso(_with_vision_reports(qso) if mode == "ATV" else qso, line, Notes()):
            rows.append((line, previous, *row[2:]))
        else:
            problems[line] = _("{call} does not look like a call.", call=call[:16])
    return as_records(rows), problems


def as_typed(log: Log, rulebook: Rulebook) -> str:
    return "\n".join(_lines(log, columns_of(rulebook)))


def _lines(log: Log, columns: Sequence[str]) -> Iterator[str]:
    for qso in written(log):
        date = qso.date and f"{qso.date[:4]}-{qso.date[4:6]}-{qso.date[6:]}"
        values = (getattr(qso, name) or "-" for name in columns)
        yield " ".join(filter(None, (date, qso.time or "-", qso.call or "-", Mode(qso.mode).label, *values)))


def _problem(date: str, time: str, call: str, spare: int) -> str:
    if date and fields.day(date) == BLANK:
        return _("{date} is not a date.", date=date)
    if fields.time(time) == BLANK:
        return _("Start with the time in UTC, such as 1405.")
    if not call or is_gap(call):
        return _("The call is missing.")
    return _("There are more values than columns. Is there a space inside a value?") if spare > 0 else ""


def _minute(clock: int, previous: int, period: Period) -> int:
    """On the day of the QSO before, unless the next day suits it better."""
    minute = previous - previous % fields.MINUTES_A_DAY + clock
    start, end = to_minute(period.start), to_minute(period.end)
    too_early = minute < previous - _OUT_OF_ORDER
    before_start = minute < start - 60  # A QSO just before the start is that, and not a day later.
    next_day = minute + fields.MINUTES_A_DAY
    return next_day if (too_early or before_start) and next_day < end + 60 else minute


def _with_vision_reports(qso: Qso) -> Qso:
    sent, received = (re.sub(r"^([0-5])$", r"P\1", text) for text in (qso.sent_report, qso.received_report))
    return qso._replace(sent_report=sent, received_report=received)
