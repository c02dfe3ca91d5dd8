"""When a contest runs."""

import re
from calendar import monthrange
from collections import defaultdict
from collections.abc import Collection
from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Any, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from scoring.rulebook.deadlines import Deadline as Deadline
from scoring.rulebook.deadlines import Deadlines as Deadlines
from scoring.rulebook.period import Period as Period
from scoring.rulebook.period import Round as Round
from scoring.rulebook.values import WEEKDAYS, BandName, Settings, Weekday

LAST = -1
"""As a `week`: the month's last such day."""
_DAYS_AFTER_SATURDAY = {"friday": -1, "saturday": 0, "sunday": 1}


def _time_of_day(value: Any) -> time:
    """A number would be read as seconds, and an offset would be overridden by `timezone`."""
    found = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(:00)?", str(value))
    if not found:
        raise ValueError(f'{value!r} is not allowed. It must be a time such as "14:00"')
    return time(int(found[1]), int(found[2]))


def _week(week: int) -> int:
    if not week:
        raise ValueError(f"0 is not allowed. It must be 1 to 5, or {LAST} for the last")
    return week


TimeOfDay = Annotated[time, BeforeValidator(_time_of_day)]
Months = tuple[Annotated[int, Field(ge=1, le=12, strict=True)], ...]
Week = Annotated[int, Field(ge=LAST, le=5, strict=True), AfterValidator(_week)]
DayOfMonth = Annotated[int, Field(ge=0, le=31, strict=True)]
Hours = Annotated[float, Field(ge=0.02, le=24 * 366, strict=True)]


class Session(Settings):
    """Rounds with their own bands, days or hours. What is left out is as in `[period]`."""

    bands: tuple[BandName, ...] = ()  # Empty: all.
    months: Months = ()
    weekday: Weekday | None = None
    week: Week | None = None
    full_weekend: bool | None = None
    day: DayOfMonth | None = None
    start: TimeOfDay | None = None
    hours: Hours | None = None


class BandHours(Settings):
    """The part of one contest in which a band is used."""

    weekday: Weekday | None = None  # None: the first day on which these hours are in the contest.
    start: TimeOfDay
    hours: Hours


