"""The settings that decide how often a station counts, and what a log must show to be ranked."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from scoring.rulebook.values import ANY_CASE, Count, Minutes, Percent, Settings


class Counting(Settings):
    once_per: Annotated[Literal["band", "mode"], ANY_CASE] = "band"
    # Minutes after the contest's start. A station counts again in each stage.
    stage_starts: tuple[Annotated[int, Field(ge=1, le=10_080, strict=True)], ...] = ()
    again_after_minutes: Minutes = 0  # 0: never.
    move_between_bands: bool = False  # A station may be in another place on each band.
    no_log_needs_logs: Count = 0  # A station that sent no log must be in so many, the claimant's included.
    max_wrong_times_percent: Percent = 100
    max_spoilt_percent: Percent = 100
    max_deleted_percent: Percent = 100
    home_over_all_bands: bool = False
    serials_from_one: bool = False
    antenna_arrays: bool = True  # Whether an array is one antenna, in a section that allows only one.

    @field_validator("stage_starts")
    @classmethod
    def _rising(cls, starts: tuple[int, ...]) -> tuple[int, ...]:
        if list(starts) != sorted(set(starts)):
            raise ValueError("give each stage's start once, earliest first")
        return starts
