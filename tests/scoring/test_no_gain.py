"""Nobody gains by a blank or an invention; and under a stored rulebook, results stay as they were."""

import pytest

from scoring.log import Mode
from scoring.sentences import explain
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, north, points

AS_STORED = "checking.weigh_evidence = false"
SEEN = {"mode": Mode.ATV, "sent_report": "P5", "received_report": "P5"}


def two(contest, **header):
    return contest.station("I0AAA", HOME, **header), contest.station("I1BBB", north(1), **header)


@pytest.mark.parametrize(
    ("changes", "mode", "verdict"),
    [("", Mode.SSB, "not_allowed"), ("", Mode.CW, "confirmed"), (AS_STORED, Mode.SSB, "confirmed")],
)
def test_a_blank_mode_is_the_partners(changes, mode, verdict):
    contest = Contest("marconi-memorial", changes)
    a, b = two(contest)
    a.works(b, 0, mode=mode)[0]["mode"] = Mode.NONE
    assert contest.run().verdicts(a) == [verdict]


def test_a_blank_mode_does_not_hide_a_change_of_mode():
    contest = Contest("zrs-marathon")
    a = contest.station("S50AAA", HOME, section="B")
    for minute, mode in enumerate((Mode.SSB, Mode.FM, Mode.SSB)):
        ours, _ = a.works(contest.station(f"S5{minute + 1}B", north(1), section="B"), minute, mode=mode)
    ours["mode"] = Mode.NONE
    assert contest.run().verdicts(a) == ["confirmed", "confirmed", "not_allowed"]


@pytest.mark.parametrize(("changes", "last"), [("", "outside_six_hours"), (AS_STORED, "unique")])
def test_a_blank_time_starts_the_six_hours_at_the_partners(changes, last):
    contest = Contest(changes=changes)
    a, b = two(contest, section="6H")
    a.works(b, 0)[0]["minute"] = None
    for minute in (100, 200, 300, 360):
        a.logs(minute, f"I{minute}X", north(1))
    assert contest.run().verdicts(a)[-2:] == ["unique", last]


def padded(changes="", *, call="I1BBB", borne_out=True):
    contest = Contest("iaru-r1-uhf", changes)
    a, b = two(contest, band="435 MHz")
    (a.works(b, 0) if borne_out else b.logs(0, "I5XX", north(5)))
    high = contest.station("I0AAA", HOME, band="10 GHz")
    high.logs(60, call, north(4))
    return contest, high


def test_a_stations_log_for_another_band_says_where_it_was():
    contest, high = padded()
    (qso,) = contest.run().qsos(high)
    assert (qso.verdict.code, qso.expected_locator) == ("wrong_locator", north(1))
    assert north(1) in explain(qso, contest.rulebook)


@pytest.mark.parametrize(
    "how",
    [
        *({"changes": changes} for changes in (AS_STORED, "counting.move_between_bands = true")),
        {"call": "I1BBB/P"},
        {"borne_out": False},
    ],
)
def test_unless_it_may_have_moved_or_that_log_may_be_forged(how):
    contest, high = padded(**how)
    assert contest.run().verdicts(high) == ["unchecked"]


def test_nor_does_anybody_lose_by_a_move_that_another_log_saw_too():
    contest, high = padded()
    contest.station("I2CCC", north(2), band="10 GHz").logs(70, "I1BBB", north(4), received_serial=2)
    assert contest.run().verdicts(high) == ["unchecked"]


@pytest.mark.parametrize(
    ("stated", "logged", "km"),
    [
        ("JN71AA00", "JN71AA00", 112),
        ("JN71AA00", "JN71AA09", 0),  # Wrong.
        ("JN71AA00", "JN71AA", 112),  # 113.3 km to the middle of the six characters.
        ("JN71AA", "JN71AA09", 114),  # 115.4 km to the added ones.
    ],
)
def test_the_last_characters_of_an_atv_locator(stated, logged, km):
    contest = Contest("iaru-r1-atv")
    a = contest.station("I0AAA", "JN70AA00", band="435 MHz", section="", exchange="1357")
    b = contest.station("I1BBB", stated, band="435 MHz", section="", exchange="2468")
    a.works(b, 0, **SEEN)[0]["locator"] = logged
    run = contest.run()
    assert (points(run, a), run.qsos(a)[0].expected_locator) == ([2 * km], stated[:6] if km else stated)


@pytest.mark.parametrize(("changes", "ranked"), [("", False), (AS_STORED, True)])
@pytest.mark.parametrize("third", [{"minute": -1}, {"locator": ""}, {"call": "YO9LOG"}])
def test_romanias_three_qsos_must_be_real(third, changes, ranked):
    contest = Contest("yo-championship", changes)
    guest = contest.station("HA0AAA", HOME, section="A")
    home = contest.station("YO9LOG", north(1), section="A")
    for number in range(3):
        home.works(contest.station(f"YO{number}XX", north(1), section="A"), number)
        record = guest.logs(number, f"YO{number}ZZ", north(2))
    record.update(third)
    assert ("HA0AAA" in [call for _, call, _ in contest.run().table("145 MHz A")]) == ranked


@pytest.mark.parametrize(("changes", "multiplier"), [("", "JN71AA"), (AS_STORED, "JN72AA")])
def test_a_zrs_multiplier_is_the_locator_that_the_others_agree_on(changes, multiplier):
    contest = Contest("zrs-marathon", changes)
    stations = [contest.station(f"S5{number}AA", HOME, section="B") for number in range(5)]
    # Three of five are too few to cost the other two the QSO.
    for number, (station, degrees) in enumerate(zip(stations, (2, 3, 1, 1, 1), strict=True)):
        station.logs(number, "S59XX", north(degrees), received_serial=number + 1)
    assert contest.run().summary(stations[0]).multipliers == {"home_locators": (multiplier,)}
