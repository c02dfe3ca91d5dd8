"""The cases of ../shared/cases/checking in which somebody gains by a blank or an invention."""

from datetime import date

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.readers import read_paths
from scoring.rulebook import load_rulebook
from tests.shared_data import shared

IARU, UHF = ("iaru-r1-145", date(2026, 9, 5)), ("iaru-r1-uhf", date(2026, 10, 3))


def judged(case, name, day):
    rulebook = load_rulebook(name)
    entries = [Entry(reading.log) for reading in read_paths([shared(f"cases/checking/{case}/logs")])]
    return adjudicate(rulebook, entries, period=rulebook.period.on(day)).logs


def of(logs, call):
    return [log for log in logs if log.summary.station == call]


def test_a_clean_contest_has_no_doubts():
    assert [log.summary.doubts for log in judged("clean", *IARU) if log.summary.doubts] == []


@pytest.mark.parametrize(
    ("case", "contest", "call", "code"),
    [
        ("blank-sent-fields", ("yo-championship", date(2026, 7, 4)), "YO0UYU", "blank_sent"),
        ("far-uniques", IARU, "HA0YMP", "many_uniques"),
        ("impossible-locator", IARU, "OM0PCS", "foreign_locator"),
        ("logs-from-nowhere", IARU, "OM0DNC", "unsupported_logs"),
        ("hedged-serials", IARU, "OE0PZV", "guesses"),
        ("single-and-multi", UHF, "OK0FRX", "single_and_multi"),
    ],
)
def test_the_trick_is_a_doubt_with_a_price_and_nobody_else_has_one(case, contest, call, code):
    logs = judged(case, *contest)
    (doubt,) = (doubt for log in of(logs, call) for doubt in log.summary.doubts if doubt.code == code)
    assert doubt.at_stake > 0
    assert {log.summary.station for log in logs if log.summary.doubts} == {call}


def test_a_blank_mode_is_the_partners():
    (log,) = of(judged("blank-mode", "marconi-memorial", date(2026, 11, 7)), "9A0RUE")
    assert [qso.verdict.code for qso in qsos_of(log) if not qso.record.mode] == ["not_allowed"]


def test_blank_times_do_not_move_the_six_hours():
    (log,) = of(judged("six-hours-blank-times", *IARU), "HA0XQN")
    # The partners give two of the three times. The third leaves room for a pause, which is the doubt.
    assert [doubt.code for doubt in log.summary.doubts] == ["six_hours_untimed"]


def test_padding_another_band_scores_nothing():
    (log,) = (log for log in of(judged("padding-another-band", *UHF), "OK0JIW") if log.log.band == "10 GHz")
    assert {qso.verdict.code for qso in qsos_of(log)} == {"wrong_locator"}
