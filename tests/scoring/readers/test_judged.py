"""From files to verdicts. The stations are on one meridian, where a degree is 111.2 km and scores 112."""

from datetime import UTC, datetime, timedelta

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.evidence import qsos_of
from scoring.readers import read_files
from scoring.rulebook import Period, load_rulebook
from scoring.sentences import explain
from tests.scoring.readers.samples import edi, record

START = datetime(2026, 5, 2, 14, tzinfo=UTC)
PLACES = {"S50AAA": "JN76AA", "9A1BBB": "JN75AA", "OE3CCC": "JN77AA", "OK1DDD": "JN78AA"}
PHONE = {"BAND": "2m", "MODE": "SSB", "RST_SENT": "59", "RST_RCVD": "59", "STX": "1", "SRX": "1"}


def qso(own, call, **changes):
    ends = {"STATION_CALLSIGN": own, "MY_GRIDSQUARE": PLACES[own], "CALL": call, "GRIDSQUARE": PLACES[call]}
    return record(**PHONE | ends | {"APP_CONTESTROBOT_SECTION": "SO"} | changes)


def judge(*texts, rules="iaru-r1-145"):
    rulebook = load_rulebook(rules)
    readings = read_files((f"{number}.txt", text.encode()) for number, text in enumerate(texts))
    results = adjudicate(
        rulebook, [Entry(one.log) for one in readings], period=Period(START, START + timedelta(days=1))
    )
    assert all(
        explain(one, rulebook) for judged in results.logs for one in qsos_of(judged) if not one.verdict.counts
    )
    return {
        judged.summary.call: (judged.summary, [one.verdict.code for one in qsos_of(judged)])
        for judged in results.logs
    }


@pytest.mark.parametrize("rules", ["iaru-r1-145", "yo-championship"])
@pytest.mark.parametrize("mark", [{"QSO_COMPLETE": "N"}, {"PROP_MODE": "RPT"}, {"SAT_NAME": "RS-44"}])
def test_an_unclaimed_record_confirms_its_partner_and_costs_nothing(mark, rules):
    ours = qso("S50AAA", "9A1BBB", **mark | {"SRX": "9"})
    (summary, verdicts), (_, theirs) = (
        judge(ours, qso("9A1BBB", "S50AAA"), rules=rules)[call] for call in ("S50AAA", "9A1BBB")
    )
    assert (verdicts, summary.score, summary.claimed_score, summary.deleted_qsos) == (["unclaimed"], 0, 0, 0)
    assert theirs not in (["not_in_log"], ["partner_error"])
    assert rules != "iaru-r1-145" or theirs == ["confirmed"]


def test_a_listeners_report_confirms_nobody():
    ours = qso("S50AAA", "9A1BBB", SWL="Y") + qso("S50AAA", "OE3CCC")
    found = judge(ours, qso("9A1BBB", "S50AAA"))
    assert (found["S50AAA"][1][0], found["9A1BBB"][1]) == ("unclaimed", ["not_in_log"])


def test_the_second_try_is_no_duplicate_of_an_unfinished_one():
    ours = qso("S50AAA", "9A1BBB", QSO_COMPLETE="N") + qso("S50AAA", "9A1BBB", TIME_ON="1408")
    found = judge(ours, qso("9A1BBB", "S50AAA", TIME_ON="1406"))
    assert (found["S50AAA"][1], found["9A1BBB"][1]) == (["unclaimed", "confirmed"], ["confirmed"])


def test_an_x_qso_does_not_start_the_six_hours():
    line = "QSO: 144 PH 2026-05-02 {} S50AAA 59 00{} JN76AA DL{}XX 59 001 JN75AA\n"
    times = ["1400", "1530", "1700", "1830", "2000", "2125"]
    lines = "X-" + "".join(line.format(time, at, at) for at, time in enumerate(times, 1))
    summary, _ = judge(f"START-OF-LOG: 3.0\nX-SECTION: 6H\n{lines}END-OF-LOG:\n")["S50AAA"]
    assert (summary.section, summary.qsos, summary.score) == ("6H", 5, 5 * 112)


@pytest.mark.parametrize(
    ("theirs", "verdict"),
    [
        ({"TIME_ON": "1405"}, "confirmed"),
        ({"TIME_ON": "1459"}, "confirmed"),
        ({"TIME_ON": "1440", "TIME_OFF": "1500"}, "confirmed"),
    ],
)
def test_a_start_and_an_end_agree_with_a_partner_who_logged_either(theirs, verdict):
    found = judge(qso("S50AAA", "9A1BBB", TIME_OFF="1500"), qso("9A1BBB", "S50AAA", **theirs))
    assert [verdicts for _, verdicts in found.values()] == [[verdict]] * 2


def test_a_qso_that_began_before_the_contest_and_ended_in_it():
    ours = qso("S50AAA", "9A1BBB", TIME_ON="1340", TIME_OFF="1402")
    found = judge(ours, qso("9A1BBB", "S50AAA", TIME_ON="1402"))
    assert [verdicts for _, verdicts in found.values()] == [["confirmed"]] * 2


@pytest.mark.parametrize(
    ("written", "section"),
    [
        ("SINGLE DX", "SO"),
        ("MULTI DX", "MO"),
        ("Single op, 144 MHz", "SO"),
        ("01 - SINGLE", "SO"),
        ("SO LP DX", "SO-LP"),
    ],
)
def test_section_names_with_extra_words(written, section):
    assert judge(edi(PSect=written))["S50AAA"][0].section == section
