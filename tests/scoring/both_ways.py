"""Runs the engine and its twin on the same logs."""

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.log import to_minute
from scoring.rulebook import Period
from scoring.simulation import IARU_145
from scoring.verdicts import Verdict
from tests.scoring import twin
from tests.scoring.builders import rulebook

PERIOD = Period(IARU_145.start, IARU_145.end)
TOTALS = ("score", "qsos", "deleted_qsos", "deleted_points", "unique_qsos")


def engine(logs, period=PERIOD, compiled=True, changes=""):
    entries = [Entry(log) for log in logs]
    return adjudicate(rulebook("iaru-r1-subregional", changes), entries, period=period, compiled=compiled)


def verdicts(results):
    return {
        (judged.log.file, int(line)): Verdict(verdict)
        for judged in results.logs
        for line, verdict in zip(judged.log.records["line"], judged.outcomes["verdict"], strict=True)
    }


def disagreements(logs, period=PERIOD, changes="checking.weigh_evidence = false"):
    """File, line or total, the engine's answer and the twin's."""
    results = engine(logs, period, changes=changes)
    six_hours = [judged.log.file for judged in results.logs if "6H" in judged.summary.sections]
    slow = twin.adjudicate(logs, to_minute(period.start), to_minute(period.end), six_hours)
    assert len(results.logs) == len(slow)
    files = {judged.summary.entry: judged.log.file for judged in results.logs}
    found = []
    for judged in results.logs:
        summary, other = judged.summary, slow[judged.log.file]
        answers = [("faults", {fault.kind for fault in summary.faults}, set(other.faults))]
        for outcome, record in zip(judged.outcomes, other.records, strict=True):
            mate = int(outcome["partner"]["line"])
            mine = (Verdict(outcome["verdict"]).code, mate and (files[outcome["partner_entry"]], mate))
            theirs = (record.verdict, (record.mate.log.file, record.mate.line) if record.mate else 0)
            answers.append((record.line, mine, theirs))
        answers += [(name, getattr(summary, name), getattr(other, name)) for name in TOTALS]
        answers.append(("odx", summary.odx and summary.odx.km, other.odx_km))
        found += [(summary.file, what, mine, theirs) for what, mine, theirs in answers if mine != theirs]
    return found
