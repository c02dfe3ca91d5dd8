"""A station's certificates, and its places in year tables."""

from collections import defaultdict
from collections.abc import Sequence
from importlib import metadata
from typing import NamedTuple

from django.db.models import Func, JSONField, Prefetch, Q, Value

from contests.models import Certificate, Contest, Series
from contests.models.digest import YearDigest
from contests.results.digests import station_key
from contests.results.series.standings import Standings
from contests.results.stations.history import Appearance
from scoring.calls import base_call
from scoring.results import TableKind

_RELEASE = metadata.version("contest-robot")  # Another one may add up differently.


class YearPlace(NamedTuple):
    table: str
    rank: int | None
    ranked: int
    score: int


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


def year_places(years: Sequence[Standings], station: str) -> list[tuple[Standings, list[YearPlace]]]:
    """In one query, but for a series that has changed since it was last asked for."""
    own = Func("places", Value(station), function="jsonb_extract_path", output_field=JSONField())
    stored = YearDigest.objects.filter(series__in=[one.series for one in years])
    known = dict(stored.values_list("version", own))
    found = []
    for one in years:
        if (version := f"{_RELEASE} {one.version}") not in known:
            places = _by_station(one)
            YearDigest.objects.update_or_create(
                series=one.series, defaults={"version": version, "places": places}
            )
            known[version] = places.get(station)
        if known[version]:
            found.append((one, [YearPlace(*place) for place in known[version]]))
    return found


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
