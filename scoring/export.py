"""Results as JSON fields and CSV, for other programs. Only what is named here is given out."""

import csv
import io
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from scoring.evidence import Qso, Record, qso_from
from scoring.log import BLANK, from_minute
from scoring.results import Doubt, JudgedLog, Odx, Row, Summary, Table
from scoring.rulebook import Rulebook
from scoring.sentences import describe_fault, explain
from scoring.verdicts import Verdict

COLUMNS = (
    *("table", "band", "section", "rank", "call", "locator", "score", "claimed_score", "qsos"),
    *("deleted_qsos", "deleted_points_percent", "unique_qsos", "odx_call", "odx_locator", "odx_km"),
    *("country", "national_rank"),
)
QSO_COLUMNS = (
    *("own_call", "own_locator", "band", "section", "line", "time", "call", "mode", "sent_report"),
    *("sent_serial", "received_report", "received_serial", "exchange", "locator", "km", "verdict", "points"),
    "explanation",
)
VERDICT_CODES = [(verdict.code, verdict.counts) for verdict in Verdict]  # By its number.

Cell = str | int | float | None


def summary_fields(summary: Summary) -> dict[str, Any]:
    """Without the doubts, which are the manager's."""
    return {
        "entry": summary.entry,
        "file": summary.file,
        "call": summary.call,
        "locator": summary.locator,
        "band": summary.band,
        "country": summary.country,
        "section": summary.section,
        "sections": list(summary.sections),
        "standing": summary.standing.value,
        "used_for_checking": summary.used_for_checking,
        **_figures(summary),
        "points": summary.points,
        "multiplier": summary.multiplier,
        "multipliers": {kind: list(worked) for kind, worked in summary.multipliers.items()},
        "bonus": summary.bonus,
        "bonuses": {kind: list(worked) for kind, worked in summary.bonuses.items()},
        "unranked": summary.unranked or None,
        "penalties": [
            {"code": item.code, "points": item.points, "message": item.message} for item in summary.penalties
        ],
        "faults": [fault.kind for fault in summary.faults],
        "fault_details": [
            {
                "kind": fault.kind,
                "agreeing": fault.agreeing,
                "out_of": fault.out_of,
                "minutes": fault.minutes,
                "value": fault.value,
                "serials": fault.serials,
                "first_line": fault.stretch and fault.stretch.first_line,
                "last_line": fault.stretch and fault.stretch.last_line,
                "message": describe_fault(fault),
            }
            for fault in summary.faults
        ],
        "notes": [{"code": note.code, "message": note.message} for note in summary.notes],
    }


def doubt_fields(doubt: Doubt) -> dict[str, Any]:
    """For a manager alone."""
    return {
        "code": doubt.code,
        "message": doubt.message,
        "key": doubt.key,
        "at_stake": doubt.at_stake,
        "award": doubt.award,
        "lines": list(doubt.lines),
    }


def qso_fields(qso: Qso, rulebook: Rulebook) -> dict[str, Any]:
    """Without the signs, which are the manager's."""
    partner = qso.partner
    return {
        **_record(qso.record),
        "verdict": qso.verdict.code,
        "points": qso.points,
        "km": qso.km,
        "explanation": explain(qso, rulebook),
        "evidence": {
            "reason": qso.reason.name.lower() if qso.reason else None,
            "differs": list(qso.differs),
            "expected_locator": qso.expected_locator or None,
            "expected_exchange": qso.expected_exchange or None,
            "votes": {"agreeing": qso.votes, "out_of": qso.voters} if qso.voters else None,
            "earlier_line": qso.earlier_line,
            "partner": partner
            and {
                "entry": partner.entry,
                "call": partner.call,
                "band": partner.band or None,
                "faults": list(partner.faults),
                "verdict": None if partner.verdict is None else partner.verdict.code,
                "differs": list(partner.differs),
                "record": partner.record and _record(partner.record),
            },
        },
    }


