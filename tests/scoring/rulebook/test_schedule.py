"""Dates from the calendar of 2024, in which June and September began on a Saturday and a Sunday."""

from datetime import date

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
        ("iaru-r1-145-2024", ["09-07 14:00 09-08 14:00"]),
        ("iaru-r1-uhf-2024", ["10-05 14:00 10-06 14:00"]),
        ("iaru-r1-50-2024", ["06-15 14:00 06-16 14:00"]),
        ("iaru-r1-70-2024", ["07-20 14:00 07-21 14:00"]),
        ("iaru-r1-50-mgm-2024", ["04-20 14:00 04-21 14:00"]),
        ("iaru-r1-70-mgm-2024", ["05-18 14:00 05-19 14:00"]),
        ("iaru-r1-microwave", ["06-01 14:00 06-02 14:00"]),  # Handbook 5.4.2
        ("iaru-r1-microwave-2024", ["06-01 14:00 06-02 14:00"]),
        ("marconi-memorial-2024", ["11-02 14:00 11-03 14:00"]),
        ("example-alpe-adria-uhf", ["06-16 07:00 06-16 15:00"]),
        ("example-arrl-june-vhf", ["06-08 18:00 06-10 03:00"]),
        (
            "example-nac-open-tuesday",
            [
                *("01-30 18:00 01-30 22:00", "04-30 17:00 04-30 21:00", "07-30 17:00 07-30 21:00"),
                *("10-29 18:00 10-29 22:00", "12-31 18:00 12-31 22:00"),
            ],
        ),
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
        ("iaru-r1-145-2024", "09-11 09-22 09-29 10-13 12-15"),  # The first Wednesday.
        ("ok-activity", "01-26"),  # The Friday after Sunday 21 January.
        ("ok-subregional", "03-06"),  # The Wednesday after Sunday 3 March.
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


@pytest.mark.parametrize(
    ("period", "year", "days"),
    [
        # June 2025 begins on a Sunday, which is in no full weekend.
        ('months = [6], weekday = "sunday", week = 3', 2025, ["06-15"]),
        ('months = [6], weekday = "sunday", week = 3, full_weekend = true', 2025, ["06-22"]),
        ('months = [6], weekday = "friday", full_weekend = true', 2024, ["05-31"]),
        # August 2024 ends on a Saturday, and so does February 2026.
        ("months = [8], week = -1", 2024, ["08-31"]),
        ("months = [8], week = -1, full_weekend = true", 2024, ["08-24"]),
        ("months = [2], week = 4, full_weekend = true", 2026, []),
        ("months = [2, 12], day = 30", 2024, ["12-30"]),
    ],
)
def test_which_day(period, year, days):
    rulebook = parse_rulebook(f'extends = "rsgb-general"\nperiod = {{ {period}, hours = 1 }}')
    assert [f"{held.period.start:%m-%d}" for held in rulebook.calendar(year)] == days


def month(name, number):
    rounds = load_rulebook(name).calendar(2024)
    held = [(period.start, bands) for period, bands in rounds if period.start.month == number]
    return len(rounds), [f"{start:%d %H:%M} {bands[0]}" for start, bands in held]


def test_ukac_has_six_evenings_a_month_in_local_time():
    assert month("rsgb-ukac", 4) == (
        72,
        [
            *("02 19:00 145 MHz", "09 19:00 435 MHz", "11 19:00 50 MHz"),
            *("16 19:00 1.3 GHz", "18 19:00 70 MHz", "23 19:00 2.4 GHz"),
        ],
    )


def test_lyac_changes_its_hours_with_the_month():
    assert month("lyac", 3) == (
        48,
        ["05 18:00 145 MHz", "12 18:00 435 MHz", "19 18:00 1.3 GHz", "26 18:00 2.4 GHz"],
    )
    # Summer time began on 25 March 2018 and ended on 25 October 2020, each before the fourth Tuesday.
    period = load_rulebook("lyac").period
    assert [period.on(day).start.hour for day in (date(2018, 3, 27), date(2020, 10, 27))] == [18, 17]


def test_a_rulebook_narrowed_to_a_band_has_only_its_rounds():
    rounds = parse_rulebook('extends = "example-nac"\nbands = ["6m"]').calendar(2024)
    assert (len(rounds), rounds[0].period.start.day, rounds[0].bands) == (12, 11, ())


def test_the_calendar_names_each_rounds_bands():
    assert calendar(load_rulebook("lyac"), 2024).rows[0] == (
        *("2024-01-02 18:00", "2024-01-02 22:00", "145 MHz", "2024-01-16"),
    )
