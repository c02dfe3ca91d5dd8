"""All that the tables show of a run."""

from dataclasses import dataclass
from typing import NamedTuple

from contests.common.memory import Memory
from contests.models import LogResult, ResultTable, Run
from contests.runs.stored import engine_tables
from scoring.countries import countries
from scoring.results import Table
from scoring.rulebook import Rulebook

COUNTRY_NAMES = {country.prefix: country.name for country in countries()}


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
    countries: list[tuple[str, str]]  # Prefix and name.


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
    ranked = {entry for table in tables.values() for row in table.rows for entry in row.entries}
    prefixes = {log.country for log in logs.values()} - {""}
    return RunTables(
        run.rulebook,
        tables,
        logs,
        [note["message"] for note in run.notes],
        [log for log in logs.values() if log.entry not in ranked],
        sorted(
            ((prefix, COUNTRY_NAMES.get(prefix, prefix)) for prefix in prefixes), key=lambda pair: pair[1]
        ),
    )
