"""The 2018 rules, by their clause numbers, and the contests that follow them."""

from fractions import Fraction

import pytest

from scoring.awards import contest_awards
from scoring.log import BLANK, Mode
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import (
    HOME,
    entrant,
    log_strangers,
    north,
    notes,
    other_call,
    points,
    table,
)


def test_2_a_prefix_or_suffix_is_the_same_call():
    contest = Contest()
    a, b = contest.station("S50AAA", HOME), contest.station("DL/S50BBB", north(1))
    a.works(b, 0)[0]["call"] = "S50BBB/P"
    a.logs(5, "S50BBB", north(1))
    assert contest.run().verdicts(a) == ["confirmed", "dupe"]


@pytest.mark.parametrize(
    ("minutes", "counting"),
    [
        (
            [30, 130, 230, 330, 389, 390],
            5,
        ),  # From the first QSO: 30 + 360 = 390 is the first minute too many.
        ([0, 100, 220, 320, 420, 479, 480], 6),  # 100 used, a pause of just 120, then 220 + 260 = 480.
        ([0, 100, 219, 320, 359, 360], 5),  # 119 minutes is no pause.
        ([0, 200, 400, 500, 559, 560], 5),  # Only the first gap stops the clock: 200 + 360 = 560.
        ([0, 100, 200, 300, 359, 900, 901], 6),  # A pause that begins with one minute left.
        ([0, 100, 200, 300, 360, 900], 4),  # A gap that begins when the time is up.
    ],
)
def test_2_six_hours(minutes, counting):
    contest = Contest()
    station = contest.station("S50AAA", HOME, section="6H")
    for at in minutes:
        log_strangers(station, 1, start=at)
    run = contest.run()
    assert run.verdicts(station) == ["unique"] * counting + ["outside_six_hours"] * (len(minutes) - counting)
    assert run.table("145 MHz 6H") == [(1, "S50AAA", 112 * counting)]


def test_2_a_qso_before_the_contest_does_not_start_the_clock_and_a_late_one_still_confirms():
    contest = Contest()
    a, b = contest.station("S50AAA", HOME, section="6H"), contest.station("S50BBB", north(1))
    for at in (-50, 0, 100, 200, 300, 359):
        log_strangers(a, 1, start=at)
    a.works(b, 400)
    run = contest.run()
    assert run.verdicts(a) == ["outside_period", *["unique"] * 5, "outside_six_hours"]
    assert run.verdicts(b) == ["confirmed"]


@pytest.mark.parametrize(
    ("header", "doubts"),
    [
        ({"power": 100, "antenna": "2 x 9 el"}, []),
        ({"power": 101, "antenna": "9 el"}, ["power"]),
        ({"power": 50, "antenna": "9 el + big wheel"}, ["antenna"]),
    ],
)
def test_2_low_power_is_up_to_100_w_and_one_antenna_system(header, doubts):
    contest = Contest()
    station = entrant(contest, "S50AAA", 1, section="SO-LP", **header)
    assert [doubt.code for doubt in contest.run().summary(station).doubts] == doubts


def test_3_a_special_power_licence_makes_a_check_log():
    contest = Contest()
    a, b = contest.station("S50AAA", HOME), contest.station("S50BBB", north(1))
    a.works(b, 0)
    contest.declare(a, power_permit=True)
    run = contest.run()
    assert (run.table("145 MHz SO"), run.verdicts(b)) == ([(1, "S50BBB", 112)], ["confirmed"])


@pytest.mark.parametrize(
    ("name", "band", "sections"),
    [
        ("iaru-r1-50", "50 MHz", "SO MO 6H"),
        ("iaru-r1-50", "70 MHz", "SO MO"),
        ("iaru-r1-145", "145 MHz", "SO MO SO-LP MO-LP 6H"),
        ("iaru-r1-uhf", "435 MHz", "SO MO SO-LP MO-LP 6H"),
        ("iaru-r1-uhf", "1.3 GHz", "SO MO"),
        ("iaru-r1-uhf", "47 GHz", "SO MO"),
        # Handbook 2.3
        ("iaru-r1-50-2017", "70 MHz", "SO MO SO-MGM MO-MGM"),
        ("iaru-r1-145-2017", "145 MHz", "SO MO SO-LP MO-LP SO-6H MO-6H"),
        ("iaru-r1-uhf-2017", "435 MHz", "SO MO SO-6H MO-6H"),
        ("iaru-r1-uhf-2017", "10 GHz", "SO MO"),
    ],
)
def test_5_sections_by_band(name, band, sections):
    assert list(Contest(name).rulebook.sections_on(band)) == sections.split()


def test_7_a_station_counts_once_on_each_band_and_an_unmarked_dupe_costs_no_more():
    contest = Contest("iaru-r1-uhf")
    low, high = (contest.station("S50AAA", HOME, band=band) for band in ("435 MHz", "1.3 GHz"))
    for station in (low, low, high):
        station.logs(0, "DL1AA", north(1))
    run = contest.run()
    assert (points(run, low), run.summary(low).score, run.summary(high).score) == ([112, 0], 112, 112)


