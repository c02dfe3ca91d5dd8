"""The Romanian championship, by the headings of its rules."""

import pytest

from scoring.awards import contest_awards
from scoring.log import Mode
from scoring.rulings import Ruling, RulingKind
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, log_strangers, north, notes, other_call, points


@pytest.fixture
def contest():
    return Contest("yo-championship")


def entrant(contest, call, *degrees, locator=HOME, section="A", **options):
    """With a QSO with Romania for each distance; by default three, worth 336 on 144 MHz."""
    return log_strangers(
        contest.station(call, locator, section=section, **options), *(degrees or (1, 1, 1)), prefix="YO2"
    )


def test_scoring_by_band_and_one_log_in_two_sections(contest):
    for band, section in (("145 MHz", "A, D"), ("435 MHz", "B+D"), ("1.3 GHz", "CD")):
        entrant(contest, "YO5AAA", band=band, section=section)
    run = contest.run()
    scores = {table.name: table.rows[0].score for table in run.results.tables}
    assert scores == {"145 MHz A": 336, "435 MHz B": 5 * 336, "1.3 GHz C": 10 * 336, "D": 16 * 336}


def test_section_f_adds_up_the_microwave_bands_and_there_is_no_3_4_ghz(contest):
    for band in ("2.4 GHz", "3.4 GHz", "5.7 GHz", "10 GHz", "24 GHz"):
        entrant(contest, "YO5AAA", 1, band=band, section="F")
    run = contest.run()
    assert run.table("F") == [(1, "YO5AAA", 112 * (1 + 3 + 6 + 9))]
    assert [item.code for item in run.results.set_aside] == ["wrong_band"]


def test_a_club_call_is_in_no_single_operator_section(contest):
    contest.declare(entrant(contest, "YO5KAA", section="A, D"), club_call=True)
    assert [table.name for table in contest.run().results.tables] == ["E"]


@pytest.mark.parametrize(
    ("slip", "verdict"),
    [
        ({"call": "YO5BBB"}, "wrong_call"),
        ({"call": "YO5BBD/P"}, "wrong_call"),
        ({"locator": "JN71AB"}, "wrong_locator"),
        ({"locator": "JN71"}, "incomplete"),
        ({"received_report": "57"}, "wrong_report"),
        ({"received_serial": 9}, "wrong_serial"),
        ({"mode": Mode.CW}, "wrong_mode"),
        ({"minute": 36}, "wrong_time"),
    ],
)
def test_errors_1_both_lose(contest, slip, verdict):
    a, b = entrant(contest, "YO5AAA"), entrant(contest, "YO5BBB/P", locator=north(1))
    a.works(b, 30)[0].update(slip)
    run = contest.run()
    assert (run.verdicts(a)[-1], points(run, a)[-1], points(run, b)[-1]) == (verdict, 0, 0)


def test_errors_1_five_minutes_and_mirrored_modes_are_no_error(contest):
    a, b = entrant(contest, "YO5AAA"), entrant(contest, "YO5BBB", locator=north(1))
    a.works(b, 30, mode=Mode.SSB_CW)[1].update(mode=Mode.CW_SSB, minute=35)
    run = contest.run()
    assert points(run, a)[-1] == points(run, b)[-1] == 112


def test_errors_1_a_wrong_clock_is_corrected_only_by_a_ruling(contest):
    late = contest.station("YO5AAA", HOME, section="A")
    partners = [entrant(contest, other_call(number, "YO5"), locator=north(1)) for number in range(3)]
    for at, partner in enumerate(partners):
        late.works(partner, 30 + at)[0]["minute"] += 60
    assert points(contest.run(), partners[0])[-1] == 0
    assert (
        points(contest.run([Ruling(1, late.id, RulingKind.SHIFT_CLOCK, number=-60)]), partners[0])[-1] == 112
    )


@pytest.mark.parametrize(
    ("dupes", "fields", "score"),
    [
        (1, {}, 302),  # 336 × 0.9 = 302.4
        (2, {}, 269),  # 336 × 0.8 = 268.8
        (11, {}, 0),
        (1, {"marked_dupe": True, "claimed_points": 0}, 336),
        (1, {"claimed_points": 0}, 336),
    ],
)
def test_errors_2_each_claimed_dupe_costs_a_tenth_of_the_band(contest, dupes, fields, score):
    station = entrant(contest, "YO5AAA")
    for at in range(dupes):
        station.logs(10 + at, station.records[0]["call"], north(1), **fields)
    assert contest.run().table("145 MHz A") == [(1, "YO5AAA", score)]


def test_errors_3_disqualification_annuls_the_partners_qsos(contest):
    a, b = entrant(contest, "YO5AAA"), entrant(contest, "YO5BBB", locator=north(1))
    a.works(b, 30)
    run = contest.run([Ruling(1, b.id, RulingKind.DISQUALIFY)])
    assert (run.table("145 MHz A"), run.verdicts(a)[-1]) == ([(1, "YO5AAA", 336)], "partner_error")


@pytest.mark.parametrize(("section", "elsewhere", "score"), [("A", None, 0), ("A", "B", 0), ("D", "D", 112)])
def test_terms_a_log_gives_points_with_one_yo_qso_on_any_band_of_its_section(
    contest, section, elsewhere, score
):
    a, b = entrant(contest, "HA8AAA"), contest.station("HA8BBB", north(1), section=section)
    a.works(b, 30)
    if elsewhere:
        entrant(contest, "HA8BBB", 2, locator=north(1), band="435 MHz", section=elsewhere)
    assert points(contest.run(), a)[-1] == score


def test_terms_three_different_yo_stations_are_needed_for_a_rank(contest):
    entrant(contest, "YO5TWO", 1, 1).logs(9, other_call(1, "YO2"), north(1), claimed_points=0)
    prefixes = contest.station("YO5AAA", HOME, section="A")
    for prefix in ("YP2", "YQ2", "YR2"):
        log_strangers(prefixes, 1, prefix=prefix)
    entrant(contest, "YO5SUM", 1, 1, section="A D")
    entrant(contest, "YO5SUM", 1, band="435 MHz", section="D")
    run = contest.run()
    assert (run.table("145 MHz A"), run.table("D")) == ([(1, "YO5AAA", 336)], [(1, "YO5SUM", 224 + 560)])
    assert notes(run) == ["not_ranked"] * 2


@pytest.mark.parametrize(("others", "verdict"), [((1,), "unchecked"), ((1, 1), "wrong_serial")])
def test_terms_a_borrowed_log_is_used_with_three_yo_qsos(contest, others, verdict):
    a, b = entrant(contest, "YO5AAA"), entrant(contest, "HA8BBB", *others, entry={"borrowed": True})
    a.works(b, 30)[0]["received_serial"] = 99
    assert contest.run().verdicts(a)[-1] == verdict


def test_classification_needs_a_yo_station_in_the_section(contest):
    entrant(contest, "HA8AAA")
    run = contest.run()
    assert (run.results.tables, notes(run)) == ((), ["no_table"])


def test_prizes_go_to_the_top_ten(contest):
    for number in range(12):
        entrant(contest, other_call(number, "YO5"), *[1] * (20 - number))
    awards = contest_awards(contest.rulebook, contest.run().results.tables, {})
    assert [(won.place, won.call) for won in awards] == [
        (number + 1, other_call(number, "YO5")) for number in range(10)
    ]
