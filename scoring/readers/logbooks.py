"""Which QSOs of a file belong to a contest. People send a station's whole logbook, as WSJT-X keeps it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from scoring.findings import Finding, Severity
from scoring.log import BLANK
from scoring.messages import _, ngettext
from scoring.readers.fields import MINUTES_A_DAY

Hours = tuple[int, int]
"""A contest's first minute, and the one after its last."""
Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]

_MARGIN = 10  # Minutes. The partner of a QSO so near the contest may have logged it inside.
_LONGEST_CONTEST = 3 * MINUTES_A_DAY
_WRONG_DAYS = 2  # So many dates can be slips of one contest's log.


def is_inside(starts: Numbers, ends: Numbers, hours: Hours) -> Mask:
    inside: Mask = (starts != BLANK) & (ends >= hours[0] - _MARGIN) & (starts < hours[1] + _MARGIN)
    return inside


def others(starts: Numbers, ends: Numbers, numbers: Sequence[object], hours: Hours, *, typed: bool) -> Mask:
    """The QSOs that have nothing to do with the contest. None of them, if this is one contest's log.

    A QSO with a wrong date or clock must stay, since it confirms a partner. It shows by its place in the
    contest's numbering: `numbers` has each QSO's band and sent serial, or None. In the `typed` formats,
    which are made for one contest, a date or two may be wrong even without that.
    """
    dated, inside = starts != BLANK, is_inside(starts, ends, hours)
    outside: Mask = dated & ~inside
    if not outside.any():
        return outside
    if np.ptp(starts[dated]) < max(hours[1] - hours[0], 0 if inside.any() else _LONGEST_CONTEST):
        return np.zeros_like(outside)  # All of it may have the wrong clock, or be for another contest.
    used = {numbers[row] for row in np.flatnonzero(inside).tolist()}
    days = starts // MINUTES_A_DAY
    numbered = outside & np.array([number is not None and number not in used for number in numbers])
    repeated = outside & ~numbered & np.array([number is not None for number in numbers])
    slips: Mask = (outside if typed else numbered) & ~np.isin(days, _mostly(days, repeated, outside))
    if len(np.unique(days[slips])) > _WRONG_DAYS + typed:
        slips[:] = False
    return outside & ~slips


def _mostly(days: Numbers, some: Mask, among: Mask) -> Numbers:
    """The days on which `some` are several, and most: another contest, with a numbering of its own."""
    found, counts = np.unique(days[some], return_counts=True)
    totals = np.bincount(np.searchsorted(found, days[among & np.isin(days, found)]), minlength=len(found))
    return found[(counts > 1) & (2 * counts > totals)]


def busiest(starts: Numbers) -> Hours | None:
    """For a file that spans more than any contest, the likeliest one: its busiest days, the latest first."""
    minutes = np.sort(starts[starts != BLANK])
    if not len(minutes) or minutes[-1] - minutes[0] <= _LONGEST_CONTEST:
        return None
    held = np.searchsorted(minutes, minutes + 2 * MINUTES_A_DAY) - np.arange(len(minutes))
    first = int(minutes[np.flatnonzero(held == held.max())[-1]])
    return first, first + 2 * MINUTES_A_DAY


def left_out(count: int) -> Finding:
    message = ngettext(
        "This file is a logbook. {count} QSO is not from this contest, and will not be used or published.",
        "This file is a logbook. {count} QSOs are not from this contest, and will not be used or published.",
        count=count,
    )
    return Finding("logbook", Severity.NOTE, None, message)


def none_inside(count: int) -> Finding:
    message = ngettext(
        "This file is a logbook with {count} QSO, but no QSO is from this contest. "
        "Check that you chose the right file and contest.",
        "This file is a logbook with {count} QSOs, but no QSO is from this contest. "
        "Check that you chose the right file and contest.",
        count=count,
    )
    return Finding("wrong_contest", Severity.ERROR, None, message)


UNCUT = Finding(
    "logbook",
    Severity.NOTE,
    None,
    _(
        "This file looks like a logbook. Only the QSOs of the contest are used. "
        "Your call and locator are taken from those QSOs."
    ),
)
