"""What a certificate says, in the order in which it is read. This is stored, so new fields need defaults."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum


@dataclass(frozen=True, slots=True)
class Fact:
    label: str
    value: str


class Part(StrEnum):
    """How the station took part."""

    RANKED = "ranked"
    UNRANKED = "unranked"
    CHECK_LOG = "check_log"
    EVERY_ROUND = "every_round"


@dataclass(frozen=True, slots=True, kw_only=True)
class Grounds:
    """The values behind the words."""

    first: datetime  # The contest's first and last moment, or the starts of a series' first and last round.
    last: datetime
    published: datetime
    publication: int | None = None  # Its number. None for a series.
    award: str = ""
    part: Part = Part.UNRANKED
    rank: int = 0
    out_of: int = 0
    table: str = ""
    title: str = ""  # The table's, unless its name holds it.
    country: str = ""  # Its main prefix.
    national_rank: int = 0
    score: int | None = None
    qsos: int = 0
    locator: str = ""
    odx: tuple[str, int] | None = None  # Call and kilometres.
    rounds: tuple[int, int] | None = None  # Entered, and held.


@dataclass(frozen=True, slots=True, kw_only=True)
class Wording:
    event: str
    dates: str = ""
    heading: str = ""  # "Certificate of participation", or an award's title.
    name: str  # A call, or a club.
    placing: str = ""
    table: str = ""
    national: str = ""  # The place among the stations of its country.
    facts: tuple[Fact, ...] = ()
    credits: tuple[Fact, ...] = ()  # Operators and club.
    source: str = ""  # The results that it rests on.
    is_award: bool = False
    place: int | None = None  # For an award's seal.
    simulated: bool = False
    grounds: Grounds | None = None  # None if an earlier release issued it.
