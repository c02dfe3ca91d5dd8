"""A run's results as the engine gave them, read back in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from contests.models import LogResult, ResultRow, ResultTable, Run
from scoring.results import JudgedLog, Odx, Row, Table, TableKind


def engine_row(row: ResultRow) -> Row:
    same = (
        *("rank", "national_rank", "call", "station", "locator", "country", "score", "claimed_score", "qsos"),
        *("deleted_qsos", "deleted_points_percent", "unique_qsos", "parts"),
    )
    return Row(
        **{name: getattr(row, name) for name in same},
        entries=tuple(row.entries),
        exact_score=Fraction(row.exact_score),
        odx=None if row.odx_km is None else Odx(row.odx_call, row.odx_locator, row.odx_km),
        session_points=Fraction(row.session_points) if row.session_points else None,
    )


def engine_tables(run_id: int) -> list[Table]:
    rows = defaultdict(list)
    for row in ResultRow.objects.filter(run_id=run_id):
        rows[row.table_id].append(engine_row(row))
    return [engine_table(table, rows[table.pk]) for table in ResultTable.objects.filter(run_id=run_id)]


def engine_table(table: ResultTable, rows: list[Row]) -> Table:
    return Table(
        name=table.name,
        kind=TableKind(table.kind),
        band=table.band,
        section=table.section,
        title=table.title,
        factors={band: Fraction(factor) for band, factor in table.factors.items()},
        rows=tuple(rows),
    )


def judged_logs(run: Run) -> Iterator[JudgedLog]:
    """By band, then call."""
    for result in LogResult.objects.filter(run=run).select_related("version", "outcomes").order_by("id"):
        result.run = run
        yield result.judged()
