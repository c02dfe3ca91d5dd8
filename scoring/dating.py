"""Which weekend a pile of logs is from."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.log import BLANK, Log, from_minute, to_minute
from scoring.rulebook import Period, Rulebook
from scoring.rulebook.schedule import Schedule
from scoring.rulebook.values import WEEKDAYS

_DAY = timedelta(days=1)
_NEAR = timedelta(hours=36)


def period_for(
    rulebook: Rulebook, logs: Iterable[Log], start: date | None = None, end: date | None = None
) -> Period:
    """A `datetime` stands as given and a `date` takes the rulebook's hours. The logs decide the rest."""
    schedule = rulebook.period
    if schedule.sessions:
        logs = list(logs)
        schedule = _session(rulebook, logs, start or end)
    first = start if isinstance(start, datetime) or start is None else schedule.on(start).start
    last = end if isinstance(end, datetime) or end is None else schedule.end_on(end)
    if first and last:
        return Period(first, last)
    if schedule.hours and first:
        return Period(first, first + schedule.length)
    if schedule.hours and last:
        return Period(last - schedule.length, last)
    minutes = dated_minutes(logs)
    if not len(minutes):
        raise ValueError("No log has a dated QSO, so give the contest's start and end.")
    found = _scheduled(schedule, minutes) if schedule.hours else _busy_days(schedule, minutes)
    if first:
        return Period(first, found.end if found.end > first else first + _DAY)
    if last:
        return Period(found.start if found.start < last else last - _DAY, last)
    return found


def _session(rulebook: Rulebook, logs: list[Log], given: date | None) -> Schedule:
    """The one for the day given, or else the busiest, and for the commonest band."""
    days = [given] if given else [day for day, _ in _per_day(dated_minutes(logs)).most_common(1)]
    day = date.fromordinal(days[0].toordinal()) if days else date(2000, 1, 1)
    bands = Counter(sorted(log.band for log in logs if log.band in rulebook.bands)).most_common(1)
    return rulebook.period.fitting(day, [band for band, _ in bands] or rulebook.bands)


def dated_minutes(logs: Iterable[Log]) -> NDArray[np.int32]:
    """The times of the QSOs that have one, earliest first."""
    minutes = np.concatenate([np.empty(0, np.int32), *(log.records["minute"] for log in logs)])
    return np.sort(minutes[minutes != BLANK])


def near(period: Period, minutes: NDArray[np.signedinteger[Any]]) -> NDArray[np.bool_]:
    """Whether these times could be the contest's, in a log with a wrong day or clock."""
    return (minutes >= to_minute(period.start - _NEAR)) & (minutes < to_minute(period.end + _NEAR))


def qsos_within(log: Log, period: Period) -> int:
    minutes = log.records["minute"]
    return int(np.count_nonzero((minutes >= to_minute(period.start)) & (minutes < to_minute(period.end))))


def _per_day(minutes: NDArray[np.int32]) -> Counter[date]:
    days, counts = np.unique(minutes // 1440, return_counts=True)
    return Counter(
        {from_minute(day * 1440).date(): int(count) for day, count in zip(days, counts, strict=True)}
    )


def _scheduled(schedule: Schedule, minutes: NDArray[np.int32]) -> Period:
    """The day that holds most QSOs, unless a day that the rulebook names holds a fair share of them."""

    def held(day: date) -> int:
        period = schedule.on(day)
        return int(np.diff(np.searchsorted(minutes, [to_minute(period.start), to_minute(period.end)]))[0])

    busy = [day for day, _ in _per_day(minutes).most_common(8)]
    days = sorted({day - back * _DAY for day in busy for back in range(schedule.length.days + 2)})
    named = [day for day in days if day in schedule.days(day.year)]
    same_weekday = [day for day in days if schedule.months and WEEKDAYS[day.weekday()] == schedule.weekday]
    most = max(map(held, days))
    fair = [day for group in (named, same_weekday, days) for day in sorted(group, key=held, reverse=True)]
    return schedule.on(next(day for day in fair if 4 * held(day) >= most))


def _busy_days(schedule: Schedule, minutes: NDArray[np.int32]) -> Period:
    """The busiest day and the days around it, as long as they hold more than stray QSOs."""
    counts = _per_day(minutes)
    first, most = counts.most_common(1)[0]
    last = first
    while 20 * counts[first - _DAY] >= most:
        first -= _DAY
    while 20 * counts[last + _DAY] >= most:
        last += _DAY
    return Period(schedule.on(first).start, schedule.on(last).end)
