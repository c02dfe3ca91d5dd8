"""A contest's time in steps, for a chart's bars and a map's replay."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from math import ceil
from typing import Self

from django.utils.translation import get_language

from contests.common.dates import day
from scoring.log import from_minute, to_minute
from scoring.rulebook import Period

_MOST = 48


@dataclass(frozen=True, slots=True)
class Steps:
    """A step is an hour, or several in a long contest."""

    hours: range  # Where each begins, in hours since 1970.

    @classmethod
    def over(cls, period: Period) -> Self:
        first, last = to_minute(period.start) // 60, (to_minute(period.end) - 1) // 60
        return cls(range(first, last + 1, ceil((last - first + 1) / _MOST)))

    def of(self, time: datetime | None) -> int:
        """A time outside the contest is in the nearest step."""
        hour = int(time.timestamp() // 3600) if time else self.hours.start
        return (min(max(hour, self.hours.start), self.hours[-1]) - self.hours.start) // self.hours.step

    @property
    def names(self) -> list[str]:
        return self._written("j M, H:i")

    @property
    def short_names(self) -> list[str]:
        return self._written("H" if self.hours.step < 4 else "j M")

    def _written(self, pattern: str) -> list[str]:
        return list(_in_words(self.hours, pattern, get_language()))


@lru_cache(maxsize=256)
def _in_words(hours: range, pattern: str, _language: str) -> tuple[str, ...]:
    return tuple(day(from_minute(hour * 60), pattern) for hour in hours)
