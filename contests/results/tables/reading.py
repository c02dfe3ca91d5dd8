"""All that the tables show of a run."""

from dataclasses import dataclass
from typing import NamedTuple

from contests.common.country_names import COUNTRY_NAMES as COUNTRY_NAMES
from contests.common.memory import Memory
from contests.models import LogResult, ResultTable, Run
from contests.runs.imported import ImportedLog, imported_logs
from contests.runs.stored import engine_tables
from scoring.results import Table
from scoring.rulebook import Rulebook
from scoring.storage import message_in


class LogLine(NamedTuple):
    entry: int
    call: str
    band: str
    country: str
    sections: list[str]
    standing: str
    score: int
    qsos: int
    points: int
    multiplier: int
    bonus: int
    locator: str
    power: float | None
    antenna: str


@dataclass(frozen=True, slots=True)
class RunTables:
    rulebook: Rulebook
    tables: dict[str, Table]  # By slug.
    logs: dict[int, LogLine]  # By entry.
    notes: list[str]
    unranked: list[LogLine]
    countries: list[str]  # Their prefixes: this is kept for all languages.
    imported: bool


RUNS: Memory[RunTables] = Memory(
    40_000, lambda run: 50 + len(run.logs) + sum(len(table.rows) for table in run.tables.values())
)


def run_tables(run_id: int) -> RunTables:
    return RUNS.get(run_id, lambda: _read(run_id))


def _read(run_id: int) -> RunTables:
    run = Run.objects.only("notes", "rulebook_settings").get(pk=run_id)
    slugs = ResultTable.objects.filter(run=run_id).values_list("slug", flat=True)
    tables = dict(zip(slugs, engine_tables(run_id), strict=True))
    stored = LogResult.objects.filter(run=run_id).order_by("id")
    facts = (header | summary for header, summary in stored.values_list("version__header", "packed_summary"))
    logs = {log["entry"]: LogLine(*(log[name] for name in LogLine._fields)) for log in facts}
    imported = [] if logs else imported_logs(run_id)
    logs |= {log.entry: _imported_line(log) for log in imported}
    ranked = {entry for table in tables.values() for row in table.rows for entry in row.entries}
    prefixes = {log.country for log in logs.values()} - {""}
    return RunTables(
        run.rulebook,
        tables,
        logs,
        [message_in(note) for note in run.notes],
        [log for log in logs.values() if log.entry not in ranked],
        sorted(prefixes),
        bool(imported),
    )


def _imported_line(log: ImportedLog) -> LogLine:
    """The tables take its figures from its row, where they can be unknown."""
    place = (log.entry, log.call, log.band, log.country, log.sections, log.standing)
    return LogLine(*place, 0, 0, 0, 1, 0, log.locator, log.power, log.antenna)