class Schedule(Settings):
    """A contest, or one round of it, starts on the `week`th `weekday` of each of the `months`."""

    months: Months = ()  # Empty: the organiser gives the dates, unless there are `sessions`.
    weekday: Weekday = "saturday"
    week: Week = 1
    full_weekend: bool = False  # `week` counts the weekends that lie wholly in the month.
    day: DayOfMonth = 0  # In place of `week` and `weekday`.
    start: TimeOfDay = time(0)
    hours: Annotated[float, Field(ge=0, le=24 * 366, strict=True)] = 0  # 0: the organiser gives the end.
    timezone: str = "UTC"
    closing_minute: bool = False  # Whether a QSO logged at the very time of the end counts.
    sessions: tuple[Session, ...] = ()
    band_hours: dict[BandName, BandHours] = {}

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is not a time zone such as 'UTC' or 'Europe/Ljubljana'") from None
        return name

    @model_validator(mode="after")
    def _can_be_held(self) -> Self:
        if 0 < self.hours < 1 / 60:
            raise ValueError("'hours' must be 0, or a minute at least")
        for plain, bands in self.parts():
            if plain.months and not plain.hours:
                given = "sessions" if self.sessions else "months"
                raise ValueError(f"with '{given}', give 'hours' too: how long the contest lasts")
            if plain.full_weekend and plain.weekday not in _DAYS_AFTER_SATURDAY:
                raise ValueError("with 'full_weekend', 'weekday' must be 'friday', 'saturday' or 'sunday'")
            plain._check_band_hours(bands)
        return self

    def _check_band_hours(self, bands: Collection[str]) -> None:
        if not (self.months and self.band_hours) or self.day:
            return
        period = self.on(date(2024, 1, 1 + WEEKDAYS.index(self.weekday)))  # That year began on a Monday.
        for band, hours in self.band_hours.items():
            own = self._window(hours, period)
            if (not bands or band in bands) and not (
                own and period.start <= own.start < own.end <= period.end
            ):
                raise ValueError(
                    f"the 'band_hours' of {band} must lie within the contest, which starts on "
                    f"{self.weekday} at {self.start:%H:%M} and lasts {self.hours:g} hours"
                )

    @property
    def length(self) -> timedelta:
        return _lasting(self.hours or 24)

    def parts(self) -> list[tuple[Self, tuple[str, ...]]]:
        """Each session as a schedule of its own, with its bands. Without sessions, this one."""
        parts = []
        for session in self.sessions:
            own = session.model_dump(exclude={"bands"}, exclude_none=True)
            own |= {"months": session.months or self.months or tuple(range(1, 13)), "sessions": ()}
            parts.append((self.model_copy(update=own), session.bands))
        return parts or [(self, ())]

    def fitting(self, day: date, bands: Collection[str] = ()) -> Self:
        """The session whose hours suit a round on this day and these bands, even one off the calendar."""

        def fit(part: tuple[Self, tuple[str, ...]]) -> tuple[bool, ...]:
            plain, own = part
            on_band = not (own and bands) or not set(own).isdisjoint(bands)
            return on_band, day in plain.days(day.year), day.month in plain.months

        return max(self.parts(), key=fit)[0] if self.sessions else self

    def on(self, day: date, bands: Collection[str] = ()) -> Period:
        """The contest that starts on this day. Without `hours`, it lasts a day."""
        plain = self.fitting(day, bands)
        start = self._in_utc(day, plain.start)
        return Period(start, start + plain.length)

    def end_on(self, day: date) -> datetime:
        """The end of a contest whose last day this is."""
        plain = self.fitting(day)
        midnight = datetime.combine(day, time(0), UTC)
        end = midnight.replace(hour=plain.start.hour, minute=plain.start.minute) + plain.length
        return plain.on(day - timedelta(days=(end - timedelta(minutes=1) - midnight).days)).end

    def days(self, year: int) -> list[date]:
        """The local days on which rounds start, but for those of `sessions`. A month may lack its day."""
        return [day for month in sorted(set(self.months)) for day in self._day_in(year, month)]

    def _day_in(self, year: int, month: int) -> list[date]:
        days = [date(year, month, day + 1) for day in range(monthrange(year, month)[1])]
        if self.day:
            return days[self.day - 1 : self.day]
        if self.full_weekend:
            shift = timedelta(days=_DAYS_AFTER_SATURDAY[self.weekday])
            days = [day + shift for day in days[:-1] if WEEKDAYS[day.weekday()] == "saturday"]
        days = [day for day in days if WEEKDAYS[day.weekday()] == self.weekday]
        return days[-1:] if self.week == LAST else days[self.week - 1 : self.week]

    def rounds(self, year: int) -> list[Period]:
        """Empty where the organiser gives the dates."""
        periods = {plain.on(day) for plain, _ in self.parts() for day in plain.days(year)}
        return sorted(periods, key=_in_order)

    def calendar(self, year: int, bands: Collection[str]) -> list[Round]:
        """The rounds that have any of these bands. Sessions with the same hours are one round."""
        held: dict[Period, set[str]] = defaultdict(set)
        for plain, own in self.parts():
            for day in plain.days(year):
                held[plain.on(day)].update(own or bands)
        rounds = [
            Round(period, tuple(band for band in bands if band in held[period]))
            for period in sorted(held, key=_in_order)
        ]
        return [Round(period, () if len(own) == len(bands) else own) for period, own in rounds if own]

    def for_band(self, band: str, period: Period) -> Period:
        """When a QSO on this band counts. Hours that an organiser's own dates leave out are not applied."""
        if band in self.band_hours and (own := self._window(self.band_hours[band], period)):
            period = Period(max(own.start, period.start), min(own.end, period.end))
        return Period(period.start, period.end + timedelta(minutes=1)) if self.closing_minute else period

    def _window(self, hours: BandHours, period: Period) -> Period | None:
        """The first time that these hours overlap the period."""
        first = period.start.astimezone(ZoneInfo(self.timezone)).date()
        for day in (first + timedelta(days=later) for later in range(8)):
            start = self._in_utc(day, hours.start)
            end = start + _lasting(hours.hours)
            if hours.weekday in (None, WEEKDAYS[day.weekday()]) and start < period.end and period.start < end:
                return Period(start, end)
        return None

    def _in_utc(self, day: date, start: time) -> datetime:
        return datetime.combine(day, start, ZoneInfo(self.timezone)).astimezone(UTC)


def _lasting(hours: float) -> timedelta:
    return timedelta(minutes=round(60 * hours))


def _in_order(period: Period) -> tuple[datetime, datetime]:
    return period.start, period.end
