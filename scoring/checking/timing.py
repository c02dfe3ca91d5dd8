"""Whose time is wrong, when two logs disagree by more than the tolerance."""

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.ledger import Ledger
from scoring.jit import Ints, Mask, kernel
from scoring.log import BLANK, to_minute
from scoring.rulebook import Period
from scoring.verdicts import Reason, Verdict


def judge_times(
    columns: Columns, view: View, mate: Ints, checked: Mask, period: Period, ledger: Ledger
) -> Mask:
    """Returns the `checked` rows whose time differs from the partner's, whoever is to blame."""
    tolerance = columns.rulebook.checking.time_tolerance
    compared = (mate != BLANK) & columns.timed & columns.timed[mate]
    agree = compared & (np.abs(view.minute - view.minute[mate]) <= tolerance)
    # The owner of a wrong clock is judged as submitted.
    differs: Mask = checked & compared & (np.abs(columns.submitted.minute - view.minute[mate]) > tolerance)
    ledger.decide(differs & (columns.submitted.minute != view.minute), Verdict.WRONG_TIME, Reason.OWN_CLOCK)

    earliest, latest = _windows(
        columns.as_logged, columns.log, view.minute, agree, to_minute(period.start), to_minute(period.end)
    )
    rows = np.flatnonzero(differs & ~agree)
    mates = mate[rows]
    # Doubled, so that half the tolerance is a whole number.
    low = 2 * np.maximum(earliest[rows], earliest[mates]) - tolerance
    high = 2 * np.minimum(latest[rows], latest[mates]) + tolerance
    mine, theirs = (
        (low <= 2 * view.minute[side]) & (2 * view.minute[side] <= high) for side in (rows, mates)
    )
    ledger.decide(rows[theirs & ~mine], Verdict.WRONG_TIME, Reason.OWN_TIME)
    ledger.decide(rows[mine == theirs], Verdict.WRONG_TIME, Reason.EITHER_TIME)
    ledger.decide(rows[mine & ~theirs], Verdict.CONFIRMED, Reason.PARTNER_TIME)
    return differs


@kernel
def _windows(rows: Ints, log: Ints, minute: Ints, confirmed: Mask, start: int, end: int) -> tuple[Ints, Ints]:
    """When each QSO can have happened: between the nearest confirmed times before and after it in its log."""
    earliest, latest = np.empty(len(rows), np.int64), np.empty(len(rows), np.int64)
    last = BLANK
    for row in rows:
        earliest[row] = minute[last] if last != BLANK and log[last] == log[row] else start
        last = row if confirmed[row] else last
    last = BLANK
    for row in rows[::-1]:
        latest[row] = minute[last] if last != BLANK and log[last] == log[row] else end
        last = row if confirmed[row] else last
    return earliest, latest
