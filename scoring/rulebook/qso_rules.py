"""The settings that decide whether a QSO counts, and for how much. The defaults are the IARU's."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from scoring.rulebook.checking_rules import Checking as Checking
from scoring.rulebook.values import (
    ANY_CASE,
    BandName,
    Count,
    Factor,
    Minutes,
    ModeName,
    Percent,
    Positive,
    PostcodeArea,
    Settings,
    not_empty,
)

Multiplier = Annotated[Literal["postcodes", "countries", "squares", "home_locators"], ANY_CASE]
Modes = Annotated[tuple[ModeName, ...], AfterValidator(not_empty)]
MULTIPLIER_CODES = {
    "M1": ("postcodes", "countries"),
    "M2": ("squares",),
    "M3": ("postcodes", "countries", "squares"),
    "M4": ("countries", "squares"),
}


class Exchange(Settings):
    serial: bool = True
    report: bool = True
    locator: bool = True
    extra: Annotated[Literal["none", "postcode", "code", "text"], ANY_CASE] = "none"
    extra_from: Annotated[Literal["any", "home"], ANY_CASE] = "any"  # Who sends the code or text.
    locator_length: Literal[4, 6, 10] = 6  # How much of a locator is used for the distance.
    short_locator_bands: tuple[BandName, ...] = ()  # Four characters will do from outside Region 1.
    short_locators: bool = False  # Four characters will do from anybody.
    optional_without_log: bool = False  # A station that sent no log need give only its call and locator.


def _channel_prefix(text: str) -> str:
    if not re.fullmatch("[A-Za-z]{0,2}", text):
        raise ValueError(f"{text!r} is not allowed. It must be up to two letters, such as 'V'")
    return text.upper()


class Channels(Settings):
    prefix: Annotated[str, AfterValidator(_channel_prefix)]
    first: Count
    last: Count
    without: tuple[Count, ...] = ()
    # For logs that give the frequency: that of channel 0, and the spacing.
    zero_khz: Annotated[int, Field(ge=0, le=250_000_000, strict=True)] = 0
    step_khz: Annotated[float, Field(ge=1, le=1000, strict=True)] = 12.5

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last < self.first:
            raise ValueError(f"'last' must be at least 'first': {self.first}")
        return self


class Operating(Settings):
    modes: Modes = ("SSB", "CW", "FM")
    band_modes: dict[BandName, Modes] = {}  # In place of `modes` on these bands.
    own_operators: bool = True  # Whether a QSO with one of the entry's own operators counts.
    shared_station_minutes: Minutes = 0
    mode_change_minutes: Minutes = 0
    relay_minutes: Minutes = 0
    relay_qsos: Positive = 2
    channels: dict[BandName, Channels] = {}

    def modes_on(self, band: str) -> tuple[str, ...]:
        return self.band_modes.get(band, self.modes)


class SixHours(Settings):
    minutes: Annotated[int, Field(ge=1, le=10_080, strict=True)] = 360
    pause_minutes: Minutes = 120  # 0: no pause.
    across_bands: bool = False


class Scoring(Settings):
    rounding: Annotated[Literal["truncate_plus_one", "commenced"], ANY_CASE] = "truncate_plus_one"
    min_km: Annotated[int, Field(ge=1, le=1000, strict=True)] = 1
    same_square_points: Annotated[int, Field(ge=0, le=10_000, strict=True)] = (
        0  # In place of the kilometres. 0: not used.
    )
    mode_factors: dict[ModeName, Factor] = {}
    one_way_percent: Percent = 0  # When only one side saw the code. 0: each side must see it.
    square_bonus: Count = 0
    band_square_bonus: dict[BandName, Count] = {}  # In place of `square_bonus` on these bands.
    multipliers: tuple[Multiplier, ...] = ()
    postcode_repeats: dict[PostcodeArea, Positive] = {}  # Areas that count more than once.
    home_locator_logs: Count = 0  # Stations that must have logged a home station for its locator to count.
    dupe_penalty_percent: Percent = 0

    @field_validator("multipliers", mode="before")
    @classmethod
    def _by_code(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if value.upper() not in MULTIPLIER_CODES:
            codes = ", ".join(MULTIPLIER_CODES)
            raise ValueError(
                f"allowed: {codes}, or a list of postcodes, countries, squares and home_locators"
            )
        return MULTIPLIER_CODES[value.upper()]

    @field_validator("multipliers")
    @classmethod
    def _each_once(cls, kinds: tuple[str, ...]) -> tuple[str, ...]:
        if len(set(kinds)) < len(kinds):
            raise ValueError("name each kind once")
        return kinds

    def bonus_on(self, band: str) -> int:
        return self.band_square_bonus.get(band, self.square_bonus)
