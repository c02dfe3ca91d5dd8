"""What a rulebook holds: each setting valid by itself, before they are checked against each other."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, field_validator

from scoring.bands import BAND_INDEX, band_named
from scoring.rulebook.checking_rules import Checking
from scoring.rulebook.counting_rules import Counting
from scoring.rulebook.deadlines import Deadlines
from scoring.rulebook.period import Round
from scoring.rulebook.qso_rules import Exchange, Operating, Scoring, SixHours
from scoring.rulebook.schedule import Schedule
from scoring.rulebook.table_rules import (
    Award,
    Clubs,
    Conditions,
    Entrants,
    Home,
    Listing,
    Overall,
    Section,
    Series,
)
from scoring.rulebook.values import BandName, Factor, Name, Settings, Text, not_empty


class Contents(Settings):
    directives = ("extends", "without")

    title: Text
    source: str = ""  # The text that it follows.
    declaration: tuple[Text, ...] = (
        "I have read the rules of this contest and kept to them and to my licence.",
        "My log may be published, without my personal data.",
        "I accept the organiser's decisions as final.",
    )
    readings: dict[Name, Text] = {}  # How we read the text where it is unclear, by the setting concerned.
    left_to_people: tuple[Text, ...] = ()  # Clauses that no log can show.
    bands: Annotated[dict[BandName, Factor], AfterValidator(not_empty)]  # What multiplies a QSO's points.
    band_groups: dict[Name, tuple[BandName, ...]] = {}  # Ranked as one band.
    period: Schedule = Field(default_factory=Schedule)
    deadlines: Deadlines = Field(default_factory=Deadlines)
    exchange: Exchange = Field(default_factory=Exchange)
    checking: Checking = Field(default_factory=Checking)
    counting: Counting = Field(default_factory=Counting)
    operating: Operating = Field(default_factory=Operating)
    six_hours: SixHours = Field(default_factory=SixHours)
    scoring: Scoring = Field(default_factory=Scoring)
    home: Home = Field(default_factory=Home)
    entrants: Entrants = Field(default_factory=Entrants)
    sections: Annotated[dict[Name, Section], AfterValidator(not_empty)]
    lists: dict[Name, Listing] = {}
    overall: Overall = Field(default_factory=Overall)
    clubs: Clubs = Field(default_factory=Clubs)
    series: Series = Field(default_factory=Series)
    awards: tuple[Award, ...] = ()

    @field_validator("bands", mode="before")
    @classmethod
    def _each_once(cls, bands: Any) -> Any:
        names = [band_named(str(name)) for name in bands] if isinstance(bands, dict) else []
        if twice := [name for name in names if name and names.count(name) > 1]:
            raise ValueError(f"{twice[0]} is given twice. Give each band once")
        return bands

    @field_validator("bands")
    @classmethod
    def _by_frequency(cls, bands: dict[str, int]) -> dict[str, int]:
        return dict(sorted(bands.items(), key=lambda item: BAND_INDEX[item[0]]))

    @property
    def extra(self) -> str:
        """What is exchanged besides report, serial and locator."""
        return "postcode" if "postcodes" in self.scoring.collected else self.exchange.extra

    @property
    def extra_from_home_only(self) -> bool:
        return self.extra == "postcode" or self.exchange.extra_from == "home"

    @property
    def questions(self) -> tuple[str, ...]:
        """The fields of `Declarations` that these rules depend on."""
        sections = self.offered.values()
        asked = {
            "club_call": any(not section.club_calls for section in sections),
            "novice": any(section.novices for section in sections),
            "licence_class": any(rules.licence_class for rules in self.conditions),
            "youth": any(rules.youth for rules in self.conditions),
            "single_antenna": any(rules.single_antenna for rules in self.conditions),
            "power_permit": self.entrants.power_permit_is_check_log,
            "shared_with": bool(self.operating.shared_station_minutes or self.clubs.calls_per_station),
            "group": self.entrants.groups,
        }
        return tuple(name for name, needed in asked.items() if needed)

    @property
    def conditions(self) -> tuple[Conditions, ...]:
        return *self.lists.values(), *self.awards

    def ranks_by_power(self, band: str) -> bool:
        """Whether a log's own figure for its power decides a table that it is in."""
        lists = [listing for listing in self.lists.values() if band in (listing.bands or self.bands)]
        sections = self.sections_on(band).values() if self.entrants.sections_by_power else ()
        return any(rules.power_on(band) for rules in (*lists, *sections))

    @property
    def is_series(self) -> bool:
        """Whether the rules speak of a year table. The rounds of any contest can be added up."""
        awards = any(kind.startswith("year") for award in self.awards for kind in award.tables)
        return awards or self.series != Series()

    def calendar(self, year: int) -> list[Round]:
        """Each round's period and bands, earliest first. Empty where the organiser gives the dates."""
        return self.period.calendar(year, self.bands)

    @property
    def offered(self) -> dict[str, Section]:
        """The sections that have one of the contest's bands. An inherited one may have none."""
        return {code: section for code, section in self.sections.items() if any(map(section.on, self.bands))}

    def sections_on(self, band: str) -> dict[str, Section]:
        return {code: section for code, section in self.sections.items() if section.on(band)}

    def ranked_as(self, band: str) -> str:
        """The band's group, or else the band."""
        return next((name for name, bands in self.band_groups.items() if band in bands), band)
