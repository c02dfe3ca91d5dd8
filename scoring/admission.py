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
from scoring.messages import _, joined, ngettext
from scoring.results import JudgedLog
from scoring.rulebook import Period, Rulebook
from scoring.sections import place
from scoring.sentences import explain
from scoring.shifts import contest_hours, finding_on, shifts_for
from scoring.verdicts import COUNTS, Reason, Verdict

_LISTED = 20
# The reader has already spoken of the other kinds of incomplete record.
_OWN_MATTERS = (Verdict.OUTSIDE_PERIOD, Verdict.NOT_ALLOWED)


def refusal(rulebook: Rulebook, period: Period, log: Log) -> Finding | None:
    """Why the log cannot be for this contest."""
    minutes = dated_minutes([log])
    if len(minutes) and not near(period, minutes).any():
        day = from_minute(minutes[len(minutes) // 2])
        message = joined(
            _("This log is from another weekend: its QSOs have the date {day}.", day=day.date()),
            contest_hours(period),
            _("Check that you chose the right file and contest, or correct the dates in the log."),
        )
        return Finding("wrong_contest", Severity.ERROR, None, message)
    if log.band and log.band not in rulebook.bands:
        message = _(
            "This log is for {band}, but the contest has only these bands: {bands}.",
            band=log.band,
            bands=list(rulebook.bands),
        )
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
            _("“{section}” is not a section of this contest.", section=log.section)
            if log.section
            else _("The log gives no section.")
        )
        yield Finding(
            "unclear_section",
            Severity.WARNING,
            None,
            joined(
                given, _("Choose one of these: {sections}.", sections=list(rulebook.sections_on(log.band)))
            ),
        )
    for code in placement.sections:
        limit = rulebook.sections[code].power_on(log.band)
        if limit and log.power and log.power > limit:
            message = _(
                "Section {code} allows {limit} W, but the log gives {power} W. "
                "Check the section and the power.",
                code=code,
                limit=limit,
                power=log.power,
            )
            yield Finding("power_over_limit", Severity.WARNING, None, message)


def _qsos(rulebook: Rulebook, period: Period, entry: Entry, claimed: JudgedLog | None) -> Iterator[Finding]:
    hours = rulebook.period.for_band(entry.log.band, period)
    shifts = [finding_on(shift, hours) for shift in shifts_for(entry.log, hours)[:1]]
    if len(entry.log.records) and not qsos_within(entry.log, hours):
        advice = joined(contest_hours(hours), _("Check the dates, and check that the times are UTC."))
        message = joined(
            _("No QSO is inside the time of the contest."), shifts[0].message if shifts else advice
        )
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
            joined(explain(qso, rulebook), _("This QSO will give no points.")),
        )
    if rest := len(lost[_LISTED:]):
        yield Finding(
            "more_lost",
            Severity.WARNING,
            None,
            ngettext(
                "{count} more QSO will give no points, for similar reasons.",
                "{count} more QSOs will give no points, for similar reasons.",
                count=rest,
            ),
        )
    if late := [qso for qso in qsos if qso.verdict == Verdict.OUTSIDE_SIX_HOURS]:
        message = _(
            "The operating time of your section ends here. Later QSOs count only for the other stations."
        )
        yield Finding("outside_six_hours", Severity.NOTE, late[0].record.line, message)
