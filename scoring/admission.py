"""Whether a log belongs in a contest: the findings that need its rulebook and dates."""

from collections.abc import Iterator
from dataclasses import replace

from scoring.adjudication import claim
from scoring.dating import dated_minutes, near, qsos_within
from scoring.entries import Declarations, Entry
from scoring.evidence import qsos_of
from scoring.findings import Finding, Severity
from scoring.locators import is_locator
from scoring.log import Log, from_minute
from scoring.results import JudgedLog
from scoring.rulebook import Period, Rulebook
from scoring.sections import place
from scoring.sentences import explain
from scoring.shifts import finding_on, shifts_for
from scoring.verdicts import COUNTS, Reason, Verdict

_LISTED = 20
# The reader has already spoken of the other kinds of incomplete record.
_OWN_MATTERS = (Verdict.OUTSIDE_PERIOD, Verdict.NOT_ALLOWED)


def refusal(rulebook: Rulebook, period: Period, log: Log) -> Finding | None:
    """Why the log cannot be for this contest."""
    minutes = dated_minutes([log])
    if len(minutes) and not near(period, minutes).any():
        day = from_minute(minutes[len(minutes) // 2])
        message = (
            f"This log is from another weekend: its QSOs are dated {day:%Y-%m-%d}, and the contest ran "
            f"{period}. Check that you chose the right file and contest, or correct the dates in the log."
        )
        return Finding("wrong_contest", Severity.ERROR, None, message)
    if log.band and log.band not in rulebook.bands:
        message = f"This log is for {log.band}, and the contest has only {', '.join(rulebook.bands)}."
        return Finding("wrong_band", Severity.ERROR, None, message)
    return None


def findings_for(
    rulebook: Rulebook,
    period: Period,
    log: Log,
    declared: Declarations | None = None,
    claimed: JudgedLog | None = None,
) -> list[Finding]:
    """These come from the one log alone, and so reveal nothing of any other. `claimed` is its `claim`."""
    if refused := refusal(rulebook, period, log):
        return [refused]
    if not (log.call and log.band and (is_locator(log.locator) or not rulebook.exchange.locator)):
        return []
    entry = Entry(log, declared=declared or Declarations())
    return [*_section(rulebook, entry), *_qsos(rulebook, period, entry, claimed)]


def _section(rulebook: Rulebook, entry: Entry) -> Iterator[Finding]:
    log = entry.log
    placement = place(rulebook, log, entry.declared)
    if placement.refusal:
        yield Finding("section_closed", Severity.WARNING, None, placement.refusal)
    elif not placement.sections and not placement.check_log:
        given = (
            f"“{log.section}” is not a section of this contest."
            if log.section
            else "The log names no section."
        )
        yield Finding(
            "unclear_section",
            Severity.WARNING,
            None,
            f"{given} Choose one of: {', '.join(rulebook.sections_on(log.band))}.",
        )
    for code in placement.sections:
        limit = rulebook.sections[code].power_on(log.band)
        if limit and log.power and log.power > limit:
            message = f"Section {code} allows {limit:g} W, and the log gives {log.power:g} W. Check both."
            yield Finding("power_over_limit", Severity.WARNING, None, message)


def _qsos(rulebook: Rulebook, period: Period, entry: Entry, claimed: JudgedLog | None) -> Iterator[Finding]:
    hours = rulebook.period.for_band(entry.log.band, period)
    shifts = [finding_on(shift, hours) for shift in shifts_for(entry.log, hours)[:1]]
    if len(entry.log.records) and not qsos_within(entry.log, hours):
        advice = f"It ran {hours}. Check the dates, and that the times are UTC."
        message = f"No QSO lies in the contest. {shifts[0].message if shifts else advice}"
        yield Finding("outside_period", Severity.WARNING, None, message)
        return
    yield from shifts
    claimed = claimed or claim(rulebook, entry, period)
    rows = ~COUNTS[claimed.outcomes["verdict"]]
    qsos = qsos_of(
        JudgedLog(
            claimed.summary, replace(entry.log, records=entry.log.records[rows]), claimed.outcomes[rows]
        )
    )
    lost = [qso for qso in qsos if qso.verdict in _OWN_MATTERS or qso.reason == Reason.NO_EXCHANGE]
    for qso in lost[:_LISTED]:
        yield Finding(
            qso.verdict.code,
            Severity.WARNING,
            qso.record.line,
            f"{explain(qso, rulebook)} It will not score.",
        )
    if rest := len(lost[_LISTED:]):
        yield Finding(
            "more_lost", Severity.WARNING, None, f"{rest} more QSOs will not score, for such reasons."
        )
    if late := [qso for qso in qsos if qso.verdict == Verdict.OUTSIDE_SIX_HOURS]:
        message = "Your section's operating time runs out here. Later QSOs only confirm your partners."
        yield Finding("outside_six_hours", Severity.NOTE, late[0].record.line, message)
