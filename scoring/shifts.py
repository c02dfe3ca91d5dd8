"""A log on the wrong day or in local time, as far as the log and the contest's hours alone can show it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from scoring.findings import Finding, Severity
from scoring.locators import centre, is_locator
from scoring.log import BLANK, Log, to_minute
from scoring.messages import _, joined, ngettext
from scoring.rulebook import Period
from scoring.terms import moved_by

DAY, HOUR = 24 * 60, 60
_LATE = 10  # Minutes. A QSO this near the contest was made early or late, and shows nothing of the clock.
_STRAYS = 20  # One QSO in so many may stay outside, with a slip of its own.
_MOST_OFFERS = 3


@dataclass(frozen=True, slots=True)
class Shift:
    minutes: int  # To add.
    lines: tuple[int, ...] = ()  # Of the QSOs to move. Empty: all.

    @property
    def key(self) -> str:
        """Names it in a form. Only a shift that `shifts_for` offers may be applied."""
        return f"{self.minutes:+}{'p' if self.lines else ''}"

    @property
    def amount(self) -> str:
        return moved_by(self.minutes // HOUR)

    def applied(self, log: Log) -> Log:
        records = log.records.copy()
        moved = (records["minute"] != BLANK) & (not self.lines or np.isin(records["line"], self.lines))
        records["minute"][moved] += self.minutes
        return replace(log, records=records)

    @property
    def remark(self) -> str:
        """For the file in which it was applied. The EDI reader knows these words, so they never change."""
        which = f"{len(self.lines)} of the QSOs" if self.lines else "all QSOs"
        hours = abs(self.minutes) // HOUR
        size = "one day" if hours == 24 else "one hour" if hours == 1 else f"{hours} hours"
        return (
            f"At the sender's wish, {which} were moved {size} {'later' if self.minutes > 0 else 'earlier'}."
        )


def shifts_for(log: Log, period: Period) -> list[Shift]:
    """Each that would bring the QSOs into the contest, the likeliest first."""
    records = log.records[(log.records["minute"] != BLANK) & (log.records["unclaimed"] == 0)]
    minutes = records["minute"].astype(np.int64)
    start, end = to_minute(period.start), to_minute(period.end)

    def outside(times: NDArray[np.int64], margin: int) -> NDArray[np.bool_]:
        found: NDArray[np.bool_] = (times + records["duration"] < start - margin) | (times >= end + margin)
        return found

    wrong = outside(minutes, _LATE)
    if not wrong.any():
        return []
    spare = min(len(minutes) // _STRAYS, (int(wrong.sum()) - 1) // 2)
    found = [Shift(days) for days in (DAY, -DAY) if outside(minutes + days, 1).sum() <= spare]
    for days in () if found or wrong.all() else (DAY, -DAY):
        # The date did not change at midnight, or did too soon. Then moving them mends the log's order too.
        moved = minutes + days * outside(minutes, 0) * ~outside(minutes + days, 0)
        if outside(moved, _LATE).sum() <= spare and _disorder(moved) < _disorder(minutes):
            found.append(Shift(days, tuple(records["line"][moved != minutes].tolist())))
    if wrong.sum() > 1 or wrong.all():
        clocks = (hours * HOUR for hours in _clock_errors(log.locator))
        found += [Shift(error) for error in clocks if outside(minutes + error, 1).sum() <= spare]
    return found[:_MOST_OFFERS]


def contest_hours(period: Period) -> str:
    return _("The contest was from {start} to {end} UTC.", start=period.start, end=period.end)


def finding_on(shift: Shift, period: Period) -> Finding:
    if abs(shift.minutes) < DAY:
        code, cause = "local_time", _("The times look like local time. They must be UTC.")
    elif shift.lines:
        code, cause = "wrong_day", _("Some QSOs seem to have the wrong date.")
    else:
        code, cause = "wrong_day", _("The date seems wrong.")
    if shift.lines:
        cure = ngettext(
            "With this change, {count} more QSO is inside the contest: {change}.",
            "With this change, {count} more QSOs are inside the contest: {change}.",
            count=len(shift.lines),
        )
    else:
        # Translators: {change} is, for example, "2 hours earlier".
        cure = _("With this change, the QSOs are inside the contest: {change}.")
    message = joined(cause, contest_hours(period), cure.filled(change=shift.amount))
    return Finding(code, Severity.WARNING, shift.lines[0] if shift.lines else None, message)


def _disorder(minutes: NDArray[np.int64]) -> int:
    """The minutes by which the log goes against its own direction, which may be newest first."""
    steps = np.diff(minutes)
    forward = 1 if np.sign(steps).sum() >= 0 else -1
    return int(np.abs(steps[steps * forward < 0]).sum())


def _clock_errors(locator: str) -> Iterator[int]:
    """Hours to add. Clocks run up to two hours ahead of the sun, and people also convert the wrong way."""
    solar = round(centre(locator)[1] / 15) if is_locator(locator) else 1
    zones = [solar + 1, solar, solar + 2, solar - 1]
    yield from filter(None, dict.fromkeys([*(-zone for zone in zones), *zones[:2]]))
