"""Tables and log reports as text for a terminal."""

from collections.abc import Iterator, Sequence

from scoring.evidence import Qso, qsos_of
from scoring.results import JudgedLog, Row, Summary, Table, round_half_up
from scoring.rulebook import Rulebook
from scoring.rulebook.describe import sums
from scoring.sentences import describe_fault, explain

_HEADINGS = (
    "Rank",
    "Call",
    "Locator",
    "Score",
    "Claimed",
    "QSOs",
    "Deleted",
    "Deleted %",
    "Unique",
    "ODX",
    "Locator",
    "km",
)


def grid(rows: Sequence[Sequence[str]], left: Sequence[int]) -> Iterator[str]:
    """Columns of equal width; those not listed in `left` are set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(widths[at]) if at in left else cell.rjust(widths[at]) for at, cell in enumerate(row)
        )
        yield "  ".join(cells).rstrip()


def table_text(table: Table) -> str:
    lines = [table.name if table.title in table.name else f"{table.name}: {table.title}"]
    if table.factors:
        lines.append(
            "Factors: " + ", ".join(f"{band} × {float(factor):.6g}" for band, factor in table.factors.items())
        )
    rows = [[*_HEADINGS], *map(_cells, table.rows)]
    if any(row.session_points is not None for row in table.rows):
        for cells, points in zip(
            rows,
            ["Points", *(f"{round_half_up(row.session_points or 0):,}" for row in table.rows)],
            strict=True,
        ):
            cells.append(points)
    return "\n".join([*lines, *grid(rows, left=(1, 2, 9, 10))])


def _cells(row: Row) -> list[str]:
    claimed = "" if row.claimed_score is None else f"{row.claimed_score:,}"
    odx = (row.odx.call, row.odx.locator, f"{row.odx.km:,}") if row.odx else ("", "", "")
    counts = (str(row.qsos), str(row.deleted_qsos), f"{row.deleted_points_percent:.2f}", str(row.unique_qsos))
    return [str(row.rank), row.call, row.locator, f"{row.score:,}", claimed, *counts, *odx]


def report_text(judged: JudgedLog, rulebook: Rulebook) -> str:
    summary = judged.summary
    qsos = [("Line", "Time", "Call", "Locator", "Points", "Verdict", "Why")]
    qsos += [_qso_cells(qso, rulebook) for qso in qsos_of(judged)]
    return "\n".join([*_heading(summary, rulebook), "", *grid(qsos, left=(1, 2, 3, 5, 6))])


def _heading(summary: Summary, rulebook: Rulebook) -> Iterator[str]:
    sections = ", ".join(summary.sections) or summary.section
    yield f"{summary.call}, {summary.locator}, {summary.band}, {sections} ({summary.file})"
    yield (
        f"Score {summary.score:,} (claimed {summary.claimed_score:,}). QSOs: {summary.qsos} count, "
        f"{summary.unique_qsos} of them unique; {summary.deleted_qsos} deleted "
        f"({summary.deleted_points_percent:.2f}% of the points)."
    )
    yield from _sum(summary, rulebook)
    if summary.odx:
        yield f"ODX: {summary.odx.call} in {summary.odx.locator}, {summary.odx.km:,} km."
    yield from (f"Fault: {describe_fault(fault)}" for fault in summary.faults)
    yield from (f"Note: {note.message}" for note in summary.notes)
    faults = {fault.kind for fault in summary.faults}
    yield from (f"For the manager: {doubt.message}" for doubt in summary.doubts if doubt.code not in faults)


def _sum(summary: Summary, rulebook: Rulebook) -> Iterator[str]:
    if (rates := sums.rates(rulebook, summary.band)) != ["1 point per km"]:
        yield f"Points: {'; '.join(rates)}."
    if summary.multipliers or summary.bonus:
        yield f"{summary.points:,} points × {summary.multiplier} + {summary.bonus:,} bonus."
    for title, worked in (("Multipliers", summary.multipliers), ("Bonus", summary.bonuses)):
        for kind, found in worked.items():
            name = "locators" if kind == "home_locators" else kind.replace("_", " ")
            yield f"{title}, {name}: {' '.join(found) or 'none'}"
    if elsewhere := summary.multipliers and summary.multiplier - sum(map(len, summary.multipliers.values())):
        yield f"Multipliers on this station's other bands: {elsewhere}."
    yield from (f"Penalty of {penalty.points:,}: {penalty.message}" for penalty in summary.penalties)


def _qso_cells(qso: Qso, rulebook: Rulebook) -> tuple[str, str, str, str, str, str, str]:
    record, why = qso.record, explain(qso, rulebook)
    if len(qso.differs) > 1:
        why += f" [differs: {', '.join(qso.differs)}]"
    if qso.likely_call:
        why += f" [perhaps {qso.likely_call}]"
    if "serial_out_of_order" in qso.signs:
        why += " [serial out of order]"
    time = f"{record.time:%d %b %H:%M}" if record.time else ""
    return str(record.line), time, record.call, record.locator, str(qso.points), qso.verdict.code, why
