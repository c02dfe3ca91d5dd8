"""The verdicts that replace any other: dupes, QSOs beyond the six hours, and managers' rulings."""

import numpy as np

from scoring.checking import rovers
from scoring.checking.columns import Columns
from scoring.checking.ledger import Ledger
from scoring.jit import Ints, Mask, kernel
from scoring.log import BLANK, to_minute
from scoring.rulebook import Period
from scoring.rulings import RulingKind
from scoring.verdicts import COUNTS, Reason, Verdict


def apply_rulings(columns: Columns, ledger: Ledger, checked: Mask) -> None:
    for log, participant in enumerate(columns.participants):
        for record, kind in participant.ruled.items():
            row = columns.starts[log : log + 1] + record
            if kind == RulingKind.STRIKE:
                ledger.overrule(row, Verdict.STRUCK)
            elif not COUNTS[ledger.verdict[row]].all():
                ledger.overrule(
                    row, Verdict.CONFIRMED if checked[row].all() else Verdict.UNCHECKED, Reason.REINSTATED
                )


def beyond_six_hours(columns: Columns, period: Period) -> Mask:
    rules = columns.rulebook.six_hours
    limited = columns.by_log(
        lambda participant: any(item.six_hours for item in participant.sections.values())
    )
    clock, rows = columns.log, columns.by_time
    if rules.across_bands:
        clock = np.unique([item.entrant for item in columns.participants], return_inverse=True)[1][
            columns.log
        ]
        rows = columns.in_time_order(clock)
    minute = columns.submitted.minute
    rows = rows[(limited[columns.log] & columns.timed & (minute >= to_minute(period.start)))[rows]]
    return _overtime(rows, clock, minute, to_minute(period.end), rules.minutes, rules.pause_minutes)


@kernel
def _overtime(rows: Ints, clock: Ints, minute: Ints, end: int, allowed: int, pause: int) -> Mask:
    """The clock starts at the first QSO, and stops once, for the first long gap that begins in time."""
    over = np.zeros(len(minute), np.bool_)
    last, run, paused = BLANK, 0, False
    for row in rows:
        if last == BLANK or clock[row] != clock[last]:
            if minute[row] >= end:
                continue
            run, paused = 0, pause == 0
        elif not paused and run < allowed and minute[row] - minute[last] >= pause:
            paused = True
        else:
            run += minute[row] - minute[last]
        over[row] = run >= allowed
        last = row
    return over


def settle(columns: Columns, ledger: Ledger, overtime: Mask) -> Ints:
    """Returns, for each dupe, the row that counts; else BLANK."""
    ledger.overrule(overtime, Verdict.OUTSIDE_SIX_HOURS)
    rows, site, worked = columns.by_time, columns.log, columns.station
    if columns.rulebook.checking.rover_km:
        site, worked = rovers.sites_of(columns)
        rows = columns.in_time_order(site)
    earlier = _earlier_counting(rows, site, worked, COUNTS[ledger.verdict], int(worked.max(initial=0)) + 1)
    ledger.overrule(earlier != BLANK, Verdict.DUPE)
    return earlier


@kernel
def _earlier_counting(rows: Ints, site: Ints, worked: Ints, survives: Mask, stations: int) -> Ints:
    earlier, counting = np.full(len(rows), BLANK, np.int64), np.full(stations, BLANK, np.int64)
    for row in rows:
        first = counting[worked[row]]
        if first != BLANK and site[first] == site[row]:
            earlier[row] = first
        elif survives[row]:
            counting[worked[row]] = row
    return earlier
