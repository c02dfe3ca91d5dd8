"""What an adjudication gives back. `scoring.storage` turns each part into JSON or bytes, and back."""

from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

from scoring.faults import Fault as Fault
from scoring.log import Log
from scoring.verdicts import Outcomes

UNASSIGNED = "unassigned"
CHECK_LOG = "CHECKLOG"


def round_half_up(value: Fraction | int) -> int:
    return (2 * value.numerator + value.denominator) // (2 * value.denominator)


def deleted_percent(deleted_points: int, points: int) -> float:
    """To two decimals."""
    total = deleted_points + points
    return (20_000 * deleted_points + total) // (2 * total) / 100 if total else 0.0


class Standing(StrEnum):
    ENTERED = "entered"
    CHECK_LOG = "check_log"
    BORROWED = "borrowed"
    DISQUALIFIED = "disqualified"


@dataclass(frozen=True, slots=True)
class Odx:
    call: str
    locator: str
    km: int


@dataclass(frozen=True, slots=True)
class Remark:
    code: str
    message: str


@dataclass(frozen=True, slots=True)
class Doubt(Remark):
    """Something for a manager to look at. It costs nothing by itself."""

    at_stake: int = 0  # The points that hang on it.
    lines: tuple[int, ...] = ()  # Of the log's file. Empty for a doubt about the whole log.
    subject: str = ""  # Tells apart a log's doubts that have one code.
    award: bool = False  # Whether those points decide an award.

    @property
    def key(self) -> str:
        """Names the doubt among its log's, and stays the same from one run to the next."""
        return f"{self.code}:{self.subject}" if self.subject else self.code


@dataclass(frozen=True, slots=True)
class Penalty:
    code: str  # dupes or ruling
    points: int
    message: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Summary:
    """One log's result: score = points × multiplier + bonus − penalties, and never below 0."""

    entry: int
    file: str
    call: str
    station: str  # The base call.
    locator: str
    band: str
    country: str  # The country's main prefix, or empty.
    club: str
    sections: tuple[str, ...]  # Empty for a check log, and for an entry that fits no section.
    standing: Standing
    used_for_checking: bool
    score: int
    exact_score: Fraction
    claimed_score: int  # Recomputed from the log alone.
    points: int
    multiplier: int  # 1 where the rulebook has none.
    multipliers: dict[str, tuple[str, ...]]  # What was worked, by kind.
    squares: int
    bonus: int
    bonuses: dict[str, tuple[str, ...]] = field(default_factory=dict)  # What earned the bonus, by kind.
    penalties: tuple[Penalty, ...]
    qsos: int  # Counting ones.
    deleted_qsos: int
    deleted_points: int
    deleted_points_percent: float
    unique_qsos: int
    odx: Odx | None
    faults: tuple[Fault, ...]
    notes: tuple[Remark, ...]  # For the entrant and the public.
    doubts: tuple[Doubt, ...]  # For the manager alone, dearest first.
    unranked: str = ""  # Why the rules keep an entered log out of the tables.

    @property
    def section(self) -> str:
        if self.standing in (Standing.CHECK_LOG, Standing.BORROWED):
            return CHECK_LOG
        return self.sections[0] if self.sections else UNASSIGNED


@dataclass(frozen=True, slots=True, eq=False)
class JudgedLog:
    """`scoring.evidence.qsos_of` reads this QSO by QSO."""

    summary: Summary
    log: Log  # After any correcting rulings.
    outcomes: Outcomes = field(repr=False)  # One for each of the log's records.


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    rank: int
    national_rank: int
    call: str  # In a club table, the club's name.
    station: str  # What identifies the competitor from one contest to the next.
    locator: str
    country: str
    entries: tuple[int, ...]  # The logs that make up the score.
    score: int
    exact_score: Fraction
    claimed_score: int | None  # None where scores are scaled.
    qsos: int | None  # This and the next three are None only in imported results.
    deleted_qsos: int | None
    deleted_points_percent: float | None
    unique_qsos: int | None
    odx: Odx | None
    parts: dict[
        str, int
    ]  # Where several add up: the score on each band before its factor, or of each member.
    session_points: Fraction | None = None  # Where the rulebook gives points for a position.


class TableKind(StrEnum):
    BAND = "band"
    MULTIBAND = "multiband"
    LIST = "list"
    OVERALL = "overall"
    CLUB = "club"


@dataclass(frozen=True, slots=True, kw_only=True)
class Table:
    name: str
    kind: TableKind
    band: str  # A band or group of bands; empty where the table spans several.
    section: str  # A section code, an operator class, UNASSIGNED, or empty.
    title: str  # The section in words.
    factors: dict[str, Fraction]  # What each band's score was multiplied by; empty for a plain sum.
    rows: tuple[Row, ...]


@dataclass(frozen=True, slots=True)
class SetAside:
    """A log that took no part, such as one for a band that the contest does not have."""

    entry: int
    file: str
    code: str
    message: str


@dataclass(frozen=True, slots=True, eq=False)
class Results:
    logs: tuple[JudgedLog, ...]  # By band, then call.
    tables: tuple[Table, ...]
    notes: tuple[Remark, ...]  # Such as why a table is missing.
    set_aside: tuple[SetAside, ...]
    lost_rulings: tuple[int, ...]  # Rulings on a QSO that is no longer in its log.
