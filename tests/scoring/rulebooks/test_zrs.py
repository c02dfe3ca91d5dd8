"""The ZRS Marathon's rounds, by the clause numbers of its rules. The year is in test_series.py."""

import pytest

from scoring.log import Mode
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, log_strangers, north, notes, other_call, points

FM, SSB, CW = Mode.FM, Mode.SSB, Mode.CW


@pytest.fixture
def contest():
    return Contest("zrs-marathon")


def station(contest, call="S51AAA", section="B", locator=HOME, **options):
    return contest.station(call, locator, section=section, **options)


def validate(contest, call, locator, logs):
    for _ in range(logs):
        station(contest, other_call(len(contest.stations), "OE1"), "CHECK").logs(0, call, locator)


def on_fm(contest, qsos, band="145 MHz"):
    """The verdicts of FM QSOs given as (minute, channel): + counts, - is not allowed."""
    log = station(contest, section="SINGLE", band=band)
    for at, channel in qsos:
        log_strangers(log, 1, start=at, mode=FM, exchange=channel)
    return signs(contest, log)


def signs(contest, log):
    return "".join({"unique": "+", "not_allowed": "-"}[verdict] for verdict in contest.run().verdicts(log))


@pytest.mark.parametrize(("call", "section"), [("S51AAA", "C"), ("9A1AAA", "I")])
def test_5_c_and_i_are_fm_only(contest, call, section):
    log = log_strangers(station(contest, call, section), 1, mode=FM)
    assert signs(contest, log_strangers(log, 1, start=30, mode=SSB)) == "+-"


@pytest.mark.parametrize(
    ("band", "channels"),
    [
        ("50 MHz", "F41 F59 51.410 F40 F51 F60 51.510"),
        ("145 MHz", "V16 47 145.2125 V15 V40 V48 145.500"),
        ("435 MHz", "U272 U287 433450 U271 U280 U288 433,500"),
    ],
)
def test_5_permitted_channels(contest, band, channels):
    assert on_fm(contest, enumerate(channels.split()), band) == "+++----"


@pytest.mark.parametrize(
    ("qsos", "expected"),
    [
        ([(0, "V20"), (1, "V20"), (2, "V20")], "++-"),
        ([(0, "V20"), (1, "V20"), (10, "V20"), (11, "V20")], "++-+"),  # 10 minutes after the second.
        ([(0, "V20"), (1, "V20"), (2, "V22"), (3, "V20")], "++++"),
        ([(0, "V20"), (1, "20"), (2, "145.250")], "++-"),  # One channel, however it is written.
    ],
)
def test_6_relay_rule(contest, qsos, expected):
    assert on_fm(contest, qsos) == expected


def test_6_without_channels_the_relay_rule_is_not_checked_and_the_report_says_so(contest):
    assert on_fm(contest, [(0, ""), (1, ""), (2, "")]) == "+++"
    assert "no_channels" in [note.code for note in contest.run().summary(contest.stations[0]).notes]


@pytest.mark.parametrize(
    ("qsos", "expected"),
    [
        ([(0, SSB), (1, FM), (10, SSB), (11, CW)], "++-+"),  # FM from minute 1 until 11.
        ([(0, SSB), (1, CW), (2, SSB)], "+++"),
        ([(0, FM), (5, CW), (6, SSB), (14, FM), (15, FM), (16, SSB)], "+++-+-"),
    ],
)
def test_6_mode_change_rule(contest, qsos, expected):
    log = station(contest)
    for at, mode in qsos:
        log_strangers(log, 1, start=at, mode=mode)
    assert signs(contest, log) == expected


def test_6_9_the_partner_of_a_forbidden_qso_keeps_it(contest):
    a, b = (
        log_strangers(station(contest), 1, 1, mode=FM, exchange="V20"),
        station(contest, "S51BBB", locator=north(1)),
    )
    a.works(b, 3, mode=FM, exchange="V20")
    run = contest.run()
    assert (run.verdicts(a)[-1], run.verdicts(b)) == ("not_allowed", ["confirmed"])


