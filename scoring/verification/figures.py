"""The results that a zip states and a verification compares: figures and codes, never wording."""

from collections.abc import Iterator
from typing import Any

from scoring.export import VERDICT_CODES, row_fields, summary_fields
from scoring.results import JudgedLog, Summary, Table

_SCORE = ("score", "claimed_score", "qsos", "deleted_qsos", "deleted_points_percent", "unique_qsos", "odx")
_LOG = (
    *("entry", "call", "locator", "band", "country", "sections", "standing", "used_for_checking", *_SCORE),
    *("points", "multiplier", "multipliers", "bonus", "faults"),
)
_ROW = ("rank", "call", "locator", "country", "national_rank", "entries", *_SCORE, "parts", "session_points")
QSO_COLUMNS = ("entry", "line", "call", "verdict", "points", "km")


def log_figures(summary: Summary) -> dict[str, Any]:
    fields = summary_fields(summary)
    penalties = [{"code": penalty.code, "points": penalty.points} for penalty in summary.penalties]
    return {name: fields[name] for name in _LOG} | {"penalties": penalties}


def table_figures(table: Table) -> dict[str, Any]:
    return {
        "name": table.name,
        "kind": table.kind.value,
        "band": table.band,
        "section": table.section,
        "factors": {band: str(factor) for band, factor in table.factors.items()},
        "rows": [{name: fields[name] for name in _ROW} for fields in map(row_fields, table.rows)],
    }


def qso_figures(judged: JudgedLog) -> Iterator[tuple[str | int, ...]]:
    records = judged.log.records[["line", "call"]].tolist()
    outcomes = judged.outcomes[["verdict", "worth", "km"]].tolist()
    for (line, call), (verdict, worth, km) in zip(records, outcomes, strict=True):
        code, counts = VERDICT_CODES[verdict]
        yield judged.summary.entry, line, call.decode("ascii", "replace"), code, worth * counts, km
