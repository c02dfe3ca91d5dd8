"""The simulated contests in ../shared/cases/checking in which one log is at fault."""

from datetime import date

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.readers import read_paths
from scoring.rulebook import load_rulebook
from tests.shared_data import shared

VHF, UHF = ("iaru-r1-145", date(2026, 9, 5)), ("iaru-r1-uhf", date(2026, 10, 3))


def run(case, name, day):
    folder = shared(f"cases/checking/{case}")
    rulebook = load_rulebook(folder / name if name.endswith(".toml") else name)
    entries = [Entry(reading.log) for reading in read_paths([folder / "logs"])]
    return adjudicate(rulebook, entries, period=rulebook.period.on(day)).logs


def faults(logs):
    return {(log.summary.call, fault.kind) for log in logs for fault in log.summary.faults}


@pytest.mark.parametrize(
    ("case", "contest", "call", "kind"),
    [
        ("renumbered", VHF, "S50XGB", "sent_serials"),
        ("serials-of-another-band", VHF, "S50CHW", "sent_serials"),
        ("sent-report", VHF, "HA0OIT", "sent_reports"),
        ("own-postcode", ("postcodes.toml", date(2026, 5, 16)), "M0JIV", "own_exchange"),
        ("moved", VHF, "OE0HCY", "own_locator"),
        ("clock-step", VHF, "OK0KAC", "clock"),
        ("truncated", VHF, "HA0OWR", "missing_records"),
        ("wrong-band-log", UHF, "9A0LDR", "band"),
        ("wrong-band-qso", UHF, "OM0DGN", "band"),
        ("small-log-a-day-early", VHF, "OM0LVQ", "clock"),
        ("own-locator-two-partners", VHF, "9A0ZUI", "own_locator"),
        ("short-own-locator", VHF, "S50NYU", "own_locator"),
        ("forged-log", VHF, "OM0TYJ", "not_borne_out"),
        ("forged-log-with-a-friend", VHF, "OE0GMG", "missing_records"),
    ],
)
def test_only_the_faulty_log_is_blamed(case, contest, call, kind):
    logs = run(case, *contest)
    assert faults(logs) == {(call, kind)}
    assert {qso.verdict.counts for log in logs if log.summary.call != call for qso in qsos_of(log)} == {True}


def test_a_clean_contest():
    logs = run("clean", *VHF)
    assert (faults(logs), sum(log.summary.deleted_qsos for log in logs)) == (set(), 0)


def test_a_short_own_locator_is_a_doubt_that_offers_the_partners_locator():
    logs = run("short-own-locator", *VHF)
    (summary,) = (log.summary for log in logs if log.summary.doubts)
    (doubt,), (fault,) = summary.doubts, summary.faults
    assert (summary.call, doubt.code, fault.value) == ("S50NYU", "own_locator", "JN76EI")
    assert "JN76EI" in doubt.message


def test_the_misfiled_qso_gains_nothing():
    lost = {
        (log.summary.call, log.summary.band): log.summary.deleted_qsos for log in run("wrong-band-qso", *UHF)
    }
    assert {log: count for log, count in lost.items() if count} == {("OM0DGN", "1.3 GHz"): 1}


def test_a_miscopy_without_serials():
    logs = run("miscopy-without-serials", "iaru-r1-mgm", date(2026, 4, 18))
    (slip,) = (
        qso for log in logs for qso in qsos_of(log) if qso.verdict.code in ("wrong_call", "not_in_log")
    )
    assert (slip.verdict.code, slip.partner.record.call, slip.partner.verdict.code) == (
        "wrong_call",
        "9A0QAL",
        "confirmed",
    )
