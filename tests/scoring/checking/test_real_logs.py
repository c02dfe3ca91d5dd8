"""The 130 real logs of 7 and 8 May 2016. The expected verdicts are model-derived from the rules."""

from collections import Counter
from datetime import date

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.readers import read_paths
from scoring.rulebook import load_rulebook
from scoring.sentences import explain
from tests.shared_data import shared

RULEBOOK = load_rulebook("iaru-r1-subregional")


@pytest.fixture(scope="module", params=[True, False], ids=["compiled", "plain"])
def logs(request):
    entries = [
        Entry(reading.log, borrowed=folder == "checklogs")
        for folder in ("logs", "checklogs")
        for reading in read_paths([shared(f"data/napoca-2016/{folder}")])
    ]
    results = adjudicate(
        RULEBOOK, entries, period=RULEBOOK.period.on(date(2016, 5, 7)), compiled=request.param
    )
    return {(judged.summary.station, judged.summary.band): judged for judged in results.logs}


def qso(logs, station, line):
    return next(qso for qso in qsos_of(logs[station, "145 MHz"]) if qso.record.line == line)


@pytest.mark.parametrize(
    ("station", "line", "worked", "verdict", "points"),
    [
        ("LZ1VQ", 50, "LZ1XZ", "wrong_call", 0),
        ("LZ1ZX", 59, "LZ1VQ", "confirmed", 141),
        ("YR5W", 75, "Y07NK", "wrong_call", 0),
        ("LZ2EHO", 42, "LZ2CM", "wrong_call", 0),
        ("LZ2HQ", 74, "LZ2FO", "not_in_log", 0),
        ("LZ1DJ", 48, "LZ5D", "wrong_time", 0),
        ("LZ5D", 54, "LZ1DJ", "confirmed", 9),
        ("LZ1GG", 45, "LZ1IQ", "wrong_time", 0),
        ("LZ1IQ", 46, "LZ1GG", "wrong_time", 0),
        ("LZ1MNW", 43, "LZ5D", "outside_period", 0),
        ("LZ5D", 41, "LZ1MNW", "confirmed", 117),
        ("YO2LZA", 103, "YO4FYQ", "unchecked", 571),
        ("YO2LZA", 184, "YO5OJC/P", "confirmed", 308),
        ("YO5OJC", 49, "YO2LZA", "wrong_serial", 0),
        ("YO7LDT", 40, "9A4V", "wrong_locator", 0),
        ("LZ1JH", 55, "YO7NK", "confirmed", 187),
        ("LZ1JH", 71, "YO7NK", "dupe", 0),
        ("YO5FMT", 47, "YO5CRI", "incomplete", 0),
        ("YO5CRI", 43, "YO5FMT", "confirmed", 1),
        # Minute, locator and both serials are those of YO5OJC's log, once its serials are swapped back.
        ("YO3FAI", 80, "YO5OCZ/P", "wrong_call", 0),
    ],
)
def test_case(logs, station, line, worked, verdict, points):
    found = qso(logs, station, line)
    assert (found.record.call, found.verdict.code, found.points) == (worked, verdict, points)


def test_totals(logs):
    reference = Counter(
        unchecked=1691, confirmed=1495, unique=134, wrong_locator=67, wrong_serial=51, wrong_call=20,
        wrong_time=16, not_in_log=13, dupe=7, incomplete=3, wrong_report=2, outside_period=1,
    )  # fmt: skip
    # The reference does not pair YO3FAI's line 80 with YO5OJC's record of that QSO.
    reference.update(unique=-1, wrong_call=1, not_in_log=-1, wrong_serial=1)
    # It charges LZ1ZB's serials to three partners, and three of YO4FYQ's lost records too.
    reference.update(wrong_serial=-3, confirmed=3, not_in_log=-3, unchecked=3)
    reference.update(unchecked=-1, incomplete=1)  # It takes a received serial of 000 for one.
    assert Counter(qso.verdict.code for judged in logs.values() for qso in qsos_of(judged)) == reference


def test_the_logs_at_fault(logs):
    faults = {
        key: {fault.kind for fault in log.summary.faults} for key, log in logs.items() if log.summary.faults
    }
    assert faults == {
        ("YO4FYQ", "145 MHz"): {"missing_records"},
        ("YO5OJC", "145 MHz"): {"swapped_serials", "own_call"},
        ("YO5OJC", "435 MHz"): {"swapped_serials", "own_call"},
        ("YO5QCD", "145 MHz"): {"own_call"},
        ("YO5TI", "145 MHz"): {"clock"},
        ("LZ1ZB", "1.3 GHz"): {"sent_serials"},
    }


def test_the_highest_score(logs):
    best = max((log.summary for log in logs.values()), key=lambda summary: summary.score)
    assert (best.call, best.score, best.qsos, best.unique_qsos) == ("YO2LZA", 73_892, 187, 25)


def test_evidence(logs):
    slip = qso(logs, "YO7LDT", 40)
    assert (slip.expected_locator, slip.votes, slip.km) == ("JN95KI", 46, 1188)
    miscopy = qso(logs, "LZ1VQ", 50)
    assert (miscopy.partner.call, miscopy.partner.record.line, miscopy.differs) == ("LZ1ZX", 59, ("call",))
    assert (
        explain(miscopy, RULEBOOK)
        == "You logged LZ1XZ, but LZ1ZX has this QSO at 06:09 with the same serial numbers."
    )
