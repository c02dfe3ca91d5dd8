"""Dates from the calendar of 2024, in which June and September began on a Saturday and a Sunday."""

import pytest

from scoring.rulebook import load_rulebook, parse_rulebook
from scoring.rulebook.describe import calendar


@pytest.mark.parametrize(
    ("name", "rounds"),
    [
        ("iaru-r1-50", ["06-15 14:00 06-16 14:00"]),  # Rule 4
        ("iaru-r1-145", ["09-07 14:00 09-08 14:00"]),
        ("iaru-r1-uhf", ["10-05 14:00 10-06 14:00"]),
        ("iaru-r1-50-2017", ["06-15 14:00 06-16 14:00"]),  # Handbook 2.6
        ("iaru-r1-145-2017", ["09-07 14:00 09-08 14:00"]),
        ("iaru-r1-uhf-2017", ["10-05 14:00 10-06 14:00"]),
        (
            "iaru-r1-subregional",
            ["03-02 14:00 03-03 14:00", "05-04 14:00 05-05 14:00", "07-06 14:00 07-07 14:00"],
        ),
        ("marconi-memorial", ["11-02 14:00 11-03 14:00"]),
        ("iaru-r1-atv", ["06-08 12:00 06-09 18:00"]),  # Handbook 3.4
        ("yo-championship", ["07-06 14:00 07-07 14:00"]),
        ("iaru-r1-mgm", []),
        ("rsgb-general", []),
    ],
)
def test_dates(name, rounds):
    found = load_rulebook(name).period.rounds(2024)
    assert [f"{period.start:%m-%d %H:%M} {period.end:%m-%d %H:%M}" for period in found] == rounds


def test_zrs_3_4_ten_third_sundays_in_local_hours():
    rounds = load_rulebook("zrs-marathon").period.rounds(2024)
    assert [period.start.day for period in rounds] == [17, 21, 19, 16, 21, 18, 15, 20, 17, 15]
    assert [(period.start.hour, period.end.hour) for period in rounds] == [
        (8, 13),
        *[(7, 12)] * 7,
        (8, 13),
        (8, 13),
    ]


@pytest.mark.parametrize(
    ("name", "deadlines"),
    [
        # Rule 11 and Handbook 5.3.3, from Sunday 8 September: the second Monday; Sundays 2, 3, 5 and 14.
        ("iaru-r1-145", "09-16 09-22 09-29 10-13 12-15"),
        ("iaru-r1-atv", "06-24 07-07 07-07 07-21"),  # The third Monday; four and six weeks from 9 June.
        ("yo-championship", "08-06"),  # 30 days from 7 July.
        ("zrs-marathon", "03-24 04-05"),  # 7 days from 17 March, and 12 more.
    ],
)
def test_deadlines(name, deadlines):
    assert calendar(load_rulebook(name), 2024).rows[0][2:] == tuple(
        f"2024-{day}" for day in deadlines.split()
    )


def test_rsgb_2f_a_contest_that_ends_at_midnight_has_no_further_day():
    rulebook = parse_rulebook('extends = "rsgb-general"\n[period]\nmonths = [6]\nhours = 48')
    assert (
        rulebook.deadlines.logs.after(rulebook.period.rounds(2024)[0]).isoformat()
        == "2024-06-09T23:59:59+00:00"
    )
