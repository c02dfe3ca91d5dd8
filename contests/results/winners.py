"""The top places of published runs, for the pages and pictures that open with them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from contests.models import ResultRow, ResultTable
from scoring.results import UNASSIGNED, TableKind

WINNERS_SHOWN = 6


class Podium(NamedTuple):
    table: ResultTable
    rows: list[ResultRow]

    @property
    def winners(self) -> list[ResultRow]:
        return [row for row in self.rows if row.rank == 1]


def podiums_of(run_ids: Iterable[int]) -> defaultdict[int, list[Podium]]:
    """For each run, the most telling first: overall tables, then by the winner's score, and clubs last."""
    tables = (
        ResultTable.objects.filter(run__in=list(run_ids))
        .exclude(section=UNASSIGNED)
        .exclude(kind=TableKind.LIST)
    )
    podiums: dict[int, Podium] = {}
    for row in ResultRow.objects.filter(table__in=tables, position__lte=3, score__gt=0).select_related(
        "table"
    ):
        podiums.setdefault(row.table_id, Podium(row.table, [])).rows.append(row)
    by_run: defaultdict[int, list[Podium]] = defaultdict(list)
    for podium in sorted(podiums.values(), key=_weight):
        if podium.winners:  # An imported table may start below the first place.
            by_run[podium.table.run_id].append(podium)
    return by_run


def _weight(podium: Podium) -> tuple[bool, bool, int]:
    kind = podium.table.kind
    return kind == TableKind.CLUB, kind != TableKind.OVERALL, -podium.rows[0].score
