"""A series' year tables and awards, from each round's newest publication and nothing else."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from contests.models import Contest, LogResult, Phase, PublicationKind, ResultRow, ResultTable
from contests.models.series import Series
from contests.runs.stored import engine_table
from scoring.awards import Awarded, year_awards
from scoring.entries import Declarations, Entry
from scoring.log import Log
from scoring.results import Row, Table
from scoring.rulebook import Rulebook
from scoring.series import YearTable, left_out, needs_entries, year_tables
from scoring.storage import from_json

_FEWEST_ROUNDS = 2  # Of a series whose rules give no number.
_ROW_FIELDS = ("rank", "call", "station", "entries", "score", "exact_score", "session_points", "parts")


@dataclass(frozen=True)
class Standings:
    """`tables` and `awards` take three queries in all, however many rounds and entrants there are."""

    series: Series
    rounds: list[Contest]  # Oldest first, published or not. A row has a cell for each.

    @property
    def preliminary(self) -> list[Contest]:
        return [
            contest
            for contest in self.rounds
            if contest.publication and contest.publication.kind == PublicationKind.PRELIMINARY
        ]

    @property
    def unpublished(self) -> list[Contest]:
        """Those whose results are still awaited."""
        return [contest for contest in self.rounds if not contest.publication and not contest.closed_at]

    @property
    def closed(self) -> list[Contest]:
        return [contest for contest in self.rounds if contest.phase == Phase.CLOSED]

    @property
    def has_results(self) -> bool:
        return any(self._runs)

    @cached_property
    def rulebook(self) -> Rulebook:
        """Nobody has missed a round that closed without logs."""
        rulebook, rules = self.series.rulebook, self.series.rulebook.series
        if not (rules.rounds and self.closed):
            return rulebook
        held = rules.model_copy(update={"rounds": rules.rounds - len(self.closed)})
        return rulebook.model_copy(update={"series": held})

    @property
    def is_final(self) -> bool:
        """Whether there are all the rounds, or else as many as count, and each is final or closed."""
        rules = self.series.rulebook.series
        enough = len(self.rounds) >= (rules.rounds or rules.best or _FEWEST_ROUNDS)
        return enough and self.has_results and not self.preliminary and not self.unpublished

    @property
    def version(self) -> str:
        """Changes whenever the tables or awards may have: for cache keys and ETags."""
        rounds = [(c.pk, c.publication_id, c.title, c.starts_at.isoformat()) for c in self.rounds]
        closed = [
            contest.pk for contest in self.closed
        ] or ""  # Stored certificates name versions without it.
        state = f"{self.series.pk}{rounds}{self.series.rulebook_settings}{closed}"
        return hashlib.sha256(state.encode()).hexdigest()

    @cached_property
    def tables(self) -> tuple[YearTable, ...]:
        entries = self._entries if needs_entries(self.rulebook) else ()
        return year_tables(self.rulebook, self._round_tables, entries)

    @cached_property
    def awards(self) -> tuple[Awarded, ...]:
        """As things stand. They are won only once `is_final`."""
        return year_awards(self.rulebook, self.tables, self._entries) if self.rulebook.awards else ()

    @property
    def left_out(self) -> list[tuple[Contest, list[str]]]:
        """The rounds' tables for which a cup has no section."""
        if self.rulebook.series.by == "table":
            return []
        names = left_out(self._round_tables, self.tables)
        return [(contest, own) for contest, own in zip(self.rounds, names, strict=True) if own]

    def columns_of(self, table: YearTable) -> list[int]:
        """The places in `rounds` of the published ones on its band."""
        return [
            at
            for at, contest in enumerate(self.rounds)
            if any(row.cells[at] for row in table.rows)
            or (contest.publication and (not table.band or table.band in contest.rulebook.bands))
        ]

    @cached_property
    def _round_tables(self) -> list[list[Table]]:
        by_run = _tables_of(filter(None, self._runs))
        return [by_run[run] for run in self._runs]

    @cached_property
    def _entries(self) -> list[dict[int, Entry]]:
        by_run = _entries_of(filter(None, self._runs))
        return [by_run[run] for run in self._runs]

    @property
    def _runs(self) -> list[int | None]:
        return [contest.publication.run_id if contest.publication else None for contest in self.rounds]


def standings_of(series: Series) -> Standings:
    return Standings(series, list(series.contests.select_related("publication").order_by("starts_at", "id")))


def one_round_each(contests: Iterable[Contest]) -> list[Contest]:
    """These contests in their order, but of a series' rounds only the first. Takes one query."""
    contests = list(contests)
    series_of = defaultdict(set)
    links = Series.contests.through.objects.filter(contest__in=contests)
    for contest_id, series_id in links.values_list("contest_id", "series_id"):
        series_of[contest_id].add(series_id)
    seen: set[int] = set()
    kept = []
    for contest in contests:
        if seen.isdisjoint(series_of[contest.pk]):
            kept.append(contest)
            seen |= series_of[contest.pk]
    return kept


def _tables_of(run_ids: Iterable[int]) -> dict[int | None, list[Table]]:
    """Their rows have only what a year table reads."""
    runs = list(run_ids)
    rows = defaultdict(list)
    stored = ResultRow.objects.filter(run_id__in=runs).values_list("table_id", *_ROW_FIELDS)
    for table_id, rank, call, station, entries, score, exact, session, parts in stored:
        rows[table_id].append(
            Row(
                rank=rank,
                national_rank=0,
                call=call,
                station=station,
                locator="",
                country="",
                entries=tuple(entries),
                score=score,
                exact_score=Fraction(exact),
                claimed_score=None,
                qsos=0,
                deleted_qsos=0,
                deleted_points_percent=0,
                unique_qsos=0,
                odx=None,
                parts=parts,
                session_points=Fraction(session) if session else None,
            )
        )
    tables: dict[int | None, list[Table]] = defaultdict(list)
    for table in ResultTable.objects.filter(run_id__in=runs):
        tables[table.run_id].append(engine_table(table, rows[table.pk]))
    return tables


def _entries_of(run_ids: Iterable[int]) -> dict[int | None, dict[int, Entry]]:
    """The versions that were published, without their records."""
    entries: dict[int | None, dict[int, Entry]] = defaultdict(dict)
    logs = LogResult.objects.filter(run_id__in=list(run_ids))
    for run, entry, header, declared in logs.values_list(
        "run_id", "entry_id", "version__header", "version__declared"
    ):
        log = Log(**header | {"operators": tuple(header["operators"])})
        entries[run][entry] = Entry(log, entry, declared=from_json(Declarations, declared))
    return entries
