"""Where each entry stands in a run, and what so many points more or fewer would change."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction

from django.utils.translation import gettext as _

from contests.common.memory import Memory
from contests.models import LogResult, Run
from contests.runs.stored import engine_tables
from scoring.awards import contest_awards
from scoring.entries import Declarations, Entry
from scoring.log import Log
from scoring.results import UNASSIGNED, Row, Summary, Table, TableKind
from scoring.rulebook import Rulebook
from scoring.storage import from_json

_PODIUM = 3  # The national places that a society honours.


class Reach(IntEnum):
    """The most that something could change, gravest first."""

    AWARD = 0
    NATIONAL_PLACE = 1
    PLACE = 2
    POINTS = 3


class _Contenders:
    """The scores of those who compete with each other, and of those among them who hold a prize."""

    def __init__(self, rows: list[Row], holders: list[Row]) -> None:
        self.scores, self.held = (sorted(row.score for row in some) for some in (rows, holders))
        self.holders = {row.station for row in holders}

    def upset_by(self, row: Row, gain: Fraction, loss: Fraction) -> bool:
        holds = row.station in self.holders
        if gain and bisect_right(self.held, row.score + gain) - bisect_left(self.held, row.score) > holds:
            return True
        passed = bisect_right(self.scores, row.score) - bisect_left(self.scores, row.score - loss)
        return bool(holds and loss and row.score and (passed > 1 or loss >= row.score))


@dataclass(frozen=True, slots=True)
class Place:
    table: Table
    row: Row
    margin: int | None  # Its lead over the next in the table.
    behind: int | None  # What it lacks to reach the one before.
    awards: tuple[str, ...]  # An empty title is a first place, where the rules have no awards.
    races: dict[Reach, _Contenders]

    @property
    def titles(self) -> list[str]:
        return [title or _("First place") for title in self.awards]


class Stakes:
    def __init__(self, run_id: int) -> None:
        self._rulebook = Run.objects.only("rulebook_settings").get(pk=run_id).rulebook
        self.versions: dict[int, int] = {}
        self.summaries: dict[int, Summary] = {}
        self.places: dict[int, list[Place]] = {}  # By entry. Its own band's table comes first.
        self._least_to_win: dict[str, int] = {}  # By band.
        entries = self._read_logs(run_id)
        tables = [table for table in engine_tables(run_id) if table.section != UNASSIGNED]
        awards = _awards(self._rulebook, tables, entries)
        # A club's score is made in too many ways to price here. The engine's `Doubt.award` covers it.
        for table in sorted(tables, key=lambda table: table.kind != TableKind.BAND):
            if table.kind != TableKind.CLUB:
                self._place(table, awards[table.name])

    def reach(self, entry: int, *, gain: int, loss: int) -> Reach:
        """`gain` and `loss` are in the points of the entry's own log."""
        found = [Reach.POINTS]
        for place in self.places.get(entry, ()):
            factors, band = place.table.factors, self.summaries[entry].band
            factor = factors.get(band) or factors.get(self._rulebook.ranked_as(band)) or Fraction(1)
            races = place.races.items()
            found += (
                reach for reach, race in races if race.upset_by(place.row, gain * factor, loss * factor)
            )
        return min(found)

    def reach_on_joining(self, band: str, score: int) -> Reach:
        """For a log that could still enter any of its band's tables."""
        if not score or band not in self._rulebook.bands:
            return Reach.POINTS
        wins = score >= self._least_to_win.get(self._rulebook.ranked_as(band), 0)
        return Reach.AWARD if wins else Reach.PLACE

    def _read_logs(self, run_id: int) -> dict[int, Entry]:
        entries = {}
        columns = ("entry", "version", "packed_summary", "version__header", "version__declared")
        for entry, version, packed, header, declared in LogResult.objects.filter(run=run_id).values_list(
            *columns
        ):
            self.versions[entry] = version
            self.summaries[entry] = from_json(Summary, packed)
            log = Log(**header | {"operators": tuple(header["operators"]), "call": packed["call"]})
            entries[entry] = Entry(log, entry, declared=from_json(Declarations, declared))
        return entries

    def _place(self, table: Table, awards: dict[str, tuple[str, ...]]) -> None:
        rows, countries = list(table.rows), defaultdict(list)
        for row in rows:
            countries[row.country].append(row)
        for_awards = _Contenders(rows, [row for row in rows if row.station in awards])
        for_places = _Contenders(rows, rows)
        national = {
            country: _Contenders(own, [row for row in own if country and row.national_rank <= _PODIUM])
            for country, own in countries.items()
        }
        if for_awards.held and table.kind == TableKind.BAND:
            least = for_awards.held[0]
            self._least_to_win[table.band] = min(self._least_to_win.get(table.band, least), least)
        for at, row in enumerate(rows):
            place = Place(
                table,
                row,
                row.score - rows[at + 1].score if at + 1 < len(rows) else None,
                rows[at - 1].score - row.score if at else None,
                awards.get(row.station, ()),
                {
                    Reach.AWARD: for_awards,
                    Reach.NATIONAL_PLACE: national[row.country],
                    Reach.PLACE: for_places,
                },
            )
            for entry in row.entries:
                self.places.setdefault(entry, []).append(place)


def _awards(
    rulebook: Rulebook, tables: list[Table], entries: dict[int, Entry]
) -> dict[str, dict[str, tuple[str, ...]]]:
    """The titles won, by table and station. Where nothing is awarded, first place stands in."""
    won = [(one.table, one.station, one.title) for one in contest_awards(rulebook, tables, entries)] or [
        (table.name, row.station, "") for table in tables for row in table.rows if row.rank == 1 and row.score
    ]
    titles: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for table, station, title in won:
        titles[table][station] = (*titles[table].get(station, ()), title)
    return titles


_KEPT: Memory[Stakes] = Memory(8_000, lambda stakes: 50 + len(stakes.summaries))


def stakes_in(run: Run) -> Stakes:
    return _KEPT.get(run.pk, lambda: Stakes(run.pk))
