"""The time that a contest takes."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple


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


class Round(NamedTuple):
    period: Period
    bands: tuple[str, ...]  # Empty: all of the rulebook's.
