"""Stations that sent no log."""

import pytest

from tests.scoring.builders import Contest


def heard_by(contest, locators):
    stations = [contest.station(f"OK1A{chr(65 + number)}") for number in range(len(locators))]
    for number, (station, locator) in enumerate(zip(stations, locators, strict=True)):
        station.logs(30 * number, "9A4V", locator, received_serial=10 * number + 1)
    return stations


@pytest.mark.parametrize(
    ("right", "wrong", "verdict"),
    [(4, 1, "wrong_locator"), (3, 1, "unchecked"), (7, 2, "unchecked"), (8, 2, "wrong_locator")],
)
def test_a_locator_is_outvoted_by_four_logs_and_four_fifths(contest, right, wrong, verdict):
    stations = heard_by(contest, ["JN95KI"] * right + ["JN05KI"] * wrong)
    run = contest.run()
    assert run.verdicts(stations[0]) + run.verdicts(stations[-1]) == ["unchecked", verdict]


def test_a_log_has_one_vote(contest):
    loud, quiet = heard_by(contest, ["JN95KI", "JN05KI"])
    for minute in range(5):
        loud.logs(100 + minute, "9A4V", "JN95KI")
    assert contest.run().verdicts(quiet) == ["unchecked"]


def test_a_station_is_unique_until_another_station_holds_it_on_any_band():
    contest = Contest("iaru-r1-subregional")
    low, high = contest.station("S50AAA"), contest.station("S50AAA/P", band="435 MHz")
    for log in (low, high):
        log.logs(1, "9A4V", "JN95KI")
    assert contest.run().verdicts(low) == ["unique"]
    contest.station("OK1BBB", band="435 MHz").logs(9, "9A4V/P", "JN95KI")
    assert contest.run().verdicts(low) == ["unchecked"]


@pytest.mark.parametrize(
    ("call", "locator", "meant"), [("9A4W", "JN95KI", "9A4V"), ("9A4W", "JN95KJ", ""), ("9A5W", "JN95KI", "")]
)
def test_a_unique_like_a_much_worked_station_is_a_sign_and_still_counts(contest, call, locator, meant):
    heard_by(contest, ["JN95KI"] * 4)
    station = contest.station("S50AAA")
    station.logs(7, call, locator)
    (qso,) = contest.run().qsos(station)
    assert (qso.verdict.code, qso.likely_call) == ("unique", meant)


@pytest.mark.parametrize("serial", [2, 333])
def test_a_serial_out_of_order_is_a_sign_and_still_counts(contest, serial):
    stations = heard_by(contest, ["JN95KI"] * 7)
    stations[3].records[0]["received_serial"] = serial
    run = contest.run()
    assert [run.qsos(station)[0].signs for station in stations] == [()] * 3 + [("serial_out_of_order",)] + [
        ()
    ] * 3
    assert run.verdicts(stations[3]) == ["unchecked"]
