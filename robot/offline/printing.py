"""An adjudicated contest as text, CSV or JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from robot.offline.running import Run
from scoring import export
from scoring.evidence import qsos_of
from scoring.export_json import qsos_as_json
from scoring.plain_text import grid, report_text, table_text
from scoring.results import JudgedLog
from scoring.rulebook import Period
from scoring.sentences import describe_fault

if TYPE_CHECKING:
    from scoring.awards import Awarded


def as_text(run: Run, reported: list[JudgedLog] | None) -> Iterator[str]:
    results = run.results
    yield f"{run.rulebook.title}, {run.period}\n"
    if reported is not None:
        yield from (f"\n{report_text(judged, run.rulebook)}\n" for judged in reported)
        return
    records = sum(len(judged.outcomes) for judged in results.logs)
    yield f"{len(results.logs):,} logs with {records:,} records\n"
    yield from (f"\n{table_text(table)}\n" for table in results.tables)
    yield from awards_text(_awards(run))
    if faulty := [judged.summary for judged in results.logs if judged.summary.faults]:
        yield "\nLogs that are wrong as a whole\n"
        yield from (
            f"{log.call}, {log.band}: {describe_fault(fault)}\n" for log in faulty for fault in log.faults
        )
    if results.notes:
        yield "\nNotes\n"
        yield from (f"{note.message}\n" for note in results.notes)


def _awards(run: Run) -> Sequence["Awarded"]:
    from scoring.awards import contest_awards  # CSV has no awards, and starts sooner without.

    return contest_awards(run.rulebook, run.results.tables, run.entries())


def awards_text(awards: Sequence["Awarded"]) -> Iterator[str]:
    if awards:
        rows = [(award.table, award.title, str(award.place or ""), award.call) for award in awards]
        yield "\nAwards\n"
        yield from (
            f"{line}\n" for line in grid([("Table", "Award", "Place", "Call"), *rows], left=(0, 1, 3))
        )


def period_fields(period: Period) -> dict[str, str]:
    return {"start": f"{period.start:%Y-%m-%dT%H:%M:%SZ}", "end": f"{period.end:%Y-%m-%dT%H:%M:%SZ}"}


def as_csv(run: Run, reported: list[JudgedLog] | None) -> Iterator[str]:
    if reported is None:
        yield export.tables_as_csv(run.results.tables)
        return
    columns = ("line", "time", "call", "locator", "km", "points", "verdict", "explanation")
    qsos = [
        (judged.summary, export.qso_fields(qso, run.rulebook))
        for judged in reported
        for qso in qsos_of(judged)
    ]
    rows = [(summary.call, summary.band, *(fields[name] for name in columns)) for summary, fields in qsos]
    yield export.as_csv([("station", "band", *columns), *rows])


def as_json(run: Run, reported: list[JudgedLog] | None) -> Iterator[str]:
    """A log to a line, so that a big contest is never in memory as one text."""
    results = run.results
    head = {
        "title": run.rulebook.title,
        **period_fields(run.period),
        "set_aside": [
            {"file": item.file, "code": item.code, "message": item.message} for item in run.set_aside
        ],
        "notes": [{"code": note.code, "message": note.message} for note in results.notes],
        "tables": [export.table_fields(table) for table in results.tables],
        "awards": [asdict(award) for award in _awards(run)],
    }
    yield json.dumps(head).removesuffix("}") + ',\n"logs": ['
    logs = results.logs if reported is None else reported
    for number, (judged, qsos) in enumerate(zip(logs, qsos_as_json(logs, run.rulebook), strict=True)):
        yield (",\n" if number else "\n") + json.dumps(_summary(judged)).removesuffix("}")
        yield f', "records": {qsos}}}'
    yield "\n]}\n"


def _summary(judged: JudgedLog) -> dict[str, Any]:
    """Whoever runs the command holds all the logs, and so sees what a manager sees."""
    doubts = [export.doubt_fields(doubt) for doubt in judged.summary.doubts]
    return {**export.summary_fields(judged.summary), "doubts": doubts}
