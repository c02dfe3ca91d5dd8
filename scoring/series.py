"""Year tables: the rounds of a series or cup added up."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from scoring.earnings import Earned, Heading, earnings
from scoring.entries import Entry
from scoring.results import UNASSIGNED, Table, TableKind, round_half_up
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Series
from scoring.tables.round_points import SECTION_TABLES


@dataclass(frozen=True, slots=True)
class Cell:
    """What one round brought: its score, or its points where the rulebook gives those."""

    score: int
    exact_score: Fraction
    dropped: bool
    entries: tuple[int, ...]
    earned: tuple[Earned, ...] = ()  # The results that add up to it.


@dataclass(frozen=True, slots=True, kw_only=True)
class YearRow:
    rank: int | None  # None until the station has entered enough rounds.
    call: str  # As in its latest round. In a club table, the club's name.
    station: str
    score: int
    exact_score: Fraction
    cells: tuple[Cell | None, ...]  # One for each round; None where it was not in this table.
    all_rounds: bool  # Whether it entered every round of the series, in whichever sections.


@dataclass(frozen=True, slots=True, kw_only=True)
class YearTable:
    """Named after the rounds' tables that it adds up, or after the series' own section."""

    name: str
    kind: TableKind
    band: str
    section: str
    title: str
    rows: tuple[YearRow, ...]  # Those without a rank come last.


def year_tables(
    rulebook: Rulebook, rounds: Iterable[Iterable[Table]], entries: Sequence[Mapping[int, Entry]] = ()
) -> tuple[YearTable, ...]:
    """`rounds` holds each round's tables, oldest first, under whichever rulebook it had.

    `entries` has each round's by id, and only their headers are read. Without them a cup knows neither an
    entry's power nor its club, and `needs_entries` says whether it has to.
    """
    held = [list(tables) for tables in rounds]
    entered = Counter(station for tables in held for station in _stations(tables))
    complete = {station for station, count in entered.items() if 0 < rulebook.series.rounds <= count}
    headings: dict[str, Heading] = {}
    results: dict[str, dict[str, list[list[Earned]]]] = defaultdict(
        lambda: defaultdict(lambda: [[] for _ in held])
    )
    for number, earned in enumerate(earnings(rulebook, held, entries or [{}] * len(held))):
        for heading, result in earned:
            headings[heading.name] = heading
            results[heading.name][result.station][number].append(result)
    return tuple(
        YearTable(
            **heading._asdict(), rows=_rows(rulebook.series, heading.kind, results[heading.name], complete)
        )
        for heading in sorted(headings.values(), key=lambda heading: _position(rulebook, heading))
    )


def needs_entries(rulebook: Rulebook) -> bool:
    return rulebook.series.by != "table" or rulebook.clubs.table


def left_out(rounds: Sequence[Iterable[Table]], years: Sequence[YearTable]) -> list[list[str]]:
    """For each round, the sections' tables from which nobody reached a year table."""
    names = []
    for number, tables in enumerate(rounds):
        cells = (row.cells[number] for year in years for row in year.rows)
        taken = {entry for cell in cells if cell for entry in cell.entries}
        placed = (table for table in tables if table.kind in SECTION_TABLES and table.section != UNASSIGNED)
        names.append(
            [table.name for table in placed if all(taken.isdisjoint(row.entries) for row in table.rows)]
        )
    return names


def _stations(tables: Iterable[Table]) -> set[str]:
    return {row.station for table in tables if table.kind != TableKind.CLUB for row in table.rows}


def _position(rulebook: Rulebook, table: Heading) -> tuple[int, int, int, str]:
    """A list follows the table that it is taken from."""
    kind = table.kind
    if kind == TableKind.LIST:
        kind = TableKind.BAND if table.band else TableKind.MULTIBAND
    bands = [*map(rulebook.ranked_as, rulebook.bands), table.band]
    sections = [*rulebook.sections, table.section]
    return list(TableKind).index(kind), bands.index(table.band), sections.index(table.section), table.name


def _rows(
    rules: Series, kind: TableKind, results: Mapping[str, list[list[Earned]]], complete: set[str]
) -> tuple[YearRow, ...]:
    if kind == TableKind.CLUB:  # Every round counts for a club.
        rules, complete = Series(), set()
    rows = [_row(rules, rounds, station in complete) for station, rounds in results.items()]
    rows.sort(key=lambda row: (row.rank is None, -row.score, row.call, row.station))
    ranks: dict[int, int] = {}
    return tuple(
        row if row.rank is None else replace(row, rank=ranks.setdefault(row.score, place))
        for place, row in enumerate(rows, 1)
    )


def _row(rules: Series, rounds: list[list[Earned]], all_rounds: bool) -> YearRow:
    """With rank 0 if it is to be ranked. Of rounds with equal scores, the later is dropped."""
    scores = {
        number: sum((result.points for result in earned), Fraction())
        for number, earned in enumerate(rounds)
        if earned
    }
    best = rules.best_of_all if all_rounds and rules.best_of_all else rules.best
    kept = sorted(scores, key=lambda number: -scores[number])[: best or None]
    total = sum((scores[number] for number in kept), Fraction())
    latest = rounds[max(scores)][0]

    def cell(number: int, earned: list[Earned]) -> Cell:
        entries = tuple(entry for result in earned for entry in result.entries)
        return Cell(round_half_up(scores[number]), scores[number], number not in kept, entries, tuple(earned))

    return YearRow(
        rank=0 if len(scores) >= rules.min_rounds else None,
        call=latest.call,
        station=latest.station,
        score=round_half_up(total),
        exact_score=total,
        cells=tuple(cell(number, earned) if earned else None for number, earned in enumerate(rounds)),
        all_rounds=all_rounds,
    )
