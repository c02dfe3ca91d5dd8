"""Which of a log's QSOs will score nothing, as far as the log shows by itself."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from contests.common.formatting import with_qsos
from contests.common.voice import voice
from scoring.evidence import qsos_of
from scoring.findings import Finding, Severity
from scoring.results import JudgedLog
from scoring.rulebook import Rulebook
from scoring.sentences import explain
from scoring.verdicts import COUNTS

_LISTED = 20
# One of these speaks for all the QSOs that it concerns.
_OF_MANY = {"more_lost", "outside_period", "outside_six_hours"}


def with_worthless(
    findings: Iterable[Finding | dict[str, Any]], claimed: JudgedLog, rulebook: Rulebook
) -> list[dict[str, Any]]:
    """The findings for a page. Those on such a QSO are marked, and such a QSO without one gets one."""
    log, lost = claimed.log, ~COUNTS[claimed.outcomes["verdict"]]
    lines = set(log.records["line"][lost].tolist())
    listed = with_qsos(findings, log)
    # The entrant has said of a marked duplicate, or an unclaimed QSO, that it does not count.
    unsaid = lost & ~log.records["marked_dupe"] & (log.records["unclaimed"] == 0)
    rest = JudgedLog(claimed.summary, replace(log, records=log.records[unsaid]), claimed.outcomes[unsaid])
    spoken = {finding["line"] for finding in listed}
    summed_up = {finding["code"] for finding in listed} & _OF_MANY
    added = [
        Finding(qso.verdict.code, Severity.WARNING, qso.record.line, explain(qso, rulebook, voice))
        for qso in qsos_of(rest)
        if qso.record.line not in spoken
        and qso.verdict.code not in summed_up
        and "more_lost" not in summed_up
    ]
    found = with_qsos([*listed, *added[:_LISTED]], log)
    return [finding | {"worthless": finding["line"] in lines} for finding in found]
