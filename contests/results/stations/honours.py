"""A station's certificates, and its places in year tables."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Prefetch, Q

from contests.common.memory import Memory
from contests.models import Certificate, Contest, Series
from contests.results.digests import station_key
from contests.results.series.standings import Standings
from contests.results.stations.history import Appearance
from scoring.calls import base_call
from scoring.results import TableKind


class YearPlace(NamedTuple):
    table: str
    rank: int | None
    ranked: int
    score: int


YEARS: Memory[dict[str, list[YearPlace]]] = Memory(100_000, lambda stations: len(stations) + 10)


def series_entered(history: Sequence[Appearance]) -> list[Standings]:
    """The latest first. It takes two queries, however many there are."""
    rounds = Contest.objects.select_related("publication").defer("rulebook_text").order_by("starts_at", "id")
    entered = Series.contests.through.objects.filter(
        contest__in={one.publication.contest_id for one in history}
    )
    found = Series.objects.filter(pk__in=entered.values("series")).prefetch_related(
        Prefetch("contests", rounds)
    )
    standings = [Standings(series, list(series.contests.all())) for series in found]
    return sorted(standings, key=lambda one: one.rounds[0].starts_at, reverse=True)


def year_places(standings: Standings, station: str) -> list[YearPlace]:
    return YEARS.get(standings.version, lambda: _by_station(standings)).get(station, [])


def _by_station(standings: Standings) -> dict[str, list[YearPlace]]:
    places = defaultdict(list)
    for table in standings.tables:
        ranked = sum(row.rank is not None for row in table.rows)
        for row in table.rows if table.kind != TableKind.CLUB else ():
            places[station_key(row.station)].append(YearPlace(table.name, row.rank, ranked, row.score))
    return dict(places)


def certificates_held(history: Sequence[Appearance], years: Sequence[Standings]) -> list[Certificate]:
    """Only those of the results that stand, the newest first."""
    stations = {name for one in history for name in (one.station, base_call(one.call))}
    of_contests = Q(issued_in__publication__in={one.publication.pk for one in history})
    of_years = Q(issued_in__series_version__in=[one.version for one in years])
    held = Certificate.objects.filter(of_contests | of_years, station__in=stations)
    return list(held.order_by("-issued_in__publication__contest__starts_at", "-issued_in", "pk"))
