"""Two logs of one band, head to head."""

from itertools import accumulate
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from contests.common.formatting import number
from contests.results.drawing import charts
from contests.results.drawing.maps import Spot, layered_map
from contests.results.drawing.steps import Steps
from contests.results.exploring.worked import Worked
from contests.results.reports.spots import locator_of, points_by_direction, spot_of
from contests.results.tables.reading import LogLine, RunTables
from scoring.evidence import Qso
from scoring.results import Standing

_SUGGESTED = 6


class Miss(NamedTuple):
    """A station that one log has and the other missed."""

    qso: Qso
    locator: str
    address: str
    lost_by_other: bool  # The other logged it too, but that does not count.


def rivals_of(run: RunTables, own: LogLine) -> list[LogLine]:
    """The nearest in score on its band, with some from its own section."""
    others = [
        log
        for log in run.logs.values()
        if log.band == own.band and log.entry != own.entry and log.standing != Standing.BORROWED
    ]
    others.sort(key=lambda log: abs(log.score - own.score))
    alike = [log for log in others if log.sections[:1] == own.sections[:1]][: _SUGGESTED // 2]
    nearest = {log.entry: log for log in [*alike, *others[:_SUGGESTED]]}
    return sorted(list(nearest.values())[:_SUGGESTED], key=lambda log: -log.score)


def comparison(own: Worked, rival: Worked, steps: Steps) -> dict[str, Any]:
    one, other = own.summary, rival.summary
    sides = [(own, rival, _misses(own, rival)), (rival, own, _misses(rival, own))]
    shared = [
        spot_of(qso, own.address_of(qso))
        for station, qso in own.stations.items()
        if station in rival.stations
    ]
    only = [[spot_of(miss.qso, miss.address) for miss in misses] for _log, _other, misses in sides]
    names = {"own": one.call, "rival": other.call}
    homes = [Spot(one.call, one.locator), Spot(other.call, other.locator)]
    layers = {"shared": shared, "dots": only[0], "rival": only[1]}
    directions = (points_by_direction(log.summary.locator, log.counting) for log in (own, rival))
    running = (_running_points(log, steps) for log in (own, rival))
    return {
        "rival": other,
        "rival_address": rival.address,
        "shared": len(shared),
        "sides": [
            {"call": log.summary.call, "other": against.summary.call, "misses": misses}
            | {"points": sum(miss.qso.points for miss in misses)}
            for log, against, misses in sides
        ],
        "figures": [
            _figure(_("Score"), one.score, other.score),
            _figure(_("QSOs"), one.qsos, other.qsos),
            _figure(_("Points per QSO"), *(round(log.points / (log.qsos or 1)) for log in (one, other))),
            _figure(_("Squares"), one.squares, other.squares),
            _figure(_("ODX km"), *(log.odx.km if log.odx else 0 for log in (one, other))),
        ],
        "map": layered_map(
            homes, layers, _("Map of the stations that %(own)s and %(rival)s worked.") % names, steps
        ),
        "race": charts.race(
            next(running), next(running), steps, _("Points so far, before any multiplier, bonus or penalty.")
        ),
        "directions": charts.two_by_direction(
            next(directions),
            next(directions),
            _(
                "Directions are measured from each station's own locator. The area of a sector "
                "shows the points."
            ),
        ),
    }


def _figure(name: str, own: int, rival: int) -> dict[str, Any]:
    return {"name": name, "own": number(own), "rival": number(rival), "lead": own - rival}


def _misses(log: Worked, other: Worked) -> list[Miss]:
    """The dearest first. Their QSO with each other is nobody's miss."""
    misses = [
        Miss(qso, locator_of(qso), log.address_of(qso), station in other.uncounted)
        for station, qso in log.stations.items()
        if station not in other.stations and station != other.station
    ]
    return sorted(misses, key=lambda miss: -miss.qso.points)


def _running_points(log: Worked, steps: Steps) -> list[int]:
    points = [0] * len(steps.hours)
    for qso in log.counting:
        points[steps.of(qso.record.time)] += qso.points
    return list(accumulate(points))
