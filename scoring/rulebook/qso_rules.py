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

# What can be collected. With `home_` in front, only from home stations.
Multiplier = Annotated[
    Literal[
        "postcodes",
        "countries",
        "squares",
        "home_squares",
        "locators",
        "home_locators",
        "prefixes",
        "home_prefixes",
        "exchanges",
    ],
    ANY_CASE,
]
# Which of an entrant's logs are taken together. From the narrowest to the widest.
Scope = Annotated[Literal["band", "group", "contest"], ANY_CASE]
SCOPES = ("band", "group", "contest")
Partner = Annotated[Literal["home", "foreign", "both_foreign", "own_country", "other_country"], ANY_CASE]
Points = Annotated[int, Field(ge=0, le=10_000, strict=True)]
Modes = Annotated[tuple[ModeName, ...], AfterValidator(not_empty)]
MULTIPLIER_CODES = {
    "M1": ("postcodes", "countries"),
    "M2": ("squares",),
    "M3": ("postcodes", "countries", "squares"),
    "M4": ("countries", "squares"),
}


def _extra_value(text: str) -> str:
    if not re.fullmatch("[!-~]{1,8}", text):
        raise ValueError(f"{text!r} is not allowed. It must be up to 8 Latin letters or digits")
    return text.upper()


class Exchange(Settings):
    serial: bool = True
    report: bool = True
    locator: bool = True
    extra: Annotated[Literal["none", "postcode", "code", "text"], ANY_CASE] = "none"
    extra_from: Annotated[Literal["any", "home"], ANY_CASE] = "any"  # Who sends the code or text.
    extra_values: tuple[
        Annotated[str, AfterValidator(_extra_value)], ...
    ] = ()  # Those that can be collected.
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
    points_by: Annotated[Literal["km", "qso", "ring"], ANY_CASE] = "km"
    rounding: Annotated[Literal["truncate_plus_one", "commenced"], ANY_CASE] = "truncate_plus_one"
    min_km: Annotated[int, Field(ge=1, le=1000, strict=True)] = 1
    max_km: Count = 0  # 0: no limit.
    km_steps: tuple[tuple[Count, Points], ...] = ()  # From so many kilometres on, so many points.
    # These stand in for the kilometres, the QSO's one point, or the first ring. 0: not used.
    same_square_points: Points = 0
    same_locator_points: Points = 0
    mode_factors: dict[ModeName, Factor] = {}
    partner_factors: dict[Partner, Annotated[int, Field(ge=0, le=100, strict=True)]] = {}
    one_way_percent: Percent = 0  # When only one side saw the code. 0: each side must see it.
    square_bonus: Count = 0
    band_square_bonus: dict[BandName, Count] = {}  # In place of `square_bonus` on these bands.
    bonuses: dict[Multiplier, Positive] = {}  # For each one worked.
    bonus_once_per: Scope = "band"
    multipliers: tuple[Multiplier, ...] = ()
    multipliers_once_per: Scope = "band"
    multiply_over: Scope = "band"  # A band's points are multiplied by the multipliers of all these bands.
    own_square: Annotated[Literal["if_worked", "always", "never"], ANY_CASE] = "if_worked"
    postcode_repeats: dict[PostcodeArea, Positive] = {}  # Areas that count more than once.
    home_locator_logs: Count = 0  # Stations that must have logged a home station for its locator to count.
    dupe_penalty_percent: Percent = 0
    dupe_penalty_times: Percent = 0  # So many times the duplicate's own points.

    @field_validator("multipliers", mode="before")
    @classmethod
    def _by_code(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        if value.upper() not in MULTIPLIER_CODES:
            codes = ", ".join(MULTIPLIER_CODES)
            raise ValueError(f'allowed: {codes}, or a list such as ["squares", "prefixes"]')
        return MULTIPLIER_CODES[value.upper()]

    @field_validator("multipliers")
    @classmethod
    def _each_once(cls, kinds: tuple[str, ...]) -> tuple[str, ...]:
        if len(set(kinds)) < len(kinds):
            raise ValueError("name each kind once")
        return kinds

    @field_validator("km_steps")
    @classmethod
    def _rising(cls, steps: tuple[tuple[int, int], ...]) -> tuple[tuple[int, int], ...]:
        starts = [km for km, _ in steps]
        if steps and (starts[0] or starts != sorted(set(starts))):
            raise ValueError("start from 0 km and go up, such as [[0, 1], [50, 2], [100, 3]]")
        return steps

    def bonus_on(self, band: str) -> int:
        """For each large square."""
        return self.band_square_bonus.get(band, self.square_bonus or self.bonuses.get("squares", 0))

    def bonuses_on(self, band: str) -> dict[str, int]:
        """For each one worked, by kind."""
        each = {str(kind): points for kind, points in self.bonuses.items()} | {"squares": self.bonus_on(band)}
        return {kind: points for kind, points in each.items() if points}

    @property
    def collected(self) -> frozenset[str]:
        """The kinds that are multipliers, or earn a bonus on some band."""
        squares = self.square_bonus or any(self.band_square_bonus.values())
        return frozenset((*self.multipliers, *self.bonuses, *["squares"] * bool(squares)))

    @property
    def multiplied_over(self) -> str:
        """A multiplier that counts once for several bands multiplies them all."""
        return max(self.multiply_over, self.multipliers_once_per, key=SCOPES.index)
