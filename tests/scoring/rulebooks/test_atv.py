"""The Handbook's ATV rules, 3.2 to 3.4."""

import pytest

from scoring.awards import contest_awards
from scoring.log import Mode
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, north, points

SEEN = {"mode": Mode.ATV, "sent_report": "P5", "received_report": "P5"}


@pytest.fixture
def contest():
    return Contest("iaru-r1-atv")


def station(contest, call, locator, code, band="435 MHz", section="", **options):
    return contest.station(call, locator, band=band, section=section, exchange=code, **options)


def pair(contest, far="JN71AA", band="435 MHz", **options):
    a, b = (
        station(contest, "PA0AAA", HOME, "1357", band),
        station(contest, "PA0BBB", far, "2468", band, **options),
    )
    return a, b, *a.works(b, 30, **SEEN)


@pytest.mark.parametrize(("band", "rate"), [("435 MHz", 2), ("1.3 GHz", 4), ("2.4 GHz", 10), ("76 GHz", 10)])
def test_points_per_kilometre(contest, band, rate):
    pair(contest, band=band)
    assert contest.run().table(f"{band} OPEN") == [(1, "PA0AAA", 112 * rate), (1, "PA0BBB", 112 * rate)]


@pytest.mark.parametrize(("far", "km"), [(HOME, 5), ("JN70AB", 5), ("JN70AC", 10)])  # 0, 4.63 and 9.27 km
def test_a_contact_is_at_least_5_km(contest, far, km):
    a, *_ = pair(contest, far)
    assert points(contest.run(), a) == [2 * km]


def test_long_locators_are_used_in_full(contest):
    # One degree and nine tenths of a subsquare: 111.2 + 0.9 × 4.633 = 115.37 km.
    a, b = station(contest, "PA0AAA", "JN70AA00", "1357"), station(contest, "PA0BBB", "JN71AA09", "2468")
    a.works(b, 0, **SEEN)
    assert points(contest.run(), a) == [2 * 116]


@pytest.mark.parametrize("sends_log", [True, False])
def test_a_one_way_contact_scores_half_for_the_station_that_was_seen(contest, sends_log):
    a, _, ours, theirs = pair(contest, sends_log=sends_log)
    ours.update(exchange="", sent_report="P0")
    theirs.update(received_report="P0")
    assert points(contest.run(), a) == [112]


@pytest.mark.parametrize("sends_log", [True, False])
def test_and_half_for_the_station_that_saw(contest, sends_log):
    a, _, ours, theirs = pair(contest, sends_log=sends_log)
    ours.update(received_report="P0")
    theirs.update(exchange="", sent_report="P0")
    assert points(contest.run(), a) == [112]


def test_without_any_code_there_is_no_contact(contest):
    a, b, ours, theirs = pair(contest)
    ours["exchange"] = theirs["exchange"] = ""
    run = contest.run()
    assert run.verdicts(a) == run.verdicts(b) == ["incomplete"]


def test_a_receive_only_station_scores_half(contest):
    a, b = station(contest, "PA0AAA", HOME, "1357"), station(contest, "PA0BBB", north(1), "", section="RX")
    ours, theirs = a.works(b, 0, **SEEN)
    ours["sent_report"] = theirs["received_report"] = ""
    run = contest.run()
    assert (run.table("435 MHz OPEN"), run.table("435 MHz RX")) == (
        [(1, "PA0AAA", 112)],
        [(1, "PA0BBB", 112)],
    )


@pytest.mark.parametrize(
    ("slip", "verdict"),
    [
        ({"exchange": "2469"}, "wrong_exchange"),
        ({"locator": "JN71AB"}, "wrong_locator"),
        ({"call": "PA0BBD"}, "wrong_call"),
        ({"minute": 41}, "wrong_time"),
        ({"minute": 40}, "confirmed"),
        ({"received_serial": 7}, "wrong_serial"),
        ({"received_report": "P4"}, "confirmed"),
    ],
)
def test_judging(contest, slip, verdict):
    a, _, ours, _ = pair(contest)
    ours.update(slip)
    assert contest.run().verdicts(a) == [verdict]


