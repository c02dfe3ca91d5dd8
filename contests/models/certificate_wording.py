"""What a certificate says, in the order in which it is read. This is stored, so new fields need defaults."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Fact:
    label: str
    value: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Wording:
    event: str
    dates: str
    heading: str  # "Certificate of participation", or an award's title.
    name: str  # A call, or a club.
    placing: str
    table: str = ""
    national: str = ""  # The place among the stations of its country.
    facts: tuple[Fact, ...] = ()
    credits: tuple[Fact, ...] = ()  # Operators and club.
    source: str  # The results that it rests on.
    is_award: bool = False
    place: int | None = None  # For an award's seal.
    simulated: bool = False
