"""Points, multipliers and bonuses in combinations that no built-in rulebook has."""

from dataclasses import replace

import pytest

from scoring.adjudication import claim
from scoring.collecting import prefix_of
from scoring.plain_text import report_text
from scoring.rulebook import builtin_names, example_names, load_rulebook
from scoring.rulebook.describe import sums
from scoring.rulings import QsoRef, Ruling, RulingKind
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, log_strangers, north, points

SLOVENIA = 'home.countries = ["S5"]\n'


def contest_with(scoring, more=""):
    return Contest("iaru-r1-subregional", f"{SLOVENIA}scoring = {{ {scoring} }}\n{more}")


@pytest.mark.parametrize(
    ("scoring", "worth"),
    [
        ("max_km = 300", [1, 112, 223, 300]),
        ("km_steps = [[0, 1], [112, 2], [224, 5]]", [1, 2, 2, 5]),
        ("same_square_points = 20, same_locator_points = 7", [7, 112, 223, 334]),
        ('points_by = "qso", same_square_points = 3', [3, 1, 1, 1]),
        ('points_by = "ring", mode_factors = { SSB = 2 }', [2, 4, 6, 8]),
    ],
)
def test_points(scoring, worth):
    contest = contest_with(scoring)
    station = entrant(contest, "S51AAA", 0, 1, 2, 3)
    assert points(contest.run(), station) == worth


def test_rings_go_round_the_date_line():
    contest = contest_with('points_by = "ring"')
    station = contest.station("3D2AA", "RH92AA")
    station.logs(1, "3D2BB", "AH02AA")
    assert points(contest.run(), station) == [2]


def test_a_reinstated_qso_scores_the_ring_in_which_the_partner_really_was():
    contest = contest_with('points_by = "ring"')
    own, other = contest.station("S51AAA", HOME), contest.station("S51BBB", north(1))
    own.works(other, 5)[0]["locator"] = north(9)
    ruling = Ruling(1, own.id, RulingKind.REINSTATE, "Agreed", qso=QsoRef.at_line(own.log(), 1))
    assert points(contest.run([ruling]), own) == [2]


def test_points_by_home_and_foreign_partner():
    contest = contest_with("partner_factors = { home = 4, foreign = 2, both_foreign = 0 }")
    stations = [
        log_strangers(entrant(contest, call, 1), 1, start=5, prefix="S53") for call in ("S51AAA", "9A1BBB")
    ]
    run = contest.run()
    assert [points(run, station) for station in stations] == [[224, 448], [0, 448]]


def test_points_within_and_across_countries():
    contest = Contest(changes='scoring = { points_by = "qso", partner_factors = { other_country = 3 } }')
    station = contest.station("9A1AAA", HOME)
    for at, prefix in enumerate(("9A2", "S51", "QQ1")):
        log_strangers(station, 1, start=at, prefix=prefix)
    assert points(contest.run(), station) == [1, 3, 1]


@pytest.mark.parametrize(
    ("call", "prefix"),
    [
        *(
            ("IK2ABC", "IK2"),
            ("IK2ABC/4", "IK4"),
            ("IK2ABC/P", "IK2"),
            ("DL/IK2ABC/P", "DL0"),
            ("S50A", "S50"),
        ),
        *(("9A1A/QRP", "9A1"), ("9A/S51AA", "9A0"), ("I6ZZZ/IV3", "IV3"), ("OE25ABC", "OE25"), ("???", "")),
    ],
)
def test_prefixes(call, prefix):
    assert prefix_of(call) == prefix


def two_bands(contest, **options):
    """JN70 and JN71 on 145 MHz, for 113 points; JN71 and JN72 on 435 MHz, for 335."""
    return entrant(contest, "S51AAA", 0, 1), entrant(contest, "S51AAA", 1, 2, band="435 MHz", **options)


