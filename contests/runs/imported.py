"""A run whose results were imported as tables. It has no logs, rules or verdicts: only what a table said."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from contests.models import Contest, Run
from contests.runs.storing import store_tables
from scoring.bands import BAND_NAMES
from scoring.calls import base_call
from scoring.readers.fields import is_station
from scoring.results import CHECK_LOG, Odx, Row, Standing, Table, TableKind, round_half_up
from scoring.storage import from_json, to_json


@dataclass(frozen=True, slots=True, kw_only=True)
class ImportedLog:
    """One row of the source. None, or empty text, is what the source does not say."""

    entry: int  # Counts from 1 in each import. It is no `Entry`'s id.
    table: str
    band: str
    section: str
    standing: Standing
    rank: int | None
    call: str
    station: str
    country: str
    locator: str = ""
    exact_score: Fraction | None = None
    claimed_score: int | None = None
    qsos: int | None = None
    deleted_qsos: int | None = None
    deleted_points_percent: float | None = None
    unique_qsos: int | None = None
    odx: Odx | None = None
    power: float | None = None
    antenna: str = ""
    club: str = ""

    @property
    def score(self) -> int | None:
        return None if self.exact_score is None else round_half_up(self.exact_score)

    @property
    def sections(self) -> list[str]:
        return [self.section] if self.section else []

    @property
    def shown_section(self) -> str:
        return CHECK_LOG if self.standing == Standing.CHECK_LOG else self.section


def station_of(call: str) -> str:
    """Old tables hold calls that are not quite calls. Each still gets a name that fits in an address."""
    return base_call(call) if is_station(call) else re.sub(r"[^A-Z0-9]", "", call)


def imported_logs(run_id: int) -> list[ImportedLog]:
    """In the order of the source. Empty for a run of our own."""
    stored = Run.objects.values_list("imported_logs", flat=True).get(pk=run_id)
    return [from_json(ImportedLog, log) for log in stored]


def outline_of(logs: Sequence[ImportedLog]) -> str:
    """What stands in for a rulebook's settings: see `Rules.rulebook`."""
    bands = {log.band for log in logs}
    sections = dict.fromkeys(log.section for log in logs if log.rank and log.section)
    return json.dumps(
        {"outline": {"bands": [band for band in BAND_NAMES if band in bands], "sections": list(sections)}}
    )


def tables_of(logs: Iterable[ImportedLog]) -> list[Table]:
    ranked = defaultdict(list)
    for log in logs:
        if log.rank:
            ranked[log.table, log.band, log.section].append(log)
    across_bands = TableKind.OVERALL if any(band for _name, band, _section in ranked) else TableKind.MULTIBAND
    return [
        Table(
            name=name,
            kind=TableKind.BAND if band else across_bands,
            band=band,
            section=section,
            title=name,
            factors={},
            rows=tuple(_rows(own)),
        )
        for (name, band, section), own in ranked.items()
    ]


def _rows(logs: list[ImportedLog]) -> Iterator[Row]:
    """National ranks follow from the given ones."""
    same = (
        *("rank", "call", "station", "locator", "country", "score", "exact_score", "claimed_score", "qsos"),
        *("deleted_qsos", "deleted_points_percent", "unique_qsos", "odx"),
    )
    seen: Counter[str] = Counter()
    national: dict[tuple[str, int | None], int] = {}
    for log in sorted(logs, key=lambda log: log.rank or 0):
        seen[log.country] += 1
        figures: dict[str, Any] = {name: getattr(log, name) for name in same}
        place = national.setdefault((log.country, log.rank), seen[log.country])
        yield Row(**figures, national_rank=place, entries=(log.entry,), parts={})


def store_imported_run(contest: Contest, logs: Sequence[ImportedLog]) -> Run:
    """Under the contest's revision. The caller holds a transaction and the contest's lock."""
    run = Run.objects.create(
        contest=contest,
        revision=contest.revision,
        rulebook_settings=contest.rulebook_settings,
        starts_at=contest.starts_at,
        ends_at=contest.ends_at,
        versions=[],
        imported_logs=[to_json(log) for log in logs],
        log_count=len(logs),
        qso_count=0,
    )
    store_tables(run, tables_of(logs))
    return run