@pytest.mark.parametrize(
    ("name", "band", "section", "allowed"),
    [
        ("iaru-r1-145", "145 MHz", "SO", "SSB CW SSB_CW CW_SSB FM"),
        ("iaru-r1-50", "50 MHz", "SO", "SSB CW SSB_CW CW_SSB FM MGM"),
        ("iaru-r1-subregional", "70 MHz", "SO", "SSB CW SSB_CW CW_SSB FM MGM"),
        ("iaru-r1-50-2017", "50 MHz", "SINGLE", "SSB CW SSB_CW CW_SSB FM"),  # Handbook 2.3
        ("iaru-r1-50-2017", "50 MHz", "SINGLE-OP-MGM", "SSB CW SSB_CW CW_SSB FM MGM"),
        ("marconi-memorial", "145 MHz", "SO", "CW"),  # Handbook 5.4.1
        ("iaru-r1-mgm", "50 MHz", "SO", "MGM"),
    ],
)
def test_8_modes(name, band, section, allowed):
    contest = Contest(name)
    station = contest.station("S50AAA", HOME, band=band, section=section)
    for mode in Mode:
        log_strangers(station, 1, mode=mode)
    expected = ["unique" if mode.name in ("NONE", *allowed.split()) else "not_allowed" for mode in Mode]
    assert contest.run().verdicts(station) == expected


@pytest.mark.parametrize(
    ("band", "call", "score"),
    # JN70MM to JN75MM is 5 degrees: 556 km, truncated, plus 1.
    [
        ("50 MHz", "W1AW", 557),
        ("50 MHz", "JA1AA", 557),
        ("50 MHz", "DL1AA", 0),
        ("50 MHz", "4X1AA", 0),
        ("70 MHz", "W1AW", 0),
    ],
)
def test_9_four_characters_get_mm_on_50_mhz_outside_region_1(band, call, score):
    contest = Contest("iaru-r1-50")
    station = contest.station("S50AAA", "JN70MM", band=band)
    station.logs(0, call, "JN75")
    run = contest.run()
    assert (points(run, station), run.verdicts(station)) == ([score], ["unique" if score else "incomplete"])


def test_10_kilometres_are_truncated_plus_one_and_uniques_count():
    contest = Contest()
    station = entrant(contest, "S50AAA", 0, 1, 3, 5)
    assert points(contest.run(), station) == [1, 112, 334, 557]


def test_10_millimetre_group():
    contest = Contest("iaru-r1-uhf")
    for band in ("24 GHz", "47 GHz", "76 GHz", "122 GHz", "134 GHz", "245 GHz"):
        entrant(contest, "S50AAA", 1, band=band)
    run = contest.run()
    assert run.table("Millimetre group SO") == [(1, "S50AAA", 112 * (1 + 2 + 3 + 4 + 8 + 10))]
    assert [item.name for item in run.results.tables] == ["Millimetre group SO"]


def test_12_only_the_side_that_erred_loses_and_10_minutes_are_tolerated():
    contest = Contest()
    a, b = contest.station("S50AAA", HOME), contest.station("S50BBB", north(1))
    a.works(b, 20)[0].update(received_serial=9, minute=30)
    run = contest.run()
    assert (run.verdicts(a), run.verdicts(b)) == (["wrong_serial"], ["confirmed"])


def test_13_overall_scores_are_scaled_to_the_winner_on_435_mhz():
    contest = Contest("iaru-r1-uhf")
    entrant(contest, "S50TOP", 5, 5, band="435 MHz")  # 1114 wins, though it has only one band.
    entrant(contest, "S50AAA", 2, band="435 MHz", section="SO-LP")  # 223
    entrant(contest, "S50AAA", 1, band="1.3 GHz")  # 112
    entrant(contest, "S50BBB", 3, band="1.3 GHz")  # 334 wins
    entrant(contest, "S50BBB", 1, band="24 GHz")
    entrant(contest, "S50BBB", 1, band="47 GHz")  # 112 + 2 × 112 = 336 wins
    entrant(contest, "S50MMM", 1, band="24 GHz")  # The group is one band.
    entrant(contest, "S50MMM", 0, band="76 GHz")
    run = contest.run()
    # BBB: 1114 + 1114. AAA: 223 + 112 × 1114 / 334 = 596.56.
    assert run.table("Overall SO") == [(1, "S50BBB", 2228), (2, "S50AAA", 597)]
    factors = {"435 MHz": 1, "1.3 GHz": Fraction(1114, 334), "Millimetre group": Fraction(1114, 336)}
    assert table(run, "Overall SO").factors == factors


