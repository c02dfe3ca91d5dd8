"""Which entry a log belongs to: one for each station and band, and one for each place of a rover."""

from collections import Counter
from collections.abc import Container, Sequence
from itertools import combinations

from contests.common.lookups import fetch
from contests.models import Contest, Entry
from scoring.locators import distance
from scoring.log import Log
from scoring.roster import same_qsos, station_of
from scoring.rulebook import Rulebook

_WITH_ENTRIES = "SELECT station FROM contests_entry WHERE contest_id = %s AND station = ANY(%s)"


def alone_among(contest: Contest, stations: Sequence[str]) -> set[str]:
    """Those with no entry, rival or namesake. Where groups enter, any call may be a group's too."""
    if contest.rulebook.entrants.groups:
        return set()
    known = {station for (station,) in fetch(_WITH_ENTRIES, [contest.pk, list(stations)])}
    return {station for station, count in Counter(stations).items() if count == 1} - known


def find_entry(contest: Contest, log: Log, alone: Container[str] = ()) -> Entry:
    """Unsaved if there is none yet, as is known of the stations that are `alone`."""
    rulebook = contest.rulebook
    identity = _identity(rulebook, log)
    entries = [] if identity["station"] in alone else list(contest.entries.filter(**identity).order_by("id"))
    for entry in entries:
        if _same_place(rulebook, entry.location, log.locator):
            return entry
    # The same QSOs from another locator are a correction, and not a rover's next place.
    for entry in entries:
        if entry.current and same_qsos(entry.current.log, log):
            return entry
    return Entry(contest=contest, location=log.locator if rulebook.checking.rover_km else "", **identity)


def twins_among(contest: Contest, logs: Sequence[Log]) -> list[tuple[int, int]]:
    """The pairs of positions whose logs would be one entry. Only their sender knows which is meant."""
    pairs = combinations(range(len(logs)), 2)
    return [(first, second) for first, second in pairs if _one_entry(contest, logs[first], logs[second])]


def _one_entry(contest: Contest, one: Log, other: Log) -> bool:
    rulebook = contest.rulebook
    if _identity(rulebook, one) != _identity(rulebook, other):
        return False
    if _same_place(rulebook, one.locator, other.locator) or same_qsos(one, other):
        return True
    return find_entry(contest, one) == find_entry(contest, other)  # Two unsaved ones are never equal.


def _identity(rulebook: Rulebook, log: Log) -> dict[str, str]:
    return {"station": station_of(rulebook, log.call), "band": log.band}


def _same_place(rulebook: Rulebook, one: str, other: str) -> bool:
    reach = rulebook.checking.rover_km
    return not (reach and one and other) or distance(one, other) < reach
