"""Whether two records agree on the time, and whose is wrong when they do not."""

from datetime import datetime

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.ledger import Ledger
from scoring.jit import Ints, Mask
from scoring.log import BLANK, to_minute
from scoring.rulebook import Period
from scoring.verdicts import Reason, Verdict

SAME_MOMENT = 3
"""Minutes by which two sound logs often differ."""


def inside(period: Period, minute: Ints) -> Mask:
    return (to_minute(period.start) <= minute) & (minute < to_minute(period.end))


def offsets(columns: Columns, mine: Ints, theirs: Ints, rows: Ints, mates: Ints) -> Ints:
    """How far each row is ahead of its mate. Of a QSO's start and end, the nearer counts."""
    offset: Ints = mine[rows] - theirs[mates]
    if columns.duration is None:
        return offset
    own, other = columns.duration[rows], columns.duration[mates]
    choices = np.array([offset, offset + own, offset - other, offset + own - other])
    nearest: Ints = np.take_along_axis(choices, np.abs(choices).argmin(axis=0)[None], 0)[0]
    return nearest


def hours_apart(columns: Columns, offset: Ints) -> Mask:
    """Whether each offset is a whole number of hours, or none, give or take the tolerance."""
    near: Mask = np.abs((offset + 30) % 60 - 30) <= columns.rulebook.checking.time_tolerance
    return near


def on_time(columns: Columns, mine: Ints, theirs: Ints, rows: Ints, mates: Ints) -> Mask:
    rules, offset = columns.rulebook.checking, offsets(columns, mine, theirs, rows, mates)
    return (
        hours_apart(columns, offset) if rules.forgive_whole_hours else np.abs(offset) <= rules.time_tolerance
    )


def judge_times(
    columns: Columns, view: View, mate: Ints, checked: Mask, period: Period, ledger: Ledger
) -> Mask:
    """Returns the `checked` rows whose time differs from the partner's, whoever is to blame."""
    tolerance, own, rows = columns.rulebook.checking.time_tolerance, columns.submitted, np.arange(len(mate))
    compared = (mate != BLANK) & columns.timed & view.timed[mate]
    agree = compared & view.timed & on_time(columns, view.minute, view.minute, rows, mate)
    # The owner of a wrong clock is judged as submitted.
    differs: Mask = checked & compared & ~on_time(columns, own.minute, view.minute, rows, mate)
    ledger.decide(differs & ((own.minute != view.minute) | ~view.timed), Verdict.WRONG_TIME, Reason.OWN_CLOCK)

    rows = np.flatnonzero(differs & ~agree)
    mates = mate[rows]
    earliest, latest = _windows(columns, view.minute, agree, np.array([rows, mates]), period)
    # Doubled, so that half the tolerance is a whole number.
    low, high = 2 * earliest.max(axis=0) - tolerance, 2 * latest.min(axis=0) + tolerance
    mine, theirs = (
        (low <= 2 * view.minute[side]) & (2 * view.minute[side] <= high) for side in (rows, mates)
    )
    ledger.decide(rows[theirs & ~mine], Verdict.WRONG_TIME, Reason.OWN_TIME)
    ledger.decide(rows[mine == theirs], Verdict.WRONG_TIME, Reason.EITHER_TIME)
    ledger.decide(rows[mine & ~theirs], Verdict.CONFIRMED, Reason.PARTNER_TIME)
    return differs


def _windows(
    columns: Columns, minute: Ints, confirmed: Mask, rows: Ints, period: Period
) -> tuple[Ints, Ints]:
    """When each QSO can have happened: between the nearest confirmed times before and after it in its log."""
    order = columns.as_logged
    anchors = np.append(order[confirmed[order]], BLANK)  # Which is also the one before the first.
    passed = np.empty(len(columns), np.int64)
    passed[order] = np.cumsum(confirmed[order])

    def time_of(anchor: Ints, otherwise: datetime) -> Ints:
        own = (anchor != BLANK) & (columns.log[anchor] == columns.log[rows])
        return np.where(own, minute[anchor], to_minute(otherwise))

    before, after = anchors[passed[rows] - confirmed[rows] - 1], anchors[passed[rows]]
    return time_of(before, period.start), time_of(after, period.end)
