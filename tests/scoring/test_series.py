"""Year tables and their awards: ZRS 7 and 12, and the UKAC."""

from fractions import Fraction

import pytest

from scoring.awards import year_awards
from scoring.results import Row, Table, TableKind, round_half_up
from scoring.rulebook import load_rulebook
from scoring.series import year_tables
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import entrant, other_call

ZRS = load_rulebook("zrs-marathon")


def table(section, scores):
    figures = {"qsos": 0, "deleted_qsos": 0, "deleted_points_percent": 0, "unique_qsos": 0, "odx": None}
    rest = {
        "rank": 0,
        "national_rank": 0,
        "locator": "",
        "country": "",
        "entries": (),
        "claimed_score": None,
        "parts": {},
    }
    rows = tuple(
        Row(
            call=call,
            station=call,
            score=round_half_up(score),
            exact_score=Fraction(score),
            **figures,
            **rest,
        )
        for call, score in scores.items()
    )
    return Table(
        name=section, kind=TableKind.MULTIBAND, band="", section=section, title="", factors={}, rows=rows
    )


def rounds(**scores):
    """Each call's scores in category F, from the first round on."""
    count = max(map(len, scores.values()))
    return [
        [table("F", {call: own[at] for call, own in scores.items() if at < len(own)})] for at in range(count)
    ]


def standings(year_table):
    return [(row.rank, row.call, row.score) for row in year_table.rows]


def test_zrs_7_best_seven_or_eight_of_all_ten_from_at_least_three():
    ten = list(range(1, 11))
    (year,) = year_tables(ZRS, rounds(S51ALL=ten, S51NINE=ten[:9], S51THREE=[1, 1, 1], S51TWO=[90, 90]))
    # 3 + … + 10 = 52, and 3 + … + 9 = 42.
    assert standings(year) == [
        (1, "S51ALL", 52),
        (2, "S51NINE", 42),
        (3, "S51THREE", 3),
        (None, "S51TWO", 180),
    ]
    assert [cell and cell.dropped for cell in year.rows[1].cells] == [True, True, *[False] * 7, None]


def test_zrs_7_all_ten_may_be_in_different_categories_but_the_three_may_not():
    held = [*rounds(S51A=[10] * 8), [table("E", {"S51A": 5})], [table("E", {"S51A": 5})]]
    e, f = year_tables(ZRS, held)
    assert (standings(e), standings(f)) == ([(None, "S51A", 10)], [(1, "S51A", 80)])


def test_scores_are_rounded_once_and_equal_ones_share_a_rank():
    (year,) = year_tables(ZRS, rounds(S51A=[Fraction(3, 2)] * 3, S51B=[1, 2, 2], S51C=[1, 1, 2]))
    assert standings(year) == [(1, "S51A", 5), (1, "S51B", 5), (3, "S51C", 4)]  # 4.5, and not 2 + 2 + 2.


def test_without_best_all_rounds_count():
    (year,) = year_tables(load_rulebook("iaru-r1-145"), rounds(S51A=[1, 2, 4]))
    assert standings(year) == [(1, "S51A", 7)]


def test_there_is_no_year_table_for_logs_in_no_section():
    assert year_tables(ZRS, [[table("unassigned", {"S51A": 1})]]) == ()


@pytest.mark.parametrize(
    ("entrants", "titles"), [(10, ["Plaque"]), (11, ["Plaque and certificate"] * 3 + ["Certificate"] * 3)]
)
def test_zrs_12_more_than_ten_classified_entrants(entrants, titles):
    scores = {other_call(number, "S51"): [50 - number] * 3 for number in range(entrants)}
    awards = year_awards(ZRS, year_tables(ZRS, rounds(**scores, S51ONCE=[999])), [{}] * 3)
    assert [(won.title, won.place, won.call) for won in awards] == [
        (title, number + 1, other_call(number, "S51")) for number, title in enumerate(titles)
    ]


def test_zrs_12_one_certificate_for_all_ten_rounds():
    held = [[*tables, table("E", {"S51ALL": 0})] for tables in rounds(S51ALL=[0] * 10, S51NINE=[5] * 9)]
    awards = year_awards(ZRS, year_tables(ZRS, held), [{}] * 10)
    assert [(won.title, won.call) for won in awards] == [
        ("Plaque", "S51NINE"),
        ("Certificate for all ten rounds", "S51ALL"),
    ]


def test_ukac_best_eight_session_points_and_all_sessions_for_clubs():
    contests = [Contest("rsgb-ukac") for _ in range(9)]
    for number, contest in enumerate(contests):
        entrant(contest, "GW4AAA/P" if number % 2 else "G4AAA", 4 if number else 1, section="AO", club="Hill")
        contest.declare(entrant(contest, "M7BBB", 3, section="AO", club="Vale"), licence_class="foundation")
        entrant(contest, "G4CCC", 2, section="AO", club="Vale")
    rulebook = contests[0].rulebook
    section, clubs = tables = year_tables(rulebook, [contest.run().results.tables for contest in contests])
    # Of three, the places get 1000, 666⅔ and 333⅓. G4AAA is last once, and then first eight times.
    # M7BBB: 1000 + 7 × 666⅔ = 5666⅔. G4CCC: 666⅔ + 7 × 333⅓ = 3000.
    assert standings(section) == [(1, "G4AAA", 8000), (2, "M7BBB", 5667), (3, "G4CCC", 3000)]
    assert standings(clubs) == [(1, "Vale", 9667), (2, "Hill", 8333)]  # 1666⅔ + 8 × 1000, and 333⅓ + 8000.
    entries = [{entry.id: entry for entry in contest.entries()} for contest in contests]
    assert [(won.title, won.call) for won in year_awards(rulebook, tables, entries)] == [
        ("Leading Foundation licensee", "M7BBB")
    ]
