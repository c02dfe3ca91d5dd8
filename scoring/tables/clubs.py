"""The club and team tables: the sum of what each club's members scored."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from scoring.log import BLANK
from scoring.messages import _
from scoring.results import UNASSIGNED, Table, TableKind
from scoring.roster import station_of
from scoring.rulebook import Rulebook
from scoring.tables.ranking import Competitor, Scored, ranked
from scoring.tables.teams import teams_of

CLUBS, TEAMS = _("Clubs"), _("Teams")
_NO_CLUB = {"", "NONE", "NIL", "NA", "NO", "NOCLUB"}


def club_tables(rulebook: Rulebook, logs: list[Scored], tables: list[Table]) -> Iterator[Table]:
    rules = rulebook.clubs
    clubs = _clubs(rulebook, logs, tables) if rules.table or rules.team_size else []
    listed = {CLUBS: clubs if rules.table else [], TEAMS: teams_of(rules, clubs) if rules.team_size else []}
    for name, competitors in listed.items():
        if competitors:
            rows = ranked(competitors)
            yield Table(
                name=name, kind=TableKind.CLUB, band="", section="", title=name, factors={}, rows=rows
            )


def _clubs(rulebook: Rulebook, logs: list[Scored], tables: list[Table]) -> list[Competitor]:
    """A member brings session points where there are any, else the overall score, else the section's."""
    by_place = rulebook.series.by_place
    overall = [table for table in tables if table.kind == TableKind.OVERALL and not by_place]
    calls: dict[str, str] = {}
    by_entry = {log.summary.entry: log for log in logs}
    surplus = _surplus_calls(rulebook, logs)
    counted: set[int] = set()
    members: dict[str, list[Scored]] = defaultdict(list)
    parts: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for row in (row for table in overall or tables if table.section != UNASSIGNED for row in table.rows):
        own = [by_entry[entry] for entry in row.entries]
        club = next(filter(None, (club_key(log.summary.club) for log in own)), "")
        if club and row.station not in surplus and counted.isdisjoint(row.entries):
            counted.update(row.entries)
            members[club] += own
            call = calls.setdefault(row.station, row.call) if rulebook.clubs.team_size else row.call
            parts[club][call] += (row.session_points or 0) if by_place else row.exact_score
    return [
        Competitor(
            call=club_name(log.summary.club for log in own if club_key(log.summary.club) == club),
            station=club,
            logs=own,
            score=sum(parts[club].values(), Fraction()),
            parts=parts[club],
            scaled=True,
            calls=calls,
        )
        for club, own in members.items()
    ]


def club_key(name: str) -> str:
    key = re.sub(r"[\W_]", "", name.upper())
    return "" if key in _NO_CLUB else key


def club_name(spellings: Iterable[str]) -> str:
    """The commonest."""
    names = sorted(spellings)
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
