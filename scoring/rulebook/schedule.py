"""When a contest runs and when its logs are due."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Any, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from scoring.rulebook.values import WEEKDAYS, Settings, Weekday


@dataclass(frozen=True, slots=True)
class Period:
    """A QSO is inside from `start`, up to but not including `end`."""

    start: datetime
    end: datetime

    def __post_init__(self) -> None:
        if self.end <= self.start:
            raise ValueError(f"The contest must end after it starts, but this one runs {self}.")

    def __str__(self) -> str:
        return f"from {self.start:%Y-%m-%d %H:%M} to {self.end:%Y-%m-%d %H:%M} UTC"


class Schedule(Settings):
    """A contest, or one round of it, starts on the `week`th `weekday` of each of the `months`."""

    months: tuple[
        Annotated[int, Field(ge=1, le=12, strict=True)], ...
    ] = ()  # Empty: the organiser gives the dates.
    weekday: Weekday = "saturday"
    week: Annotated[int, Field(ge=1, le=4, strict=True)] = 1
    start: time = time(0)
    hours: Annotated[float, Field(ge=0, le=24 * 366, strict=True)] = 0  # 0: the organiser gives the end.
    timezone: str = "UTC"

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is not a time zone such as 'UTC' or 'Europe/Ljubljana'") from None
        return name

    @field_validator("start", mode="before")
    @classmethod
    def _time_of_day(cls, value: Any) -> Any:
        """A number would be read as seconds, and an offset would be overridden by `timezone`."""
        found = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(:00)?", str(value))
        if not found:
            raise ValueError(f'{value!r} is not allowed. It must be a time such as "14:00"')
        return time(int(found[1]), int(found[2]))

    @model_validator(mode="after")
    def _dated_rounds_end(self) -> Self:
        if 0 < self.hours < 1 / 60:
            raise ValueError("'hours' must be 0, or a minute at least")
        if self.months and not self.hours:
            raise ValueError("with 'months', give 'hours' too: how long the contest lasts")
        return self

    @property
    def length(self) -> timedelta:
        return timedelta(minutes=round(60 * (self.hours or 24)))

    def on(self, day: date) -> Period:
        """The contest that starts on this day. Without `hours`, it lasts a day."""
        start = datetime.combine(day, self.start, ZoneInfo(self.timezone)).astimezone(UTC)
        return Period(start, start + self.length)

    def end_on(self, day: date) -> datetime:
        """The end of a contest whose last day this is."""
        midnight = datetime.combine(day, time(0), UTC)
        end = midnight.replace(hour=self.start.hour, minute=self.start.minute) + self.length
        return self.on(day - timedelta(days=(end - timedelta(minutes=1) - midnight).days)).end

    def rounds(self, year: int) -> list[Period]:
        """Empty where the organiser gives the dates."""
        eves = (date(year, month, 1) - timedelta(days=1) for month in sorted(set(self.months)))
        return [self.on(_weekday_after(eve, self.weekday, self.week)) for eve in eves]


class Deadline(Settings):
    """So many `days` after the contest's last day, or the `week`th `weekday` after it; at 23:59:59 UTC."""

    days: Annotated[int, Field(ge=0, le=366, strict=True)] | None = None
    weekday: Weekday | None = None
    week: Annotated[int, Field(ge=1, le=52, strict=True)] = 1

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.days is None) == (self.weekday is None):
            raise ValueError("give either 'days', or 'weekday' with 'week'")
        return self

    def after(self, period: Period) -> datetime:
        last_day = (period.end - timedelta(seconds=1)).astimezone(UTC).date()
        if self.weekday:
            day = _weekday_after(last_day, self.weekday, self.week)
        else:
            day = last_day + timedelta(days=self.days or 0)
        return datetime.combine(day, time(23, 59, 59), UTC)


class Deadlines(Settings):
    logs: Deadline = Field(default_factory=lambda: Deadline(days=7))
    manager_uploads: Deadline | None = None
    preliminary: Deadline | None = None
    validation: Deadline | None = None
    final: Deadline | None = None
    complaint_days: Annotated[int, Field(ge=0, le=366, strict=True)] = 14  # From a preliminary publication.


def _weekday_after(day: date, weekday: str, nth: int) -> date:
    return day + timedelta(days=(WEEKDAYS.index(weekday) - day.weekday() - 1) % 7 + 1, weeks=nth - 1)
