"""A contest from a rulebook and files."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from robot.offline.reading import Pile
from scoring.adjudication import adjudicate
from scoring.dating import period_for, qsos_within
from scoring.entries import Entry
from scoring.log import Log
from scoring.readers import Reading, within
from scoring.relevance import without_needless_errors
from scoring.results import Results, SetAside
from scoring.rulebook import Period, Rulebook
from scoring.verdicts import Verdict

if TYPE_CHECKING:
    from robot.offline.declarations import Declared

_NO_LOG = "There is no usable log to adjudicate."


class InputError(ValueError):
    """What was asked cannot be done, for a reason that the user can mend."""


@dataclass(frozen=True, slots=True)
class Run:
    rulebook: Rulebook
    period: Period
    results: Results
    set_aside: list[SetAside]  # Unusable files too.
    declared: "Declared | None"

    def entries(self) -> dict[int, Entry]:
        """By the ids that the tables give."""
        return {judged.summary.entry: _entry(judged.log, self.declared) for judged in self.results.logs}


def parse_when(option: str, text: str | None) -> date | None:
    """A date, or a time, which is UTC unless it says otherwise."""
    if text is None:
        return None
    try:
        when = date.fromisoformat(text) if len(text) <= len("2020-01-07") else datetime.fromisoformat(text)
    except ValueError:
        when = None
    if when is None or not 1970 <= when.year < 3000:
        raise InputError(
            f"{option}: {text!r} is not a date such as 2020-01-07, or a time such as 2020-01-07T20:00."
        )
    if isinstance(when, datetime):
        return when.astimezone(UTC) if when.tzinfo else when.replace(tzinfo=UTC)
    return when


def run_contest(
    rulebook: Rulebook,
    pile: Pile,
    start: date | None = None,
    end: date | None = None,
    declared: "Declared | None" = None,
    *,
    evidence: bool = True,
) -> Run:
    """Says on standard error which files took no part."""
    pile, period = _for_contest(rulebook, pile, start, end, declared)
    entries = [
        *(_entry(log, declared) for log in pile.logs),
        *(Entry(log, borrowed=True) for log in pile.borrowed),
    ]
    results = adjudicate(rulebook, entries, period=period, evidence=evidence)
    _report(results.set_aside)
    if not results.logs:
        raise InputError(f"None of these logs is for {rulebook.title}.")
    lost = (judged for judged in results.logs if not judged.summary.qsos)
    if strays := [judged.summary.file for judged in lost if not qsos_within(judged.log, period)]:
        typer.echo(f"Logs with no QSO {period}: {len(strays)}, such as {strays[0]}.", err=True)
    elif not (rulebook.period.hours or start or end) and (outside := _outside(results)):
        typer.echo(
            f"QSOs not {period}: {outside}. If the contest was longer, give --start and --end.", err=True
        )
    if declared and (absent := declared.unused([judged.log for judged in results.logs])):
        typer.echo(f"Declared, but with no log {period}: {', '.join(sorted(absent))}.", err=True)
    return Run(rulebook, period, results, [*pile.unusable, *results.set_aside], declared)


def _for_contest(
    rulebook: Rulebook, pile: Pile, start: date | None, end: date | None, declared: "Declared | None"
) -> tuple[Pile, Period]:
    """With the answers that were declared, and of each logbook only the contest's QSOs."""

    def answered(readings: list[Reading]) -> list[Reading]:
        readings = [without_needless_errors(rulebook, reading) for reading in readings]
        return [declared.completed(reading) for reading in readings] if declared else readings

    dated = pile.changed(answered)
    try:
        period = period_for(rulebook, _telling(rulebook, dated), start, end)
    except ValueError as error:
        _report(dated.unusable)
        raise InputError(str(error) if dated.logs or dated.borrowed else _NO_LOG) from None
    pile = pile.changed(lambda readings: answered(within(readings, period)))
    _report(pile.unusable)
    if not pile.logs and not pile.borrowed:
        raise InputError(_NO_LOG)
    for file in dict.fromkeys(reading.log.file for reading in pile.entered if _is_logbook(reading)):
        typer.echo(f"{file} is a logbook. Only its QSOs {period} are used.", err=True)
    return pile, period


def _telling(rulebook: Rulebook, pile: Pile) -> list[Log]:
    """The logs that say when the contest was. A logbook's busiest day may be any other."""
    readings = [one for one in pile.entered if one.usable] or [one for one in pile.lent if one.usable]
    logs = [reading.log for reading in readings if not _is_logbook(reading)]
    return (
        logs
        or [one.log for one in readings if one.log.band in rulebook.bands]
        or [one.log for one in readings]
    )


def _is_logbook(reading: Reading) -> bool:
    return any(finding.code == "logbook" for finding in reading.findings)


def _outside(results: Results) -> int:
    return sum(int((judged.outcomes["verdict"] == Verdict.OUTSIDE_PERIOD).sum()) for judged in results.logs)


def declarations_in(rulebook: Rulebook, path: Path | None) -> "Declared | None":
    if path is None:
        return None
    from robot.offline.declarations import read_declarations  # Most runs have none, and start sooner so.

    return read_declarations(rulebook, path)


def _entry(log: Log, declared: "Declared | None") -> Entry:
    return Entry(log, declared=declared.by(log)) if declared else Entry(log)


def _report(files: Sequence[SetAside]) -> None:
    for file in files:
        typer.echo(f"{file.file} is left out: {file.message}", err=True)
