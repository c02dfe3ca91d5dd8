"""The team table: each club's stations fill its teams in order of score."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import zip_longest
from string import ascii_uppercase

from scoring.rulebook.table_rules import Clubs
from scoring.tables.ranking import Competitor


def teams_of(rules: Clubs, clubs: list[Competitor]) -> list[Competitor]:
    """With `team_points`, each member is measured against the best in the same position of any team."""
    teams = [team for club in clubs for team in _filled(club, rules.team_size)]
    if not rules.team_points:
        return teams
    best = [
        max(scores) for scores in zip_longest(*(team.parts.values() for team in teams), fillvalue=Fraction())
    ]
    return [
        _team(
            team.call,
            team.station,
            team,
            {
                call: score and score * rules.team_points / top
                for (call, score), top in zip(team.parts.items(), best, strict=False)
            },
        )
        for team in teams
    ]


def _filled(club: Competitor, size: int) -> Iterator[Competitor]:
    members = sorted(club.parts.items(), key=lambda member: (-member[1], member[0]))
    for number, first in enumerate(range(0, len(members), size)):
        letter = ascii_uppercase[number] if number < len(ascii_uppercase) else str(number + 1)
        yield _team(
            f"{club.call} {letter}", f"{club.station} {letter}", club, dict(members[first : first + size])
        )


def _team(name: str, key: str, of: Competitor, members: dict[str, Fraction]) -> Competitor:
    logs = [log for log in of.logs if of.calls[log.participant.name] in members]
    return Competitor(name, key, logs, sum(members.values(), Fraction()), members, True, of.calls)
