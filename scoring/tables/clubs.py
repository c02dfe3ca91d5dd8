"""The club table: the sum of what each club's members scored."""

import re
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from scoring.log import BLANK
from scoring.results import UNASSIGNED, Table, TableKind
from scoring.roster import station_of
from scoring.rulebook import Rulebook
from scoring.tables.ranking import Competitor, Scored, ranked

_NO_CLUB = {"", "NONE", "NIL", "NA", "NO", "NOCLUB"}


def club_tables(rulebook: Rulebook, logs: list[Scored], tables: list[Table]) -> Iterator[Table]:
    """A member brings session points where there are any, else the overall score, else the section's."""
    if not rulebook.clubs.table:
        return
    overall = [
        table for table in tables if table.kind == TableKind.OVERALL and not rulebook.series.position_points
    ]
    by_entry = {log.summary.entry: log for log in logs}
    surplus = _surplus_calls(rulebook, logs)
    counted: set[int] = set()
    members: dict[str, list[Scored]] = defaultdict(list)
    parts: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for row in (row for table in overall or tables if table.section != UNASSIGNED for row in table.rows):
        own = [by_entry[entry] for entry in row.entries]
        club = next(filter(None, (_club_key(log.summary.club) for log in own)), "")
        if club and row.station not in surplus and counted.isdisjoint(row.entries):
            counted.update(row.entries)
            members[club] += own
            parts[club][row.call] += (
                (row.session_points or 0) if rulebook.series.position_points else row.exact_score
            )
    clubs = [
        Competitor(
            _club_name(club, own), club, own, sum(parts[club].values(), Fraction()), parts[club], scaled=True
        )
        for club, own in members.items()
    ]
    if clubs:
        yield Table(
            name="Clubs",
            kind=TableKind.CLUB,
            band="",
            section="",
            title="Clubs",
            factors={},
            rows=ranked(clubs),
        )


def _club_key(name: str) -> str:
    key = re.sub(r"[\W_]", "", name.upper())
    return "" if key in _NO_CLUB else key


def _club_name(key: str, members: list[Scored]) -> str:
    """The members' commonest spelling."""
    names = sorted(log.summary.club for log in members if _club_key(log.summary.club) == key)
    return max(dict.fromkeys(names), key=names.count)


def _surplus_calls(rulebook: Rulebook, logs: list[Scored]) -> set[str]:
    """Calls that came on the air after the limit of those they say they shared a station with."""
    limit = rulebook.clubs.calls_per_station
    started: dict[str, tuple[int, str]] = {}
    sharers: dict[str, set[str]] = defaultdict(set)
    for log in logs if limit else ():
        station, minutes = log.summary.station, log.participant.log.records["minute"]
        first = (int(minutes[minutes != BLANK].min(initial=2**31 - 1)), station)
        started[station] = min(first, started.get(station, first))
        sharers[station].update(station_of(rulebook, call) for call in log.participant.declared.shared_with)
    return {
        station
        for station, others in sharers.items()
        if sum(started[other] < started[station] for other in others if other in started) >= limit
    }
