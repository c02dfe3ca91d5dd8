"""Year tables: the rounds of a series added up, from their tables alone."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from scoring.results import UNASSIGNED, Row, Table, TableKind, round_half_up
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Series


@dataclass(frozen=True, slots=True)
class Cell:
    """What one round brought: its score, or its session points where the rulebook gives those."""

    score: int
    exact_score: Fraction
    dropped: bool
    entries: tuple[int, ...]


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
    """Named, like the rest of its heading, after the rounds' tables that it adds up."""

    name: str
    kind: TableKind
    band: str
    section: str
    title: str
    rows: tuple[YearRow, ...]  # Those without a rank come last.


def year_tables(rulebook: Rulebook, rounds: Iterable[Iterable[Table]]) -> tuple[YearTable, ...]:
    """`rounds` holds each round's tables, oldest first. Empty if the rulebook has no series."""
    rules = rulebook.series
    by_name = [{table.name: table for table in tables} for tables in rounds]
    entered = Counter(station for tables in by_name for station in _stations(tables.values()))
    complete = {station for station, count in entered.items() if 0 < rules.rounds <= count}
    heads = {name: table for tables in by_name for name, table in tables.items() if _adds_up(rules, table)}
    return tuple(
        YearTable(
            name=head.name,
            kind=head.kind,
            band=head.band,
            section=head.section,
            title=head.title,
            rows=_rows(rules, head.kind, [tables.get(head.name) for tables in by_name], complete),
        )
        for head in sorted(heads.values(), key=lambda table: _position(rulebook, table))
    )


def _stations(tables: Iterable[Table]) -> set[str]:
    return {row.station for table in tables if table.kind != TableKind.CLUB for row in table.rows}


def _adds_up(rules: Series, table: Table) -> bool:
    """Session points are given within a section, and so an overall table has none."""
    unplaced = table.section == UNASSIGNED or (table.kind == TableKind.OVERALL and rules.position_points)
    return bool(rules.best) and not unplaced


def _position(rulebook: Rulebook, table: Table) -> tuple[int, int, int, str]:
    bands = [*map(rulebook.ranked_as, rulebook.bands), table.band]
    sections = [*rulebook.sections, table.section]
    return (
        list(TableKind).index(table.kind),
        bands.index(table.band),
        sections.index(table.section),
        table.name,
    )


def _rows(
    rules: Series, kind: TableKind, tables: Sequence[Table | None], complete: set[str]
) -> tuple[YearRow, ...]:
    if kind == TableKind.CLUB:  # Every round counts for a club, and its score is already in session points.
        rules, complete = Series(best=len(tables)), set()
    by_station = [{row.station: row for row in table.rows} if table else {} for table in tables]
    rows = [
        _row(rules, [rows.get(station) for rows in by_station], station in complete)
        for station in {station for rows in by_station for station in rows}
    ]
    rows.sort(key=lambda row: (row.rank is None, -row.score, row.call, row.station))
    ranks: dict[int, int] = {}
    return tuple(
        row if row.rank is None else replace(row, rank=ranks.setdefault(row.score, place))
        for place, row in enumerate(rows, 1)
    )


def _row(rules: Series, rounds: list[Row | None], all_rounds: bool) -> YearRow:
    """With rank 0 if it is to be ranked. Of rounds with equal scores, the later is dropped."""
    entered = {number: row for number, row in enumerate(rounds) if row}
    scores = {
        number: row.session_points or Fraction() if rules.position_points else row.exact_score
        for number, row in entered.items()
    }
    best = rules.best_of_all if all_rounds and rules.best_of_all else rules.best
    kept = sorted(scores, key=lambda number: -scores[number])[:best]
    total = sum((scores[number] for number in kept), Fraction())
    latest = entered[max(entered)]
    return YearRow(
        rank=0 if len(entered) >= rules.min_rounds else None,
        call=latest.call,
        station=latest.station,
        score=round_half_up(total),
        exact_score=total,
        cells=tuple(
            Cell(round_half_up(scores[number]), scores[number], number not in kept, row.entries)
            if row
            else None
            for number, row in enumerate(rounds)
        ),
        all_rounds=all_rounds,
    )
