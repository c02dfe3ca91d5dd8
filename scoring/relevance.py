"""A reader's findings as they stand in one contest. The reader itself knows no rulebook."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from scoring.exchanges import extras_sent
from scoring.findings import Finding
from scoring.log import BLANK
from scoring.messages import _
from scoring.readers import Reading, within
from scoring.readers.notes import Notes
from scoring.readers.records import lacks_exchange, short_locator
from scoring.results import JudgedLog
from scoring.rulebook import Period, Rulebook
from scoring.verdicts import Reason, Verdict

_ON_LOCATORS = ("no_own_locator", "short_own_locator", "bad_locator", "not_a_locator")
_ON_CODES = ("no_own_code", "bad_own_code", "repeated_own_code", "bad_code", "bad_report")


def in_contest(rulebook: Rulebook, period: Period, readings: Iterable[Reading]) -> list[Reading]:
    """Of a logbook only this contest's QSOs, and no question for a locator where none is exchanged."""
    return [without_needless_errors(rulebook, reading) for reading in within(readings, period)]


def without_needless_errors(rulebook: Rulebook, reading: Reading) -> Reading:
    if rulebook.exchange.locator:
        return reading
    return replace(
        reading, findings=tuple(item for item in reading.findings if item.code not in _ON_LOCATORS)
    )


def relevant(rulebook: Rulebook, claimed: JudgedLog, findings: Iterable[Finding]) -> list[Finding]:
    """`claimed` is the log's `claim`, with whatever its sender has added to the header."""
    log, notes = claimed.log, Notes()
    dropped = {"incomplete_qso", "short_locator"}
    _incomplete(rulebook, claimed, notes)
    if rulebook.checking.rover_km:  # A station that has moved can be worked again.
        dropped.add("unmarked_dupe")
        _dupes(claimed, notes)
    if len(log.locator) > 4 or rulebook.exchange.locator_length == 4 or rulebook.exchange.short_locators:
        dropped.add("short_own_locator")
    if not rulebook.exchange.serial:
        dropped.add("zero_serial")
    if rulebook.extra != "code":
        dropped.update(_ON_CODES)
    elif extras_sent("code", log.exchange) or any(
        rulebook.sections[code].receive_only for code in claimed.summary.sections
    ):
        dropped.add("no_own_code")
    kept = [finding for finding in findings if finding.code not in dropped]
    return sorted([*kept, *notes.findings()], key=lambda finding: finding.line or 0)


def _incomplete(rulebook: Rulebook, claimed: JudgedLog, notes: Notes) -> None:
    records, exchange = claimed.log.records, rulebook.exchange
    lacking = {
        "report": (records["received_report"] == b"") & exchange.report,
        "serial": (records["received_serial"] == BLANK) & exchange.serial,
        "locator": (records["locator"] == b"") & exchange.locator,
    }
    for row in np.flatnonzero(np.any(list(lacking.values()), axis=0) & (records["unclaimed"] == 0)).tolist():
        lacks_exchange([name for name in lacking if lacking[name][row]], int(records["line"][row]), notes)
    for record in records[claimed.outcomes["reason"] == Reason.SHORT_LOCATOR]:
        short_locator(record["locator"].decode(), int(record["line"]), notes)


def _dupes(claimed: JudgedLog, notes: Notes) -> None:
    records, outcomes = claimed.log.records, claimed.outcomes
    for row in np.flatnonzero((outcomes["verdict"] == Verdict.DUPE) & ~records["marked_dupe"]).tolist():
        call, earlier = records["call"][row].decode(), outcomes["earlier_line"][row]
        message = _(
            "{call} is also on line {line}, at the same place. Keep both QSOs. Only one will count.",
            call=call,
            line=int(earlier),
        )
        notes.warn("unmarked_dupe", int(records["line"][row]), message)