def test_13_operator_classes_have_their_own_multipliers_and_six_hour_entries_join_theirs():
    contest = Contest("iaru-r1-uhf")
    six = entrant(contest, "S50AAA", 1, band="435 MHz", section="6H", operators=("S50AAA", "S50AAA/P"))
    for at in (100, 200, 300, 400):
        log_strangers(six, 1, start=at)  # The last is too late: 4 × 112 = 448.
    entrant(contest, "S50AAA", 2, band="1.3 GHz")
    entrant(contest, "S50BBB", 3, band="435 MHz", section="6H", operators=("S50BBB", "S50CCC"))
    entrant(contest, "S50BBB", 1, band="1.3 GHz")
    entrant(contest, "S50DDD", 1, band="435 MHz")
    entrant(contest, "S50DDD", 2, band="1.3 GHz", section="MO")
    run = contest.run()
    assert run.table("Overall SO") == [(1, "S50AAA", 448 + 448)]
    # BBB: 334 + 112 × 334 / 223 = 501.75. DDD: 112 + 334.
    assert run.table("Overall MO") == [(1, "S50BBB", 502), (2, "S50DDD", 446)]


def test_13_without_435_mhz_there_is_no_overall_table():
    contest = Contest("iaru-r1-uhf")
    entrant(contest, "S50AAA", 1, band="1.3 GHz")
    entrant(contest, "S50AAA", 1, band="10 GHz")
    run = contest.run()
    assert (run.table("Overall SO"), notes(run)) == (None, ["no_table"])


@pytest.mark.parametrize(("name", "score"), [("iaru-r1-uhf", 2 * 223), ("iaru-r1-uhf-2017", 3 * 223)])
def test_13_only_the_2017_overall_table_has_3_4_ghz(name, score):
    contest = Contest(name)
    for band, degrees in (("435 MHz", 2), ("1.3 GHz", 1), ("3.4 GHz", 1)):
        entrant(contest, "S50AAA", degrees, band=band)
    assert contest.run().table("Overall SO") == [(1, "S50AAA", score)]


def test_13_each_table_has_its_winners_and_equal_scores_share_the_rank():
    contest = Contest()
    for call, degrees, section in (
        ("S50A", 2, "SO"),
        ("S50B", 2, "SO"),
        ("S50C", 1, "SO"),
        ("S50D", 1, "MO"),
        ("S50E", 5, "?"),
    ):
        entrant(contest, call, degrees, section=section)
    run = contest.run()
    assert run.table("145 MHz SO") == [(1, "S50A", 223), (1, "S50B", 223), (3, "S50C", 112)]
    awards = contest_awards(contest.rulebook, run.results.tables, {})
    assert [(won.table, won.call) for won in awards] == [
        ("145 MHz SO", "S50A"),
        ("145 MHz SO", "S50B"),
        ("145 MHz MO", "S50D"),
    ]


def test_handbook_2_2_a_group_may_use_a_call_for_each_band():
    contest = Contest("iaru-r1-uhf-2017")
    for call, band in (("S50AAA", "435 MHz"), ("S50BBB", "1.3 GHz")):
        contest.declare(entrant(contest, call, 1, band=band, section="MO"), group="Hilltop")
    assert contest.run().table("Overall MO") == [(1, "HILLTOP", 224)]


@pytest.mark.parametrize(("power", "doubts"), [(99, []), (100, ["power"])])
def test_handbook_2_3_low_power_is_less_than_100_w(power, doubts):
    contest = Contest("iaru-r1-145-2017")
    station = entrant(contest, "S50AAA", 1, section="SO-LP", power=power)
    assert [doubt.code for doubt in contest.run().summary(station).doubts] == doubts


@pytest.mark.parametrize(
    ("band", "bonus"), [("50 MHz", 0), ("145 MHz", 1000), ("435 MHz", 1000), ("10 GHz", 300)]
)
def test_handbook_5_4_4_locator_bonus(band, bonus):
    option = "[scoring]\nsquare_bonus = 300\nband_square_bonus = { 50 = 0, 70 = 0, 145 = 1000, 435 = 1000 }"
    contest = Contest("iaru-r1-subregional", option)
    station = entrant(contest, "S50AAA", 1, 1, 2, band=band)
    log_strangers(station, 3, received_serial=BLANK)  # A lost QSO brings no square.
    assert contest.run().summary(station).score == 112 + 112 + 223 + 2 * bonus


def test_mgm_contest_scores_kilometres_or_50_times_the_squares():
    contest = Contest("iaru-r1-mgm")
    a, b = (
        contest.station("S50AAA", "JN70AB", band="50 MHz"),
        contest.station("S50BBB", "JN71", band="50 MHz"),
    )
    qso = {"mode": Mode.MGM, "sent_report": "-12", "received_report": "-12"}
    for record in a.works(b, 0, **qso):
        record.update(sent_serial=BLANK, received_serial=BLANK)
    for number, locator in enumerate(("JN70", "JN71XX", "JN75")):
        a.logs(number + 1, other_call(number), locator, received_serial=BLANK, **qso)
    run = contest.run()
    assert (points(run, a), run.verdicts(b)) == ([112, 50, 112, 557], ["confirmed"])
    assert run.summary(a).score == (112 + 50 + 112 + 557) * 3
