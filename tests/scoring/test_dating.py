from datetime import date, datetime

import pytest

from scoring.dating import period_for
from scoring.rulebook import load_rulebook
from tests.scoring.builders import START, Station


def utc(text):
    return datetime.fromisoformat(f"{text}Z")


def period(name, *times, start=None, end=None):
    station = Station("S50AAA", "JN76AA")
    for time in times:
        station.logs(int((utc(time) - START).total_seconds()) // 60, "S50BBB", "JN76AA")
    given = [text and (utc(text) if "T" in text else date.fromisoformat(text)) for text in (start, end)]
    found = period_for(load_rulebook(name), [station.log()], *given)
    return f"{found.start:%Y-%m-%dT%H:%M} {found.end:%Y-%m-%dT%H:%M}"


@pytest.mark.parametrize(
    ("name", "start", "end", "expected"),
    [
        ("iaru-r1-145", "2016-05-07", None, "2016-05-07T14:00 2016-05-08T14:00"),
        ("iaru-r1-145", None, "2016-05-08", "2016-05-07T14:00 2016-05-08T14:00"),
        ("iaru-r1-145", "2016-05-07T12:00", "2016-05-08", "2016-05-07T12:00 2016-05-08T14:00"),
        ("iaru-r1-atv", "2024-06-08", "2024-06-09", "2024-06-08T12:00 2024-06-09T18:00"),
        ("zrs-marathon", "2024-07-21", "2024-07-21", "2024-07-21T07:00 2024-07-21T12:00"),
        ("rsgb-ukac", "2020-01-07", None, "2020-01-07T20:00 2020-01-07T22:30"),
        ("rsgb-ukac", "2020-07-07", None, "2020-07-07T19:00 2020-07-07T21:30"),
        ("rsgb-general", "2020-07-04", "2020-07-05", "2020-07-04T00:00 2020-07-06T00:00"),
        ("rsgb-general", "2020-01-07T20:00", "2020-01-07T22:30", "2020-01-07T20:00 2020-01-07T22:30"),
    ],
)
def test_a_date_takes_the_rulebooks_hours_and_a_time_stands(name, start, end, expected):
    assert period(name, start=start, end=end) == expected


@pytest.mark.parametrize(
    ("name", "times", "expected"),
    [
        ("iaru-r1-145", ["2024-09-08T09:00"], "2024-09-07T14:00 2024-09-08T14:00"),
        (
            "iaru-r1-145",
            ["2016-05-07T15:00", "2016-05-08T09:00", "2015-05-02T15:00"],
            "2016-05-07T14:00 2016-05-08T14:00",
        ),
        (
            "iaru-r1-145",
            ["2024-09-07T15:00", "2024-09-08T14:10", "2024-09-08T14:20"],
            "2024-09-07T14:00 2024-09-08T14:00",
        ),
        ("zrs-marathon", ["2024-11-17T09:00"], "2024-11-17T08:00 2024-11-17T13:00"),
        ("rsgb-ukac", ["2020-07-07T19:30"], "2020-07-07T19:00 2020-07-07T21:30"),
        ("rsgb-general", ["2020-07-04T15:00", "2020-07-05T09:00"], "2020-07-04T00:00 2020-07-06T00:00"),
    ],
)
def test_the_logs_decide(name, times, expected):
    assert period(name, *times) == expected


def test_an_open_end_comes_from_the_logs():
    assert (
        period("rsgb-general", "2020-01-07T21:00", start="2020-01-07T20:00")
        == "2020-01-07T20:00 2020-01-08T00:00"
    )


def test_impossible_periods_are_refused():
    with pytest.raises(ValueError, match="No log has a dated QSO"):
        period("iaru-r1-145")
    with pytest.raises(ValueError, match="must end after it starts"):
        period("iaru-r1-145", start="2024-09-08", end="2024-09-07")
