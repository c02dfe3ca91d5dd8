"""The settings of `[counting]`, and records that the entrant does not claim."""

import pytest

from scoring.log import Mode, Unclaimed
from tests.scoring.builders import Contest
from tests.scoring.doubts.crowd import crowd
from tests.scoring.rulebooks.meridian import HOME, north

SSB, CW, BLANK = Mode.SSB, Mode.CW, Mode.NONE


@pytest.mark.parametrize(
    ("setting", "qsos", "counting"),
    [
        ('once_per = "band"', [(0, SSB), (10, CW)], [0]),
        ('once_per = "mode"', [(0, SSB), (10, CW), (20, SSB), (30, Mode.CW_SSB)], [0, 10]),
        ('once_per = "mode"', [(0, CW), (10, BLANK)], [0]),
        ('once_per = "mode"', [(0, BLANK), (10, SSB)], [0]),
        ("stage_starts = [60, 120]", [(0, SSB), (59, SSB), (60, SSB), (119, SSB), (500, SSB)], [0, 60, 500]),
        (
            "again_after_minutes = 120",
            [(0, SSB), (119, SSB), (120, SSB), (239, SSB), (240, SSB)],
            [0, 120, 240],
        ),
        ('once_per = "mode"\nstage_starts = [60]', [(0, SSB), (5, CW), (60, CW), (65, CW)], [0, 5, 60]),
    ],
)
@pytest.mark.parametrize("sends_log", [True, False])
def test_repeats(setting, qsos, counting, sends_log):
    contest = Contest(changes=f"[counting]\n{setting}")
    a, b = contest.station("I0AAA", HOME), contest.station("I1BBB", north(1), sends_log=sends_log)
    for minute, mode in qsos:
        a.works(b, minute, mode=mode)
    good = "confirmed" if sends_log else "unique"
    assert contest.run().verdicts(a) == [good if minute in counting else "dupe" for minute, _ in qsos]


@pytest.mark.parametrize(("holders", "verdict"), [(2, "not_allowed"), (3, "unchecked")])
def test_a_station_without_a_log_must_be_in_so_many(holders, verdict):
    contest, stations, _ = crowd(changes="counting.no_log_needs_logs = 3")
    for number, station in enumerate(stations[:holders]):
        station.logs(200, "I9XA", north(3), received_serial=number + 1)
    stations[0].logs(300, "I9XA", north(3), received_serial=9)  # A second record is no second log.
    assert contest.run().verdicts(stations[0])[:6] == ["confirmed"] * 5 + [verdict]


def ranked(contest):
    return {call for _, call, _ in contest.run().table("145 MHz SO")}


@pytest.mark.parametrize(("spoilt", "stays"), [(1, True), (2, False)])  # 20% and 40% of five.
@pytest.mark.parametrize(
    ("setting", "field", "values"),
    [
        ("max_wrong_times_percent", "minute", (700, 1100)),
        ("max_spoilt_percent", "call", ("I1BBX", "I2CCX")),
        ("max_deleted_percent", "received_serial", (77, 88)),
    ],
)
def test_limits_on_a_logs_errors(setting, field, values, spoilt, stays):
    contest, stations, records = crowd(changes=f"counting.{setting} = 30")
    for other in range(spoilt):
        records[0, other + 1][field] = values[other]
    assert ranked(contest) == {station.call for station in stations[0 if stays else 1 :]}
    assert ("not_ranked" in [note.code for note in contest.run().summary(stations[0]).notes]) != stays


@pytest.mark.parametrize(("setting", "listed"), [("true", True), ("false", False)])
def test_a_home_qso_on_any_band(setting, listed):
    changes = f'home = {{ countries = ["YU"], qsos_to_rank = 1 }}\ncounting.home_over_all_bands = {setting}'
    contest = Contest("iaru-r1-subregional", changes)
    contest.station("I0AAA", HOME).logs(0, "I1XX", north(1))
    contest.station("I0AAA", HOME, band="435 MHz").logs(0, "YU1XX", north(1))
    assert bool(contest.run().table("145 MHz SO")) == listed


def test_an_unclaimed_record_neither_scores_nor_makes_a_dupe_nor_starts_the_six_hours():
    contest = Contest()
    a, b = contest.station("I0AAA", HOME, section="6H"), contest.station("I1BBB", north(1))
    a.works(b, 0)[0]["unclaimed"] = Unclaimed.X_QSO
    a.works(b, 100)
    for minute in (200, 300, 400, 459):
        a.logs(minute, f"I{minute}X", north(1))
    a.logs(470, "I200X", north(1), unclaimed=Unclaimed.REPEATER)
    run = contest.run()
    assert run.verdicts(a) == ["unclaimed", "confirmed", *["unique"] * 4, "unclaimed"]
    assert run.verdicts(b) == ["confirmed", "dupe"]
    assert (run.summary(a).score, run.summary(a).claimed_score, run.summary(a).deleted_qsos) == (560, 560, 0)


def test_an_unclaimed_record_does_not_vouch_for_a_station():
    contest = Contest()
    a, b = contest.station("I0AAA", HOME), contest.station("I1BBB", north(1))
    a.logs(0, "I9XA", north(3))
    b.logs(0, "I9XA", north(3), unclaimed=Unclaimed.LISTENER)
    assert contest.run().verdicts(a) == ["unique"]


@pytest.mark.parametrize(("duration", "verdict"), [(4, "outside_period"), (5, "unique")])
def test_a_qso_that_ends_inside_the_contest_is_inside(duration, verdict):
    contest = Contest()
    a = contest.station("I0AAA", HOME)
    a.logs(-5, "I9XA", north(3), duration=duration)
    assert contest.run().verdicts(a) == [verdict]
