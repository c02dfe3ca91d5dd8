"""When logs and results are due."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Self

from pydantic import Field, model_validator

from scoring.rulebook.period import Period
from scoring.rulebook.values import WEEKDAYS, Settings, Weekday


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
