"""Whose scores and ranks differ between two sets of tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from contests.models import ResultRow
from scoring.results import Table, TableKind

# The call, rank and score, by table and competitor.
Places = dict[tuple[str, int | str], tuple[str, int, int]]
_FIRST_PLACES = 3


@dataclass(frozen=True, slots=True)
class Change:
    """None stands for not being in the table."""

    table: str
    call: str
    rank_before: int | None
    rank_after: int | None
    score_before: int | None
    score_after: int | None
    call_before: str = ""  # Only if it was another.


def places_in(tables: Iterable[Table]) -> Places:
    return {
        (table.name, _competitor(table.kind, row.station, row.entries)): (row.call, row.rank, row.score)
        for table in tables
        for row in table.rows
    }


def stored_places(run_id: int) -> Places:
    columns = ("table__name", "table__kind", "station", "entries", "call", "rank", "score")
    rows = ResultRow.objects.filter(run_id=run_id).values_list(*columns)
    return {
        (table, _competitor(kind, station, entries)): (call, rank, score)
        for table, kind, station, entries, call, rank, score in rows
    }


def _competitor(kind: str, station: str, entries: Sequence[int]) -> int | str:
    """By its entry where possible, so that a corrected call is still the same competitor."""
    return min(entries) if kind == TableKind.BAND and entries else station


def outcome_of(changes: Iterable[Change]) -> set[tuple[object, ...]]:
    """What a decision does: who gains or loses how much, and what becomes of each table's first places.

    The ranks further down move with every ruling on anybody, and are no part of it.
    """
    outcome: set[tuple[object, ...]] = set()
    for change in changes:
        before, after, ranks = (
            change.score_before,
            change.score_after,
            (change.rank_before, change.rank_after),
        )
        gain = 0 if before is None or after is None else after - before  # To join or leave is the outcome.
        top = [rank if rank is None or rank <= _FIRST_PLACES else "lower" for rank in ranks]
        if gain or top[0] != top[1] or change.call_before:
            outcome.add((change.table, change.call, gain, *(top if top[0] != top[1] else ())))
    return outcome


def changes_between(before: Places, after: Places) -> list[Change]:
    """Changed scores first, and then changed ranks; each in the order of the tables."""
    changes, absent = [], ("", None, None)
    for key in after | before:
        old, new = before.get(key, absent), after.get(key, absent)
        if old != new:
            call = new[0] or old[0]
            changes.append(
                Change(key[0], call, old[1], new[1], old[2], new[2], "" if old[0] == call else old[0])
            )
    return sorted(changes, key=lambda change: change.score_before == change.score_after)