@pytest.mark.parametrize(
    ("ours", "theirs", "rate"),
    [
        (FM, FM, 1),
        (SSB, SSB, 2),
        (CW, CW, 3),
        (CW, SSB, 2),
        (Mode.CW_SSB, Mode.SSB_CW, 2),
        (Mode.NONE, CW, 3),
    ],
)
def test_7_points_by_mode(contest, ours, theirs, rate):
    a, b = station(contest), station(contest, "S51BBB", locator=north(1))
    a.works(b, 0, mode=ours)[1]["mode"] = theirs
    run = contest.run()
    assert points(run, a) == points(run, b) == [112 * rate]


def test_7_multipliers_are_s5_locators_of_stations_in_five_logs(contest):
    log = station(contest)
    for call, degrees, logs in (
        ("S52A", 1, 5),
        ("S52B", 1, 5),
        ("S52C", 2, 5),
        ("S52D", 3, 4),
        ("9A2E", 4, 5),
    ):
        log.logs(0, call, north(degrees))
        validate(contest, call, north(degrees), logs - 1)
    summary = contest.run().summary(log)
    assert summary.multipliers == {"home_locators": (north(1), north(2))}
    assert summary.score == 2 * (112 + 112 + 223 + 334 + 445) * 2


def test_7_one_stations_logs_validate_once_and_no_multiplier_scores_nothing(contest):
    logs = [station(contest, section="F", band=band) for band in ("50 MHz", "145 MHz", "435 MHz")]
    for log in logs:
        log.logs(0, "S52A", north(1))
    validate(contest, "S52A", north(1), 3)
    summary = contest.run().summary(logs[0])
    assert (summary.points, summary.score, [note.code for note in summary.notes]) == (
        224,
        0,
        ["no_multiplier"],
    )


def scored(contest, call, section, band, degrees):
    """One FM QSO that is also a multiplier, so that the score is the distance."""
    station(contest, call, section, band=band).logs(0, f"S5{degrees}M", north(degrees), mode=FM)
    validate(contest, f"S5{degrees}M", north(degrees), 4)


def test_7_f_is_scaled_to_the_best_of_b_c_or_f_by_a_and_d(contest):
    scored(contest, "S51A", "A", "50 MHz", 2)  # 223
    scored(contest, "S51B", "B", "145 MHz", 3)
    scored(contest, "S51C", "C", "145 MHz", 4)  # 445
    scored(contest, "S51D", "D", "435 MHz", 1)  # 112
    scored(contest, "9A1H", "H", "145 MHz", 5)  # Not among the categories named.
    for section, band, degrees in (("FA", "50 MHz", 3), ("FB", "145 MHz", 1), ("FD", "435 MHz", 2)):
        scored(contest, "S59F", section, band, degrees)
    # 334 × 445 / 223 + 112 + 223 × 445 / 112 = 666.50 + 112 + 886.03 = 1664.53
    assert contest.run().table("F") == [(1, "S59F", 1665)]


def test_5_7_novices_are_in_their_own_category_too_and_scaled_among_themselves(contest):
    scored(contest, "S51OLD", "B", "145 MHz", 5)
    scored(contest, "S51A", "EB", "145 MHz", 3)  # 334
    scored(contest, "S51A", "ED", "435 MHz", 1)
    scored(contest, "S51B", "ED", "435 MHz", 2)  # 223
    run = contest.run()
    # 334 + 112 × 334 / 223 = 501.75
    assert run.table("E") == [(1, "S51A", 502), (2, "S51B", 334)]
    assert run.table("145 MHz B") == [(1, "S51OLD", 557), (2, "S51A", 334)]


def test_7_with_nothing_on_144_mhz_the_bands_are_added_up_and_a_note_says_so(contest):
    scored(contest, "S59F", "FA", "50 MHz", 1)
    scored(contest, "S59F", "FD", "435 MHz", 2)
    run = contest.run()
    assert (run.table("F"), notes(run)) == ([(1, "S59F", 335)], ["not_scaled"])


@pytest.mark.parametrize(("apart", "verdict"), [(5, "confirmed"), (6, "wrong_time")])
def test_9_five_minutes(contest, apart, verdict):
    a, b = station(contest), station(contest, "S51BBB")
    a.works(b, 30)[0]["minute"] += apart
    assert contest.run().verdicts(a) == [verdict]
