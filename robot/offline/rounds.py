"""A series from its rounds' files, and as text, CSV or JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import combinations
from pathlib import Path

import typer

from robot.offline.declarations import Declared
from robot.offline.printing import awards_text, period_fields
from robot.offline.reading import Pile, reading_pile
from robot.offline.running import InputError, Run, run_contest
from scoring import export
from scoring.awards import Awarded, year_awards
from scoring.dating import dated_minutes, near, period_for
from scoring.plain_text import grid
from scoring.results import UNASSIGNED
from scoring.rulebook import Period, Rulebook, load_rulebook
from scoring.series import Cell, YearTable, left_out, year_tables


@dataclass(frozen=True, slots=True)
class Year:
    title: str
    rounds: list[tuple[Path, Period]]
    tables: tuple[YearTable, ...]
    awards: tuple[Awarded, ...]


def run_series(rulebook: Rulebook, paths: Sequence[Path], declared: Declared | None) -> Year:
    """The rounds are put in order of date. One given as RULEBOOK=PATH is judged by that rulebook."""
    rules = rulebook.series
    if 0 < rules.rounds < len(paths):
        raise InputError(f"{rulebook.title} has {rules.rounds} rounds, and {len(paths)} were given.")
    runs = []
    for given in paths:
        own, path = _with_rulebook(rulebook, given)
        try:
            with reading_pile([path]) as pile:
                runs.append((path, run_contest(own, _one_round(own, pile()), declared=declared)))
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    runs.sort(key=lambda item: item[1].period.start)
    for (path, run), (next_path, next_run) in combinations(runs, 2):
        if next_run.period.start < run.period.end and not _bands(run).isdisjoint(_bands(next_run)):
            raise InputError(
                f"{path} and {next_path} are the same round, {run.period}. Give one path for each."
            )
    for path, run in runs:
        for log in (judged.summary for judged in run.results.logs if judged.summary.section == UNASSIGNED):
            typer.echo(f"{path}: {log.file} is in no section, and so in no year table.", err=True)
    rounds, entries = [run.results.tables for _, run in runs], [run.entries() for _, run in runs]
    tables = year_tables(rulebook, rounds, entries)
    for (path, _), names in zip(runs, left_out(rounds, tables), strict=True):
        if names:
            typer.echo(
                f"{path}: no section or band of the series takes anybody from {', '.join(names)}.", err=True
            )
    awards = year_awards(rulebook, tables, entries)
    return Year(rulebook.title, [(path, run.period) for path, run in runs], tables, awards)


def _with_rulebook(rulebook: Rulebook, given: Path) -> tuple[Rulebook, Path]:
    name, _, path = str(given).partition("=")
    return (load_rulebook(name), Path(path)) if path and not given.exists() else (rulebook, given)


def _bands(run: Run) -> set[str]:
    return {judged.summary.band for judged in run.results.logs}


def _one_round(rulebook: Rulebook, pile: Pile) -> Pile:
    """A stray log or two is reported later. So many are the folder above the rounds."""
    if dated := [log for log in pile.logs if len(dated_minutes([log]))]:
        period = period_for(rulebook, dated)
        others = sum(not near(period, log.records["minute"]).any() for log in dated)
        if others > 1 and 3 * others >= len(dated):
            raise InputError("These logs are from several rounds. Give one path for each round.")
    return pile


def as_text(year: Year) -> Iterator[str]:
    yield (
        f"{year.title}. Rounds: {len(year.rounds)}. Dropped scores are in brackets; "
        "– is too few rounds for a rank.\n"
    )
    for table in year.tables:
        held = [at for at in range(len(year.rounds)) if any(row.cells[at] for row in table.rows)]
        rows = [["Rank", "Call", "Score", *(f"{year.rounds[at][1].start:%d %b}" for at in held)]]
        rows += (
            [str(row.rank or "–"), row.call, f"{row.score:,}", *(_cell_text(row.cells[at]) for at in held)]
            for row in table.rows
        )
        yield f"\n{table.name}\n" if table.title in table.name else f"\n{table.name}: {table.title}\n"
        yield from (f"{line}\n" for line in grid(rows, left=(1,)))
    yield from awards_text(year.awards)


def _cell_text(cell: Cell | None) -> str:
    return "" if cell is None else f"({cell.score:,})" if cell.dropped else f"{cell.score:,}"


def as_csv(year: Year) -> Iterator[str]:
    days = [f"{period.start:%Y-%m-%d}" for _, period in year.rounds]
    rows = [
        (
            *(table.name, table.band, table.section, row.rank, row.call, row.score),
            *(cell and cell.score for cell in row.cells),
            " ".join(day for day, cell in zip(days, row.cells, strict=True) if cell and cell.dropped),
        )
        for table in year.tables
        for row in table.rows
    ]
    yield export.as_csv([("table", "band", "section", "rank", "call", "score", *days, "dropped"), *rows])


def as_json(year: Year) -> Iterator[str]:
    fields = {
        "title": year.title,
        "rounds": [{"path": str(path), **period_fields(period)} for path, period in year.rounds],
        "tables": [
            {
                "name": table.name,
                "kind": table.kind.value,
                "band": table.band,
                "section": table.section,
                "title": table.title,
                "rows": [
                    {
                        "rank": row.rank,
                        "call": row.call,
                        "score": row.score,
                        "rounds": [
                            cell and {"score": cell.score, "dropped": cell.dropped} for cell in row.cells
                        ],
                    }
                    for row in table.rows
                ],
            }
            for table in year.tables
        ],
        "awards": [asdict(award) for award in year.awards],
    }
    yield json.dumps(fields) + "\n"
