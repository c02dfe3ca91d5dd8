"""The contest runs for 24 hours from Saturday 14:00 UTC, and Slovenia's summer time is two hours ahead."""

import pytest

from scoring.admission import findings_for
from scoring.dating import qsos_within
from scoring.shifts import shifts_for
from tests.scoring.builders import Contest


def log_at(*hours, locator="JN76AB"):
    contest = Contest()
    station = contest.station("S50AAA", locator)
    for number, hour in enumerate(hours):
        station.logs(round(hour * 60), f"DL{number}XX", "JO50AA")
    return contest, station.log()


@pytest.mark.parametrize(
    ("hours", "offered", "code"),
    [
        ((-7, -6, -5), ["+1440"], "outside_period"),
        ((26.5, 30, 40), ["-1440"], "outside_period"),
        ((1, 5, 9, -13, -6, -1), ["+1440p"], "wrong_day"),
        ((-1, -6, -13, 9, 5, 1), ["+1440p"], "wrong_day"),
        ((25, 29, 11, 20), ["-1440p"], "wrong_day"),
        ((2.1, 9, 20, 25.2, 25.9), ["-120"], "local_time"),
        ((1.1, 9, 20, 24.4, 24.9), ["-60"], "local_time"),
        ((18, 20, 24.4, 24.9), ["-120", "-60", "-180"], "local_time"),
        ((-1.9, -1, 9, 21.5), ["+120"], "local_time"),
    ],
)
def test_what_is_offered_brings_every_qso_in(hours, offered, code):
    contest, log = log_at(*hours)
    shifts = shifts_for(log, contest.period)
    assert [shift.key for shift in shifts] == offered
    assert [qsos_within(shift.applied(log), contest.period) for shift in shifts] == [len(hours)] * len(shifts)
    assert findings_for(contest.rulebook, contest.period, log)[0].code == code


@pytest.mark.parametrize(
    "hours",
    [(0, 9, 23.9), (-0.1, 5, 9), (9, 20, 24.05, 24.1), (9, 20, 24.5), (0.1, 9, 24.5, 25), (-3, -2, 1, 23.5)],
)
def test_early_and_late_qsos_are_no_wrong_clock(hours):
    contest, log = log_at(*hours)
    assert shifts_for(log, contest.period) == []


def test_the_locator_says_which_zones_are_likely():
    contest, log = log_at(5.1, 20, 27, 28.9, locator="MO06AA")
    assert [shift.key for shift in shifts_for(log, contest.period)] == ["-300"]
