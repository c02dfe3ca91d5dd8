"""Handbook 2.14."""

import pytest

from scoring.awards import YellowCard, disqualified_by_cards
from scoring.rulebook import load_rulebook

SOLO = YellowCard("S50AAA/P")
TEAM = YellowCard("S59CLB", ("S50AAA", "S50BBB"))


@pytest.mark.parametrize(
    ("contests", "disqualified"),
    [
        ([], ""),
        ([[SOLO]], ""),
        ([[SOLO], [], [YellowCard("DL/S50AAA")]], "S50AAA"),
        ([[SOLO], [], [], [SOLO]], ""),  # Four contests.
        ([[SOLO], [SOLO], []], ""),  # It was disqualified from the one before.
        ([[TEAM], [YellowCard("S59CLB", ("S50CCC", "S50DDD"))]], "S59CLB S50CCC S50DDD"),
        ([[TEAM], [SOLO]], "S50AAA"),  # The team's card is each operator's too.
        ([[SOLO], [TEAM]], "S50AAA"),
        ([[SOLO], [YellowCard("S50X", ("S50AAA",))]], "S50X S50AAA"),
    ],
)
def test_two_cards_in_three_consecutive_contests(contests, disqualified):
    assert disqualified_by_cards(load_rulebook("iaru-r1-145-2017"), contests) == set(disqualified.split())


def test_the_2018_rules_have_no_cards():
    assert disqualified_by_cards(load_rulebook("iaru-r1-145"), [[SOLO], [SOLO]]) == set()
