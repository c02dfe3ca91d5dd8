"""An adjudicated contest as text, CSV or JSON."""

import json
from collections.abc import Iterator
from typing import Any

from robot.offline.running import Run
from scoring import export
from scoring.evidence import qsos_of
from scoring.plain_text import report_text, table_text
from scoring.results import JudgedLog
from scoring.sentences import describe_fault


def as_text(run: Run, reported: list[JudgedLog] | None) -> Iterator[str]:
    results = run.results
    yield f"{run.rulebook.title}, {run.period}\n"
    if reported is not None:
        yield from (f"\n{report_text(judged, run.rulebook)}\n" for judged in reported)
        return
    yield f"{len(results.logs):,} logs with {sum(len(judged.outcomes) for judged in results.logs):,} records\n"
    yield from (f"\n{table_text(table)}\n" for table in results.tables)
    if faulty := [judged.summary for judged in results.logs if judged.summary.faults]:
        yield "\nLogs that are wrong as a whole\n"
        yield from (
            f"{log.call}, {log.band}: {describe_fault(fault)}\n" for log in faulty for fault in log.faults
        )
    if results.notes:
        yield "\nNotes\n"
        yield from (f"{note.message}\n" for note in results.notes)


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
        "start": f"{run.period.start:%Y-%m-%dT%H:%M:%SZ}",
        "end": f"{run.period.end:%Y-%m-%dT%H:%M:%SZ}",
        "set_aside": [
            {"file": item.file, "code": item.code, "message": item.message} for item in run.set_aside
        ],
        "notes": [{"code": note.code, "message": note.message} for note in results.notes],
        "tables": [export.table_fields(table) for table in results.tables],
    }
    yield json.dumps(head).removesuffix("}") + ',\n"logs": ['
    for number, judged in enumerate(results.logs if reported is None else reported):
        yield (",\n" if number else "\n") + json.dumps(_log(judged, run))
    yield "\n]}\n"


def _log(judged: JudgedLog, run: Run) -> dict[str, Any]:
    """Whoever runs the command holds all the logs, and so sees what a manager sees."""
    return {
        **export.summary_fields(judged.summary),
        "doubts": [{"code": doubt.code, "message": doubt.message} for doubt in judged.summary.doubts],
        "records": [
            {
                **export.qso_fields(qso, run.rulebook),
                "signs": qso.signs,
                "likely_call": qso.likely_call or None,
            }
            for qso in qsos_of(judged)
        ],
    }
