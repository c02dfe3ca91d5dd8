"""The kinds of value that rulebook settings take."""

from collections.abc import Iterable, Iterator, Sized
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from scoring.bands import BAND_NAMES, band_named


class Settings(BaseModel):
    """A table of a rulebook. A setting that we do not know is a mistake, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, allow_inf_nan=False)
    directives: ClassVar[tuple[str, ...]] = ()  # Keys that loading acts on, and takes out.
    formerly: ClassVar[dict[str, Any]] = {}  # What a stored copy means by lacking a setting: see `stored`.


# The settings that list bands or modes, or have them as keys. A * stands for each of several tables.
BAND_SETTINGS = (
    *("band_groups.*", "period.band_hours", "period.sessions.*.bands", "exchange.short_locator_bands"),
    *("operating.band_modes", "operating.channels", "scoring.band_square_bonus"),
    *("sections.*.bands", "sections.*.best_of", "sections.*.band_max_power"),
    *("lists.*.bands", "lists.*.band_max_power", "awards.*.band_max_power"),
    *("overall.bands", "overall.band_weights", "series.band_weights"),
)
MODE_SETTINGS = ("scoring.mode_factors", "sections.*.modes")


def settings_at(settings: Any, paths: Iterable[str], above: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Those of these settings that parsed TOML gives: the full name, the table that holds it, and its key."""
    tables = dict(enumerate(settings, 1)) if isinstance(settings, list) else settings
    for path in paths:
        first, _, rest = path.partition(".")
        for key in [key for key in tables if first in ("*", key)]:
            if rest:
                yield from settings_at(tables[key], [rest], f"{above}{key}.")
            else:
                yield f"{above}{key}", tables, key


def is_set(settings: Any, name: str) -> bool:
    """Whether parsed TOML gives a setting such as `checking.time_tolerance`."""
    for part in name.split("."):
        if not isinstance(settings, dict) or part not in settings:
            return False
        settings = settings[part]
    return True


def _band(value: Any) -> str:
    name = band_named(str(value)) if isinstance(value, str | int | float) else None
    if name is None:
        raise ValueError(f"{value!r} is not a band. Allowed: {', '.join(BAND_NAMES)}")
    return name


def _country(prefix: str) -> str:
    from scoring.countries import countries

    known = [country.prefix for country in countries()]
    if prefix.upper() not in known:
        raise ValueError(f"{prefix!r} is not a country's main prefix. Allowed: {', '.join(sorted(known))}")
    return prefix.upper()


def _postcode_area(area: str) -> str:
    from scoring.exchanges import postcode_areas

    if area.upper() not in postcode_areas():
        raise ValueError(f"{area!r} is not a postcode area. Allowed: {', '.join(sorted(postcode_areas()))}")
    return area.upper()


def not_empty(values: Sized) -> Sized:
    if not values:
        raise ValueError("give at least one")
    return values


def _upper(value: Any) -> Any:
    return value.upper() if isinstance(value, str) else value


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


ANY_CASE = BeforeValidator(_lower)
BandName = Annotated[str, BeforeValidator(_band)]
CountryPrefix = Annotated[str, AfterValidator(_country)]
PostcodeArea = Annotated[str, AfterValidator(_postcode_area)]
ModeName = Annotated[Literal["SSB", "CW", "AM", "FM", "MGM", "SSTV", "ATV"], BeforeValidator(_upper)]
Weekday = Annotated[
    Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"],
    ANY_CASE,
]
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
Count = Annotated[int, Field(ge=0, le=100_000, strict=True)]
Positive = Annotated[int, Field(ge=1, le=100_000, strict=True)]
Factor = Annotated[int, Field(ge=1, le=100, strict=True)]
Percent = Annotated[int, Field(ge=0, le=100, strict=True)]
Minutes = Annotated[int, Field(ge=0, le=10_080, strict=True)]
Text = Annotated[str, Field(min_length=1, max_length=500)]
Name = Annotated[str, Field(min_length=1, max_length=40)]
