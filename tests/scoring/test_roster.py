from dataclasses import replace

import pytest

from scoring.adjudication import adjudicate
from tests.scoring.builders import Contest


@pytest.mark.parametrize("step", [1, -1])
def test_of_two_logs_for_one_station_and_band_the_fuller_is_used(step):
    contest = Contest()
    short, full, stale = (contest.station(call) for call in ("S50AAA", "S50AAA/P", "S50AAA/M"))
    for station, minutes in ((short, [1]), (full, [1, 2]), (stale, [-90_001, -90_002, -90_003])):
        for minute in minutes:
            station.logs(minute, f"DL{abs(minute) % 10}XX", "JO60AA")
    entries = [replace(entry, id=0) for entry in contest.entries()[::step]]
    results = adjudicate(contest.rulebook, entries, period=contest.period)
    assert [judged.summary.call for judged in results.logs] == ["S50AAA/P"]
    assert [(item.file, item.code) for item in results.set_aside] == [
        ("S50AAA.edi", "second_log"),
        ("S50AAA/M.edi", "second_log"),
    ]


def test_a_log_for_another_band_is_set_aside():
    contest = Contest()
    contest.station("S50AAA", band="435 MHz")
    results = contest.run().results
    assert (results.logs, [item.code for item in results.set_aside]) == ((), ["wrong_band"])


@pytest.mark.parametrize("compiled", [True, False])
def test_logs_without_qsos_score_nothing(compiled):
    contest = Contest()
    contest.station("S50AAA")
    assert contest.run(compiled=compiled).table("145 MHz SO") == [(1, "S50AAA", 0)]
