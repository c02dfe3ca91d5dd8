"""The RSGB's General Rules, by their clause numbers, and the UKAC."""

from fractions import Fraction

import pytest

from scoring.awards import contest_awards
from scoring.log import BLANK, Mode
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, log_strangers, north, other_call, points, table


@pytest.fixture
def contest():
    return Contest("rsgb-general")


def with_multipliers(code):
    return Contest("rsgb-general", f'[scoring]\nmultipliers = "{code}"')


def awards(contest):
    found = contest_awards(
        contest.rulebook, contest.run().results.tables, {item.id: item for item in contest.entries()}
    )
    return [(won.title, won.call) for won in found]


def test_2i_modes(contest):
    station = contest.station("G4AAA", HOME)
    for mode in (Mode.SSB, Mode.CW, Mode.FM, Mode.AM, Mode.MGM, Mode.SSTV, Mode.ATV):
        log_strangers(station, 1, mode=mode)
    assert contest.run().verdicts(station) == ["unique"] * 5 + ["not_allowed"] * 2


def test_3f_only_the_first_three_calls_of_a_station_count_for_the_club(contest):
    calls = ["G4DDD", "G4CCC", "G4BBB", "G4AAA"]
    for number, call in enumerate(calls):
        station = contest.station(call, HOME, club="Hill RC" if number else "HILL R.C.")
        log_strangers(station, number + 1, start=number)
        contest.declare(station, shared_with=tuple(set(calls) - {call}))
    entrant(contest, "G4EEE", 5, club="Vale RC")
    entrant(contest, "G4FFF", 5, club="none")
    run = contest.run()
    assert run.table("Clubs") == [(1, "Hill RC", 112 + 223 + 334), (2, "Vale RC", 556)]
    assert (3, "G4AAA", 445) in run.table("145 MHz SO")


@pytest.mark.parametrize("serial", [0, BLANK])
def test_4d_a_serial_is_needed_only_from_a_station_that_competes(contest, serial):
    a, b = contest.station("G4AAA", HOME), contest.station("G4BBB", north(1))
    log_strangers(a, 1, received_serial=serial)
    a.works(b, 5)[0]["received_serial"] = serial
    a.logs(9, "G4CCC", "")  # But the score must be calculable.
    assert points(contest.run(), a) == [112, 0, 0]


def test_4d_so_is_a_report(contest):
    a, b = contest.station("G4AAA", HOME), contest.station("G4BBB", north(1))
    log_strangers(a, 1, received_report="")
    a.works(b, 5)[0]["received_report"] = ""
    assert contest.run().verdicts(a) == ["unique", "incomplete"]


def test_4e_operators_on_any_of_the_entrys_logs_do_not_count(contest):
    a = contest.station("G4AAA", HOME, section="OPEN")
    entrant(contest, "G4AAA", 1, band="435 MHz", section="OPEN", operators=("G4AAA", "M0OPS"))
    a.logs(0, "MW0OPS/P", north(1))
    assert contest.run().verdicts(a) == ["not_allowed"]


@pytest.mark.parametrize(
    "calls",
    [("G4ABC", "GW4ABC", "GM4ABC/P"), ("M0ABC", "MM0ABC", "MI0ABC/M"), ("2E0ABC", "2W0ABC", "2M0ABC")],
)
def test_4f_one_contact_whatever_the_prefix_or_suffix(contest, calls):
    station = contest.station("G4AAA", HOME)
    for at, call in enumerate(calls):
        station.logs(at, call, north(1))
    assert contest.run().verdicts(station) == ["unique", "dupe", "dupe"]


def test_4k_one_unbroken_six_hours_on_all_bands(contest):
    two, seventy = (
        contest.station("G4AAA", HOME, band=band, section="6H") for band in ("145 MHz", "435 MHz")
    )
    log_strangers(two, 1, start=10)
    log_strangers(seventy, 1, 1, start=369)  # 10 + 360 = 370, and the long gap is no pause.
    assert points(contest.run(), seventy) == [112, 0]


@pytest.mark.parametrize(("after", "score"), [(14, 0), (15, 112)])
def test_4l_sharers_wait_15_minutes_and_may_not_work_each_other(contest, after, score):
    a, b, c = (
        contest.station("G9BBB", HOME),
        contest.station("G9AAA", HOME),
        contest.station("G9CCC", north(1)),
    )
    contest.declare(a, shared_with=("G9AAA",))
    contest.declare(b, shared_with=("G9BBB",))
    a.works(c, 0)
    b.works(c, after)
    a.works(b, 60)
    run = contest.run()
    assert (points(run, a), points(run, b), points(run, c)) == ([112, 0], [score, 0], [112, 112])


def test_5a_each_commenced_kilometre_and_1_in_the_same_square(contest):
    station = entrant(contest, "G4AAA", 0, 1, 5)
    assert points(contest.run(), station) == [1, 112, 556]


def test_5b_bands_are_normalised_and_the_microwave_band_is_one(contest):
    entrant(contest, "G4AAA", 5)  # 556 leads
    entrant(contest, "G4BBB", 1)
    entrant(contest, "G4AAA", 1, band="24 GHz")
    entrant(contest, "G4BBB", 1, band="24 GHz")
    entrant(contest, "G4BBB", 1, band="134 GHz")  # 112 + 8 × 112 = 1008 leads
    run = contest.run()
    assert run.table("Microwave Band SO") == [(1, "G4BBB", 1008), (2, "G4AAA", 112)]
    # 1000 + 112,000 / 556 = 1201.44, and 1000 + 112,000 / 1008 = 1111.11.
    assert run.table("Overall SO") == [(1, "G4BBB", 1201), (2, "G4AAA", 1111)]