@pytest.mark.parametrize(("moved_to", "second"), [("JN71AC", 2 * 121), ("JN71AB", 0)])
def test_a_rover_is_a_new_station_after_5_km(contest, moved_to, second):
    # Two subsquares are 9.27 km, making 120.47 km; one is 4.63 km, which is no move.
    fixed, first, *_ = pair(contest)
    again = station(contest, "PA0BBB", moved_to, "9753")
    fixed.works(again, 120, **SEEN)
    run = contest.run()
    assert (points(run, fixed), points(run, first), points(run, again)) == ([224, second], [224], [second])
    assert run.table("435 MHz OPEN") == [(1, "PA0AAA", 224 + second), (1, "PA0BBB", 224 + second)]


@pytest.mark.parametrize(
    ("codes", "seen", "verdict"),
    [
        ("1357 4826", "4826", "confirmed"),
        ("1357 4826", "4827", "wrong_exchange"),
        ("1357", "4826", "confirmed"),
    ],
)
def test_a_rover_that_has_moved_is_sent_a_new_code(contest, codes, seen, verdict):
    fixed = station(contest, "PA0AAA", HOME, codes)
    for minute, locator, code, copied in ((30, "JN71AA", "2468", "1357"), (120, "JN71AC", "9753", seen)):
        rover = station(contest, "PA0BBB/P", locator, code)
        fixed.works(rover, minute, **SEEN)[1]["exchange"] = copied
    run = contest.run()
    assert run.verdicts(rover) == [verdict]
    assert points(run, fixed) == [224, 242 if verdict == "confirmed" else 121]


@pytest.mark.parametrize(
    ("call", "locator", "verdict"),
    [("PA0BBB/P", "JN71AC", "unchecked"), ("PA0BBB/P", "JN71AB", "dupe"), ("PA0BBB", "JN71AC", "not_in_log")],
)
def test_a_place_that_a_rover_sent_no_log_for_is_a_station_without_a_log(contest, call, locator, verdict):
    fixed = station(contest, "PA0AAA", HOME, "1357")
    fixed.works(station(contest, call, "JN71AA", "2468"), 30, **SEEN)
    fixed.logs(120, call, locator, exchange="9753", **SEEN)
    assert contest.run().verdicts(fixed) == ["confirmed", verdict]


def test_the_same_contacts_from_two_locators_count_once(contest):
    for locator in (HOME, "JN70AC"):
        station(contest, "PA0AAA", locator, "1357").logs(0, "ON1AA", north(1), exchange="2468", **SEEN)
    run = contest.run()
    assert (len(run.results.logs), [aside.code for aside in run.results.set_aside]) == (1, ["second_log"])


def test_awards_go_to_the_winner_of_each_band_and_overall(contest):
    for call, band, degrees in (("PA0AAA", "435 MHz", 2), ("PA0AAA", "1.3 GHz", 1), ("PA0BBB", "1.3 GHz", 2)):
        station(contest, call, HOME, "1357", band).logs(
            0, f"ON{degrees}AA", north(degrees), exchange="2468", **SEEN
        )
    run = contest.run()
    assert run.table("Overall") == [(1, "PA0AAA", 2 * 223 + 4 * 112), (2, "PA0BBB", 4 * 223)]
    awards = contest_awards(contest.rulebook, run.results.tables, {})
    assert {won.table: won.call for won in awards} == {
        "435 MHz OPEN": "PA0AAA",
        "1.3 GHz OPEN": "PA0BBB",
        "Overall": "PA0AAA",
    }


def test_3_3_a_special_power_licence_is_outside_the_competition(contest):
    a, *_ = pair(contest)
    contest.declare(a, power_permit=True)
    assert contest.run().table("435 MHz OPEN") == [(1, "PA0BBB", 224)]