@pytest.mark.parametrize(
    ("scoring", "scores"),
    [
        ("", [113 * 2, 335 * 2]),
        (', multiply_over = "contest"', [113 * 4, 335 * 4]),
        (', multipliers_once_per = "contest"', [113 * 3, 335 * 3]),
        (', multipliers_once_per = "group"', [113 * 2, 335 * 2]),
        (', own_square = "never"', [113, 335 * 2]),
        (', own_square = "always"', [113 * 2, 335 * 3]),
        (', own_square = "always", multipliers_once_per = "contest"', [113 * 3, 335 * 3]),
        (', bonuses = { squares = 10, countries = 100 }, bonus_once_per = "contest"', [226 + 120, 670 + 10]),
    ],
)
def test_squares_on_each_band_or_across_them(scoring, scores):
    contest = contest_with(f'multipliers = ["squares"]{scoring}')
    logs = two_bands(contest)
    run = contest.run()
    assert [run.summary(log).score for log in logs] == scores


def test_neither_a_check_log_nor_an_empty_one_adds_multipliers_and_a_claim_is_of_one_log():
    contest = contest_with('multipliers = ["squares"], multiply_over = "contest", own_square = "always"')
    low, _ = two_bands(contest, entry={"check_log": True})
    contest.station("S51AAA", "JN99AA", band="1.3 GHz")
    assert contest.run().summary(low).score == 113 * 2
    assert claim(contest.rulebook, contest.entries()[0], contest.period).summary.score == 113 * 2


def test_kinds_add_up_and_home_kinds_come_only_from_home_stations():
    contest = contest_with('multipliers = ["squares", "home_squares", "home_prefixes", "locators"]')
    station = log_strangers(entrant(contest, "S51AAA", 1, 2), 2, start=5, prefix="S53")
    assert contest.run().summary(station).multipliers == {
        "squares": ("JN71", "JN72"),
        "home_squares": ("JN72",),
        "home_prefixes": ("S53",),
        "locators": ("JN71AA", "JN72AA"),
    }


def test_only_listed_exchanges_are_multipliers():
    contest = contest_with(
        'multipliers = ["exchanges"]', 'exchange = { extra = "text", extra_values = ["lj"] }'
    )
    station = contest.station("S51AAA", HOME)
    log_strangers(log_strangers(station, 1, exchange="LJ"), 1, start=5, exchange="ZZ")
    assert contest.run().summary(station).score == 224


def test_the_sum_of_a_report_leads_to_the_score():
    contest = contest_with(
        'points_by = "ring", multipliers = ["squares"], multiply_over = "contest", own_square = "always", '
        "bonuses = { countries = 1000 }, dupe_penalty_times = 2"
    )
    _, high = two_bands(contest)
    high.logs(9, high.records[0]["call"], north(1))
    run = contest.run()
    summary = run.summary(high)
    assert (summary.points, summary.score) == (5, (5 - 2 * 2) * 5 + 1000)
    assert [
        " ".join(map(str, step)).replace("\u00a0", " ") for step in sums.steps(contest.rulebook, summary)
    ] == [
        "Multipliers Squares: 3 · the own square JN70 always counts · On this station's other bands: 2 × 5",
        "Bonus: Countries 1 × 1,000 + 1000",
        "Penalty The log claims points for 1 duplicate. The penalty is 2 × the claimed points (2). − 20",
    ]
    assert "1 point in the own square and 1 more for each ring" in report_text(
        run.results.logs[1], contest.rulebook
    )


def test_a_result_stored_without_its_bonuses_still_has_its_sum():
    contest = Contest("rsgb-ukac")
    station = entrant(contest, "G4AAA", 1, 2)
    (step,) = sums.steps(contest.rulebook, replace(contest.run().summary(station), bonuses={}))
    assert step == ("Bonus for squares", "2 × 500", "+", 1000)


@pytest.mark.parametrize("name", [*builtin_names(), *example_names()])
def test_every_rulebook_says_how_a_qso_scores(name):
    rulebook = load_rulebook(name)
    phrases = sums.rates(rulebook, next(iter(rulebook.bands)))
    assert ("km" in phrases[0]) == (rulebook.scoring.points_by == "km")
    assert "{" not in "".join(phrases)
