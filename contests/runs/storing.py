"""Writes a run in one transaction, with COPY."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from uuid import UUID

from django.db import connection, transaction
from django.db.models import Model
from django.utils.text import slugify

from contests.models import Contest, LogResult, PackedOutcomes, ResultRow, ResultTable, Run
from contests.runs.inputs import Inputs
from scoring.results import Results, Table
from scoring.storage import pack_outcomes, to_json

_LOG_COLUMNS = "run_id entry_id version_id outcomes_id packed_summary"
_ROW_COLUMNS = """run_id table_id position rank national_rank call station locator country entries score
    exact_score claimed_score qsos deleted_qsos deleted_points_percent unique_qsos odx_call odx_locator odx_km
    parts session_points"""
_KEPT_RUNS = 2  # Somebody may still be reading the one before the newest.


@transaction.atomic
def store_run(contest_id: int, inputs: Inputs, results: Results) -> Run | None:
    """None if a run as new is there already. The caller holds the contest's run lock."""
    rules = inputs.rules
    run = Run(
        contest_id=contest_id,
        revision=inputs.revision,
        rulebook_text=rules.rulebook_text,
        rulebook_settings=rules.rulebook_settings,
        starts_at=rules.starts_at,
        ends_at=rules.ends_at,
        versions=list(inputs.versions.values()),
        parties=[(entry.id, entry.party) for entry in inputs.entries if entry.party],
        rulings=[to_json(ruling) for ruling in inputs.rulings],
        notes=[to_json(note) for note in results.notes],
        set_aside=[to_json(log) for log in results.set_aside],
        lost_rulings=list(results.lost_rulings),
        mended_rulings=list(inputs.mended),
        log_count=len(results.logs),
        qso_count=sum(len(log.outcomes) for log in results.logs),
    )
    if Run.objects.filter(contest_id=contest_id, revision__gte=run.revision).exists():
        return None
    run.save()
    _store_logs(run, inputs, results)
    store_tables(run, results.tables)
    # Last, since uploads wait for this row.
    older = Contest.objects.filter(pk=contest_id, scored_revision__lt=run.revision)
    if not older.update(scored_revision=run.revision, run_failed_at=None):
        transaction.set_rollback(True)
        return None
    return run


@transaction.atomic
def drop_old_runs(contest_id: int) -> None:
    """Published runs stay. The caller holds the contest's run lock."""
    runs = Run.objects.filter(contest_id=contest_id)
    old = list(runs.filter(publications=None).exclude(pk__in=runs[:_KEPT_RUNS]).values_list("pk", flat=True))
    if not old:
        return
    # The ORM would load every row to look for others that depend on it.
    with connection.cursor() as cursor:
        for model in (LogResult, ResultRow, ResultTable):
            cursor.execute(f"DELETE FROM {model._meta.db_table} WHERE run_id = ANY(%s)", [old])
        cursor.execute("DELETE FROM contests_run WHERE id = ANY(%s)", [old])
        cursor.execute(
            """DELETE FROM contests_packedoutcomes WHERE digest IN (
                   SELECT digest FROM contests_packedoutcomes WHERE contest_id = %(contest)s
                   EXCEPT SELECT outcomes_id FROM contests_logresult
                   WHERE run_id IN (SELECT id FROM contests_run WHERE contest_id = %(contest)s))""",
            {"contest": contest_id},
        )


def _store_logs(run: Run, inputs: Inputs, results: Results) -> None:
    known = set(PackedOutcomes.objects.filter(contest_id=run.contest_id).values_list("digest", flat=True))
    rows: list[tuple[Any, ...]] = []

    def new_outcomes() -> Iterator[tuple[Any, ...]]:
        # A generator, so that PostgreSQL writes one log while we prepare the next.
        for log in results.logs:
            data, entry = pack_outcomes(log.outcomes), log.summary.entry
            digest = _digest(run.contest_id, data)
            rows.append((run.pk, entry, inputs.versions[entry], digest, json.dumps(to_json(log.summary))))
            if digest not in known:
                known.add(digest)
                yield digest, run.contest_id, data

    _copy(PackedOutcomes, "digest contest_id data", new_outcomes(), binary=["uuid", "int8", "bytea"])
    _copy(LogResult, _LOG_COLUMNS, rows)


def _digest(contest_id: int, data: bytes) -> UUID:
    """Contests share nothing, so that one contest's run lock is enough to drop what it no longer uses."""
    digest = hashlib.sha256(contest_id.to_bytes(8))
    digest.update(data)
    return UUID(bytes=digest.digest()[:16])


def store_tables(run: Run, tables: Sequence[Table]) -> None:
    stored: dict[str, ResultTable] = {}
    for number, table in enumerate(tables, 1):
        slug = slugify(table.name.replace(".", "-")) or "table"
        while slug in stored:
            slug = f"{slug}-{number}"
        stored[slug] = ResultTable(
            run=run,
            slug=slug,
            name=table.name,
            kind=table.kind.value,
            band=table.band,
            section=table.section,
            title=table.title,
            factors={band: str(factor) for band, factor in table.factors.items()},
            size=len(table.rows),
        )
    _copy(ResultRow, _ROW_COLUMNS, _rows(run, ResultTable.objects.bulk_create(stored.values()), tables))


def _rows(run: Run, stored: list[ResultTable], tables: Sequence[Table]) -> Iterator[tuple[Any, ...]]:
    for table_id, table in zip((table.pk for table in stored), tables, strict=True):
        for position, row in enumerate(table.rows, 1):
            yield (
                *(run.pk, table_id, position, row.rank, row.national_rank),
                *(row.call, row.station, row.locator, row.country, json.dumps(row.entries)),
                *(row.score, str(row.exact_score), row.claimed_score),
                *(row.qsos, row.deleted_qsos, row.deleted_points_percent, row.unique_qsos),
                *((row.odx.call, row.odx.locator, row.odx.km) if row.odx else ("", "", None)),
                json.dumps(row.parts),
                "" if row.session_points is None else str(row.session_points),
            )


def _copy(
    model: type[Model], columns: str, rows: Iterable[Sequence[Any]], binary: Sequence[str] = ()
) -> None:
    """`binary` gives the columns' types, where the binary format is worth it."""
    command = f"COPY {model._meta.db_table} ({', '.join(columns.split())}) FROM STDIN"
    options = " (FORMAT BINARY)" if binary else ""
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(command + options) as copy,
    ):
        if binary:
            copy.set_types(binary)
        for row in rows:
            copy.write_row(row)
