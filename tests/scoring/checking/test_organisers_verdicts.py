"""The 283 real logs of the Lithuanian activity contest of 2015, beside the verdicts of its own robot."""

import csv
from collections import Counter
from datetime import date
from pathlib import Path

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.readers import read_paths
from scoring.rulebook import load_rulebook
from tests.shared_data import shared


@pytest.fixture(scope="module")
def compared():
    """The round, the log's call, the organiser's verdict and our QSO."""
    rulebook, folder = load_rulebook("lyac"), shared("data/lyac-2015")
    with (folder / "verdicts.csv").open(encoding="utf-8") as file:
        official = {
            (row["round"], row["file"], int(row["line"])): row["official"] for row in csv.DictReader(file)
        }
    return [
        (day.name, log.summary.call, official[day.name, Path(log.summary.file).name, qso.record.line], qso)
        for day in sorted(folder.glob("2015-*"))
        for log in adjudicate(
            rulebook,
            [Entry(reading.log) for reading in read_paths([day])],
            period=rulebook.period.on(date.fromisoformat(day.name)),
        ).logs
        for qso in qsos_of(log)
    ]


def test_what_the_organiser_confirmed_is_lost_only_outside_the_period(compared):
    ours = Counter(qso.verdict.code for *_, official, qso in compared if official == "confirmed")
    assert ours == {"confirmed": 2061, "outside_period": 5}


def test_the_victims_of_miscopies_are_found_in_the_log(compared):
    absent = [qso for *_, official, qso in compared if official == "not_in_log"]
    found = [qso.partner.verdict.code for qso in absent if qso.partner and qso.partner.record]
    assert (len(absent), found) == (49, ["wrong_call"] * 31)


def test_the_miscopier_loses(compared):
    (slip,) = (
        qso for *log, _, qso in compared if (*log, qso.record.call) == ("2015-02-10", "LY2NA", "LY2CR")
    )
    assert (slip.verdict.code, slip.partner.call, slip.partner.verdict.code) == (
        "wrong_call",
        "LY1CR",
        "confirmed",
    )


def test_the_agreement_that_the_manual_gives(compared):
    counting = ("confirmed", "no_log_counted")
    differing = Counter(
        (official, qso.verdict.counts)
        for *_, official, qso in compared
        if (official in counting) != qso.verdict.counts
    )
    assert (len(compared), differing.total()) == (3865, 176), differing
