"""Within reach: the stations that a log's neighbours worked, and it did not."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from contests.results.drawing.canvas import points_of
from contests.results.exploring.worked import Worked
from contests.results.reports.spots import locator_of
from contests.results.tables.reading import LogLine, RunTables
from scoring.evidence import Qso
from scoring.locators import centre, is_locator, km_between, path
from scoring.results import Standing
from scoring.verdicts import Verdict

NEAR_KM = 100
_NEIGHBOURS = 12


class Witness(NamedTuple):
    log: Worked
    qso: Qso

    @property
    def address(self) -> str:
        return self.log.address_of(self.qso)


class Reachable(NamedTuple):
    station: str
    locator: str
    km: int
    bearing: int
    witnesses: list[Witness]  # The nearest neighbour first.


def neighbours_of(run: RunTables, own: LogLine) -> list[tuple[LogLine, int]]:
    """The nearest logs on its band, each with its distance."""
    others = [
        log
        for log in run.logs.values()
        if log.band == own.band and log.call != own.call and is_locator(log.locator)
        if log.standing != Standing.DISQUALIFIED
    ]
    if not (others and is_locator(own.locator)):
        return []
    km = km_between(points_of([log.locator for log in others]), points_of([own.locator]))
    nearest = np.argsort(km, kind="stable")[:_NEIGHBOURS]
    return [(others[index], round(km[index])) for index in nearest if km[index] <= NEAR_KM]


def within_reach(own: Worked, neighbours: Iterable[Worked]) -> list[Reachable]:
    """Those that most neighbours worked come first. A unique is left out, as it may be a miscopy."""
    witnesses: defaultdict[str, list[Witness]] = defaultdict(list)
    logged = {own.station, *own.stations, *own.uncounted}
    for log in neighbours:
        for station, qso in log.stations.items():
            if station not in logged and qso.verdict != Verdict.UNIQUE and is_locator(locator_of(qso)):
                witnesses[station].append(Witness(log, qso))
    found = []
    for station, seen in witnesses.items():
        ((locator, _votes),) = Counter(locator_of(witness.qso) for witness in seen).most_common(1)
        km, bearing = path(*centre(own.summary.locator), *centre(locator))
        found.append(Reachable(station, locator, round(float(km)), round(float(bearing)) % 360, seen))
    return sorted(found, key=lambda one: (-len(one.witnesses), one.km, one.station))