def row_fields(row: Row) -> dict[str, Any]:
    return {
        "rank": row.rank,
        "call": row.call,
        "locator": row.locator,
        **_figures(row),
        "country": row.country,
        "national_rank": row.national_rank,
        "entries": list(row.entries),
        "parts": row.parts,
        "session_points": None if row.session_points is None else float(row.session_points),
    }


def table_fields(table: Table) -> dict[str, Any]:
    return {
        "name": table.name,
        "kind": table.kind.value,
        "band": table.band,
        "section": table.section,
        "title": table.title,
        "factors": {band: float(factor) for band, factor in table.factors.items()},
        "rows": [row_fields(row) for row in table.rows],
    }


def cells(table: Table, row: Row) -> tuple[Cell, ...]:
    """One for each of `COLUMNS`."""
    odx = (row.odx.call, row.odx.locator, row.odx.km) if row.odx else (None, None, None)
    return (
        *(table.name, table.band, table.section, row.rank, row.call, row.locator, row.score),
        *(row.claimed_score, row.qsos, row.deleted_qsos, row.deleted_points_percent, row.unique_qsos, *odx),
        *(row.country, row.national_rank),
    )


def qso_cells(judged: JudgedLog, rulebook: Rulebook) -> Iterator[tuple[Cell, ...]]:
    """A row of `QSO_COLUMNS` for each record. Only a QSO that does not count is explained."""
    summary = judged.summary
    own = (summary.call, summary.locator, summary.band, summary.section)
    outcomes = judged.outcomes[["verdict", "km", "worth"]].tolist()
    for at, (row, (code, km, worth)) in enumerate(zip(judged.log.records.tolist(), outcomes, strict=True)):
        (line, minute), record, (verdict, counts) = row[:2], Record.unpack(row), VERDICT_CODES[code]
        yield (
            *(*own, line, time_cell(minute) or None, record.call, record.mode),
            *(record.sent_report, record.sent_serial, record.received_report, record.received_serial),
            *(record.exchange, record.locator, km, verdict, worth * counts),
            None if counts else explain(qso_from(row, judged.outcomes[at].item()), rulebook),
        )


def tables_as_csv(tables: Iterable[Table]) -> str:
    return as_csv([COLUMNS, *(cells(table, row) for table in tables for row in table.rows)])


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def printable(text: str) -> str:
    """With a space for each control character: XML has no way to write them, and they would end a CSV row."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


@lru_cache(maxsize=1 << 12)
def time_cell(minute: int) -> str:
    """Zips hold it too, so its form never changes."""
    return "" if minute == BLANK else f"{from_minute(minute):%Y-%m-%d %H:%M}"


@lru_cache(maxsize=1 << 14)  # Most cells repeat.
def _inert(text: str) -> str:
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _figures(result: Summary | Row) -> dict[str, Any]:
    return {
        "score": result.score,
        "claimed_score": result.claimed_score,
        "qsos": result.qsos,
        "deleted_qsos": result.deleted_qsos,
        "deleted_points_percent": result.deleted_points_percent,
        "unique_qsos": result.unique_qsos,
        "odx": _odx(result.odx),
    }


def _odx(odx: Odx | None) -> dict[str, Any] | None:
    return {"call": odx.call, "locator": odx.locator, "km": odx.km} if odx else None


def _record(record: Record) -> dict[str, Any]:
    return {
        "line": record.line,
        "time": record.time and record.time.isoformat().replace("+00:00", "Z"),
        "call": record.call,
        "mode": record.mode,
        "sent_report": record.sent_report,
        "sent_serial": record.sent_serial,
        "received_report": record.received_report,
        "received_serial": record.received_serial,
        "exchange": record.exchange,
        "locator": record.locator,
        "claimed_points": record.claimed_points,
        "duration": record.duration,
        "unclaimed": record.unclaimed.code if record.unclaimed else None,
    }
