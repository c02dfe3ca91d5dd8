"""A small honest contest on one meridian, for tests to plant one trick in."""

from itertools import combinations

from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import north


def crowd(name="iaru-r1-145", changes="", **header):
    """Six stations a degree apart from JN70, who all work each other, at minutes 10, 20 … 150.

    Those at the ends lead with 112 + 223 + 334 + 445 + 557 = 1,671. The next have 1,226, the middle 1,004.
    """
    contest = Contest(name, changes)
    stations = [contest.station(f"I{n}{letter * 3}", north(n), **header) for n, letter in enumerate("ABCDEF")]
    records = {}
    for number, (one, other) in enumerate(combinations(range(6), 2), 1):
        records[one, other], records[other, one] = stations[one].works(stations[other], 10 * number)
    return contest, stations, records


def doubts(contest, station):
    return {doubt.code: doubt for doubt in contest.run().summary(station).doubts}