@pytest.mark.parametrize(("others", "certificates"), [(0, []), (1, ["G4AAA", "GM4BBB"])])
def test_6b_6e_certificates_need_more_than_three_entries_and_overseas_stations_have_their_own(
    contest, others, certificates
):
    for call, degrees in [("F1AAA", 5), ("G4AAA", 4), ("GM4BBB", 3), ("G4CCC", 2)][: 3 + others]:
        entrant(contest, call, degrees)
    assert awards(contest) == [
        *(("Section award", call) for call in certificates),
        ("Leading overseas station", "F1AAA"),
    ]


@pytest.mark.parametrize(("limit", "winners"), [(0, ["G4DDD"]), (25, [])])
def test_6c_the_leading_fixed_station_with_25_w_and_one_antenna(limit, winners):
    contest = Contest("rsgb-general", f"[sections.SF]\nmax_power = {limit}")
    for call, degrees, section, power, single in (
        ("G4AAA", 5, "SO", 10, True),
        ("G4BBB", 4, "SF", 26, True),
        ("G4CCC", 3, "SF", 25, False),
        ("G4NOP", 3, "SF", None, True),
        ("G4DDD", 2, "SF", 25, True),
        ("G4EEE", 1, "SF", 5, True),
    ):
        contest.declare(entrant(contest, call, degrees, section=section, power=power), single_antenna=single)
    assert [call for title, call in awards(contest) if "25 W" in title] == winners


def test_1e_1f_6d_6f_licence_classes_and_youth(contest):
    contest.declare(entrant(contest, "EI2AAA", 5, section="O"), youth=True, licence_class="foundation")
    contest.declare(
        entrant(contest, "M7AAA", 4, section="O", operators=("M7AAA", "M7DAD")),
        youth=True,
        licence_class="foundation",
    )
    contest.declare(entrant(contest, "2E0AAA", 3, section="O"), youth=True, licence_class="intermediate")
    assert dict(awards(contest)) == {
        "Leading Intermediate licensee": "2E0AAA",
        "Leading Foundation licensee": "M7AAA",
        "Leading overseas station": "EI2AAA",
        "Leading entrant aged 18 or under": "2E0AAA",
    }


@pytest.mark.parametrize(("code", "multiplier"), [("M1", 2 + 3), ("M2", 2), ("M3", 2 + 3 + 2), ("M4", 3 + 2)])
def test_7a_7b_7e_7f_multipliers_are_added_and_ones_own_count(code, multiplier):
    contest = with_multipliers(code)
    station = contest.station("G4AAA", HOME, exchange="EN")
    # Postcodes EN and CF; countries G, GW and F; squares JN70 and JN71.
    for at, (call, degrees, area) in enumerate(
        (("G4B", 0, "EN"), ("G4C", 1, "EN"), ("GW4D", 1, "CF"), ("F1E", 1, ""))
    ):
        station.logs(at, call, north(degrees), exchange=area)
    assert contest.run().summary(station).score == (1 + 3 * 112) * multiplier


@pytest.mark.parametrize(
    ("area", "prefix", "times"), [("EH", "GM4", 3), ("BT", "GI4", 6), ("EN", "G4", 1), ("XX", "G4", 0)]
)
def test_7c_scottish_areas_count_three_times(area, prefix, times):
    contest = with_multipliers("M1")
    station = log_strangers(contest.station("G4AAA", HOME), *[1] * 7, prefix=prefix, exchange=area)
    assert contest.run().summary(station).multiplier == times + 1


def test_7d_8a_one_letter_areas_are_padded_and_an_error_loses_points_and_multipliers():
    contest = with_multipliers("M3")
    a = contest.station("G4AAA", HOME, exchange="EN5 7JE")
    b, c = (
        contest.station("G4BBB", north(1), exchange="B6 9AA"),
        contest.station("GW4CCC", north(2), exchange="CF"),
    )
    a.works(b, 0)[0]["exchange"] = "BM"
    a.works(c, 5)[0]["exchange"] = "CH"
    run = contest.run()
    assert (run.verdicts(a), run.verdicts(c)) == (["confirmed", "wrong_exchange"], ["confirmed"])
    assert run.summary(a).score == 112 * 3


@pytest.mark.parametrize("logged", ["G4BBB/P", "GW4BBB"])
def test_8a_a_wrong_regional_letter_or_suffix_costs_that_side(contest, logged):
    a, b = contest.station("G4AAA", HOME), contest.station("GW4BBB/P", north(1))
    a.works(b, 0)[0]["call"] = logged
    run = contest.run()
    assert (run.verdicts(a), run.verdicts(b)) == (["wrong_call"], ["confirmed"])


def test_ukac_bonus_session_points_and_clubs():
    contest = Contest("rsgb-ukac")
    entrant(contest, "G4AAA", 1, 1, 2, section="AR", club="Hill")  # 447 + 2 × 500
    entrant(contest, "G4BBB", 3, section="AR", club="Hill")
    entrant(contest, "G4CCC", 1, section="AR", club="Vale")
    contest.station("G4NIL", HOME, section="AR").logs(0, other_call(0), "")
    entrant(contest, "G4DDD", 1, section="AL", club="Vale")
    run = contest.run()
    rows = table(run, "145 MHz RESTRICTED").rows
    # N is 3: (4 − position) × 1000 / 3.
    expected = [(1447, 1000), (834, Fraction(2000, 3)), (612, Fraction(1000, 3)), (0, None)]
    assert [(row.score, row.session_points) for row in rows] == expected
    assert run.table("Clubs") == [(1, "Hill", 1667), (2, "Vale", 1333)]
