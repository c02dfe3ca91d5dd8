"""The settings that decide who is ranked, in which table, and for which award."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from scoring.entries import LicenceClass
from scoring.rulebook.values import (
    ANY_CASE,
    BandName,
    Count,
    CountryPrefix,
    ModeName,
    Name,
    Positive,
    Settings,
    Text,
)

Origin = Annotated[Literal["any", "home", "foreign"], ANY_CASE]
Watts = Annotated[float, Field(ge=0, strict=True)]


class Section(Settings):
    title: str = ""
    aliases: tuple[Text, ...] = ()
    default: bool = False  # Takes the logs that name no section.
    bands: tuple[BandName, ...] = ()  # Empty: all.
    operators: Annotated[Literal["any", "single", "multi"], ANY_CASE] = "any"
    max_power: Watts = 0  # 0: no limit.
    single_antenna: bool = False
    fixed: bool = False
    six_hours: bool = False
    modes: tuple[ModeName, ...] = ()  # Empty: all that the contest allows.
    receive_only: bool = False
    stations: Origin = "any"
    club_calls: bool = True
    novices: bool = False
    otherwise: tuple[str, ...] = ()  # Those who may not enter this one go to the first of these that is open.
    combine: Annotated[Literal["no", "sum", "scaled"], ANY_CASE] = "no"  # One table over all its bands.
    reference_band: BandName | None = None
    best_of: dict[BandName, tuple[str, ...]] = {}  # Whose best score scales each band; by default its own.

    def on(self, band: str) -> bool:
        return not self.bands or band in self.bands


class Home(Settings):
    """The organiser's own countries, and how many of their stations a log must hold."""

    name: str = ""
    countries: tuple[CountryPrefix, ...] = ()
    qsos_to_give_points: Count = 0
    qsos_to_rank: Count = 0
    qsos_to_borrow: Count = 0
    needed_for_table: bool = False

    @property
    def label(self) -> str:
        return self.name or ", ".join(self.countries)


class Entrants(Settings):
    power_permit_is_check_log: bool = False
    groups: bool = False  # A team may use a different call on each band.
    yellow_cards: Count = 0  # So many disqualify. 0: no cards.
    yellow_card_contests: Positive = 3


class Overall(Settings):
    method: Annotated[Literal["none", "sum", "scaled", "normalised"], ANY_CASE] = "none"
    by: Annotated[Literal["section", "operators", "all"], ANY_CASE] = "section"
    bands: tuple[BandName, ...] = ()  # Empty: all.
    reference_band: BandName | None = None
    leader_points: Positive = 1000
    min_bands: Positive = 1


class Clubs(Settings):
    table: bool = False
    calls_per_station: Count = 0  # 0: no limit.


class Series(Settings):
    position_points: Count = 0  # For first place in a round. 0: the score itself goes to the year table.
    best: Count = 0  # Rounds that count. 0: there is no year table.
    rounds: Count = 0
    best_of_all: Count = 0  # Rounds that count for those who entered all `rounds`.
    min_rounds: Positive = 1


class Award(Settings):
    """Goes to `from_place` to `places` of each table, among the stations that meet its conditions."""

    title: Text
    places: Positive = 1
    from_place: Positive = 1
    tables: tuple[Annotated[Literal["band", "multiband", "overall", "club", "year"], ANY_CASE], ...] = (
        "band",
        "multiband",
        "overall",
    )
    sections: tuple[Name, ...] = ()  # Empty: all.
    min_entries: Count = 0
    max_entries: Count = 0  # 0: no limit.
    stations: Origin = "any"
    max_power: Watts = 0
    single_antenna: bool = False
    single_operator: bool = False
    licence_class: Annotated[LicenceClass, ANY_CASE] | None = None
    youth: bool = False
    all_rounds: bool = False  # Goes to everyone who entered every round of the series, whatever their place.

    @model_validator(mode="after")
    def _can_be_won(self) -> Self:
        if self.from_place > self.places:
            raise ValueError(f"'places' is the last place that wins, so it must be {self.from_place} or more")
        if self.max_entries and self.max_entries < self.min_entries:
            raise ValueError(f"'max_entries' must be 0, or at least 'min_entries': {self.min_entries}")
        return self
