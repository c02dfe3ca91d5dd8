"""The settings that decide who is ranked, in which table, and for which award."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from scoring.entries import LicenceClass
from scoring.messages import named
from scoring.rulebook.values import (
    ANY_CASE,
    BandName,
    Count,
    CountryPrefix,
    Factor,
    ModeName,
    Name,
    Percent,
    Positive,
    Settings,
    Text,
)

Origin = Annotated[Literal["any", "home", "foreign"], ANY_CASE]
Watts = Annotated[float, Field(ge=0, strict=True)]


class PowerLimit(Settings):
    max_power: Watts = 0  # 0: no limit.
    band_max_power: dict[BandName, Watts] = {}  # In place of `max_power` on these bands.

    def power_on(self, band: str) -> float:
        return self.band_max_power.get(band, self.max_power)

    def allows_power(self, band: str, power: float | None) -> bool:
        """A log that gives no power is within no limit."""
        return not self.power_on(band) or 0 < (power or 0) <= self.power_on(band)


class Section(PowerLimit):
    title: str = ""
    aliases: tuple[Text, ...] = ()
    default: bool = False  # Takes the logs that name no section.
    bands: tuple[BandName, ...] = ()  # Empty: all.
    operators: Annotated[Literal["any", "single", "multi"], ANY_CASE] = "any"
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
        return named(self.name) or ", ".join(self.countries)


class Entrants(Settings):
    formerly = {"ignore_extra_words": False, "one_section_per_group": False}

    power_permit_is_check_log: bool = False
    foreign_is_check_log: bool = False
    sections_by_power: bool = False  # The log's power chooses among sections that differ only in that.
    section_from_file_name: bool = False  # Where the log names none.
    ignore_extra_words: bool = True  # In the section that a log names.
    one_section_per_group: bool = True  # An entrant has one row for a group of bands.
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
    band_weights: dict[BandName, Factor] = {}


class Clubs(Settings):
    table: bool = False
    calls_per_station: Count = 0  # 0: no limit.
    team_size: Percent = 0  # A club's stations fill teams of so many, by score. 0: no teams.
    team_points: Count = 0  # For the best in each position of the teams. 0: the scores themselves add up.


class Series(Settings):
    """Without one of the three kinds of points, the score itself goes to the year table."""

    position_points: Count = 0  # For the first, falling evenly to a share of it for the last.
    place_points: tuple[Count, ...] = ()
    place_step: Count = 0  # Each place after those listed gets so many fewer. 0: they get nothing.
    leader_points: Count = 0  # For the best score, and for the others in proportion.
    band_weights: dict[BandName, Factor] = {}
    times_entries: bool = False  # Multiplied by the band's entries, in all sections.
    by: Annotated[Literal["table", "band", "section", "all"], ANY_CASE] = "table"
    best: Count = 0  # Rounds that count. 0: all.
    rounds: Count = 0
    best_of_all: Count = 0  # Rounds that count for those who entered all `rounds`.
    min_rounds: Positive = 1

    @property
    def by_place(self) -> bool:
        """Whether each round's tables show session points."""
        return bool(self.position_points or self.place_points)

    @property
    def gives_points(self) -> bool:
        """Whether a round brings something other than its score."""
        return bool(self.by_place or self.leader_points or self.band_weights or self.times_entries)


class Conditions(PowerLimit):
    """What a station must be, by its log and its declarations."""

    sections: tuple[Name, ...] = ()  # Empty: all.
    stations: Origin = "any"
    single_antenna: bool = False
    single_operator: bool = False
    licence_class: Annotated[LicenceClass, ANY_CASE] | None = None
    youth: bool = False


class Listing(Conditions):
    """Beside each section's table, one of just those who meet the conditions."""

    title: str = ""
    bands: tuple[BandName, ...] = ()  # Empty: all.


class Award(Conditions):
    """Goes to `from_place` to `places` of each table, among the stations that meet its conditions."""

    title: Text
    places: Positive = 1
    from_place: Positive = 1
    tables: tuple[
        Annotated[
            Literal["band", "multiband", "list", "overall", "club", "year", "year_list", "year_club"],
            ANY_CASE,
        ],
        ...,
    ] = ("band", "multiband", "overall")
    min_entries: Count = 0
    max_entries: Count = 0  # 0: no limit.
    all_rounds: bool = False  # Goes to everyone who entered every round of the series, whatever their place.

    @model_validator(mode="after")
    def _can_be_won(self) -> Self:
        if self.from_place > self.places:
            raise ValueError(f"'places' is the last place that wins, so it must be {self.from_place} or more")
        if self.max_entries and self.max_entries < self.min_entries:
            raise ValueError(f"'max_entries' must be 0, or at least 'min_entries': {self.min_entries}")
        return self
