"""What kind of contest to simulate."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Literal

from scoring.bands import BAND_NAMES
from scoring.log import Mode
from scoring.simulation.geography import REGIONS

if TYPE_CHECKING:
    from scoring.rulebook import Period, Rulebook


@dataclass(frozen=True, slots=True)
class Section:
    spellings: tuple[str, ...]  # What loggers write in `PSect`.
    share: float = 1
    multi_operator: bool = False
    max_power: float = 0  # Watts. 0: no limit.
    six_hours: bool = False
    bands: tuple[str, ...] = ()  # Empty: all.
    modes: tuple[Mode, ...] = ()  # Empty: all.


_IARU_SECTIONS = (
    Section(("SO", "SINGLE", "SINGLE", "Single operator", "SINGLE-OP", "SOSB", "single"), 33),
    Section(("MO", "MULTI", "MULTI", "Multi operator", "MULTI-OP HIGH"), 15, multi_operator=True),
    Section(("SO-LP", "SO-LP", "SINGLE LP", "Single op LOW power"), 32, max_power=100),
    Section(("MO-LP", "MULTI-OP LOW"), 5, multi_operator=True, max_power=100),
    Section(("6H", "6H", "SO-6H", "6 hours"), 11, six_hours=True),
    Section(("CHECK", "CHECKLOG", "CHECK LOG"), 4),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """The defaults are the IARU Region 1 145 MHz contest of 2024."""

    name: str = "IARU Region 1 145 MHz Contest"
    start: datetime = datetime(2024, 9, 7, 14, tzinfo=UTC)
    end: datetime = datetime(2024, 9, 8, 14, tzinfo=UTC)
    bands: tuple[str, ...] = ("145 MHz",)  # Everybody is on the first, and ever fewer on the others.
    sections: tuple[Section, ...] = _IARU_SECTIONS
    modes: tuple[Mode, ...] = (Mode.SSB, Mode.CW, Mode.FM)  # The commonest first.
    forbidden_mode: Mode | None = Mode.MGM  # A few QSOs are made in it all the same.
    countries: Mapping[str, float] = field(default_factory=dict)  # Shares by prefix. Empty: Europe.
    exchange: Literal["none", "postcode", "code"] = "none"
    channels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # By band; logged for FM QSOs.
    serials: bool = True
    locator_length: Literal[4, 6, 8, 10] = 6
    median_qsos: float = 45  # On the first band.
    errors: float = 1  # 1 spoils about 5% of the records, and 0 none.
    turnout: float = 1  # The share of the entrants who take part in any one round.
    more_faults: float = 0  # The share of the logs that get a fault of `more_faults`.
    careless: float = 0  # The share of the entrants who make six times as many mistakes.
    cheat: str = ""  # One of `cheats.TRICKS`, by which each section's runner-up tries to win.

    def __post_init__(self) -> None:
        if self.end <= self.start:
            raise ValueError("A simulated contest must end after it starts.")
        if not (self.bands and self.sections and self.modes):
            raise ValueError("A simulated contest needs at least one band, one section and one mode.")
        for kind, given, known in (("band", self.bands, BAND_NAMES), ("country", self.countries, REGIONS)):
            for name in given:
                if name not in known:
                    raise ValueError(f"The simulator has no {kind} {name!r}. Allowed: {', '.join(known)}.")


IARU_145 = Plan()


def plan_for(rulebook: "Rulebook", period: "Period") -> Plan:
    """A contest that fits these rules. Vary it with `dataclasses.replace`."""
    busiest_first = sorted(rulebook.bands, key=lambda band: band in ("50 MHz", "70 MHz"))
    allowed = rulebook.operating.modes_on(busiest_first[0])
    sections = tuple(
        Section(
            (code,),
            share=1 if section.six_hours or section.modes or section.operators == "multi" else 3,
            multi_operator=section.operators == "multi",
            max_power=section.max_power,
            six_hours=section.six_hours,
            bands=section.bands,
            modes=tuple(Mode[name] for name in section.modes),
        )
        for code, section in rulebook.sections.items()
        if not (section.receive_only or section.novices or section.stations == "foreign")
    )
    anywhere = {mode for band in rulebook.bands for mode in rulebook.operating.modes_on(band)}
    return Plan(
        name=rulebook.title,
        start=period.start,
        end=period.end,
        bands=tuple(busiest_first),
        sections=sections,
        modes=tuple(Mode[name] for name in allowed),
        forbidden_mode=None if "MGM" in anywhere else Mode.MGM,
        countries={name: REGIONS[name].share for name in rulebook.home.countries if name in REGIONS},
        exchange="postcode"
        if rulebook.extra == "postcode"
        else "none"
        if rulebook.extra == "none"
        else "code",
        channels={
            band: tuple(f"{c.prefix}{n}" for n in range(c.first, c.last + 1) if n not in c.without)
            for band, c in rulebook.operating.channels.items()
        },
        serials=rulebook.exchange.serial,
        locator_length=rulebook.exchange.locator_length,
    )
