"""The whole database in one file, and back. It needs no pg_dump, and moves between PostgreSQL versions.

The file is a zip: `manifest.json`, and each table as the text that COPY gives. The manifest names the
migrations that the tables are at, so a later release builds those tables, fills them, and migrates on.
"""

import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

FORMAT = 1
DRAFT_PREFIX = ".backup-draft-"
_MANIFEST = "manifest.json"
# The lists of all QSOs would be half of the file, and a worker builds them again from the publications.
_ROWS_KEPT = {"contests_download": "name NOT LIKE 'qsos.%'"}
_quoted = connection.ops.quote_name


class BackupError(Exception):
    pass


def write_backup(path: Path) -> None:
    """One moment of the database. Only its owner can read the file, which appears when it is whole."""
    with tempfile.TemporaryDirectory(prefix=DRAFT_PREFIX, dir=path.parent) as folder:
        draft = Path(folder) / "draft"
        draft.touch(mode=0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            _write_tables(archive)
        with draft.open("rb") as file:
            os.fsync(file.fileno())
        draft.replace(path)


@transaction.atomic
def _write_tables(archive: zipfile.ZipFile) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        tables = {
            table: [column.name for column in connection.introspection.get_table_description(cursor, table)]
            for table in _tables()
        }
        if not tables:
            raise BackupError("This database holds no site. Check --data or DATABASE_URL.")
        for table, columns in tables.items():
            kept = f"SELECT {_listed(columns)} FROM {_quoted(table)} WHERE {_ROWS_KEPT.get(table, 'true')}"
            with (
                archive.open(f"{table}.copy", "w", force_zip64=True) as file,
                cursor.cursor.copy(f"COPY ({kept}) TO STDOUT") as rows,
            ):
                for row in rows:
                    file.write(row)
    manifest = {
        "format": FORMAT,
        "made_at": timezone.now().isoformat(),
        "migrations": sorted(MigrationExecutor(connection).loader.applied_migrations),
        "tables": tables,
        "secret_key": settings.SECRET_KEY,
    }
    archive.writestr(_MANIFEST, json.dumps(manifest))


def restore_backup(path: Path, *, replace: bool = False) -> str:
    """All or nothing. Gives the secret key of the site that was backed up."""
    with _opened(path) as (archive, manifest), transaction.atomic(), connection.cursor() as cursor:
        if not replace and _holds_a_site(cursor):
            raise BackupError("This site already has accounts or contests. Add --replace to overwrite them.")
        cursor.execute(f"DROP TABLE IF EXISTS {_listed(['django_migrations', *_tables()])} CASCADE")
        executor = MigrationExecutor(connection)
        wanted = [tuple(migration) for migration in manifest["migrations"]]
        if unknown := [migration for migration in wanted if migration not in executor.loader.graph.nodes]:
            raise BackupError(
                f"{path} is from a later release, which has {'.'.join(unknown[0])}. Upgrade first."
            )
        order = dict.fromkeys(step for last in wanted for step in executor.loader.graph.forwards_plan(last))
        executor.migrate(wanted, plan=[(executor.loader.graph.nodes[step], False) for step in order])
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(f"TRUNCATE {_listed(manifest['tables'])}")
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for table, columns in manifest["tables"].items():
            _fill(cursor, archive, table, columns)
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(f"ANALYZE {_listed(manifest['tables'])}")
        call_command("migrate", interactive=False, verbosity=0)
    return str(manifest["secret_key"])


@contextmanager
def _opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read(_MANIFEST))
            if manifest["format"] != FORMAT:
                raise BackupError(
                    f"{path} is in format {manifest['format']}, from a later release. Upgrade first."
                )
            if not {"migrations", "tables", "secret_key"} <= manifest.keys():
                raise KeyError(_MANIFEST)
            yield archive, manifest
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, json.JSONDecodeError):
        raise BackupError(
            f"{path} is not a backup, or is damaged or cut short. Nothing was changed."
        ) from None


def _fill(cursor: CursorWrapper, archive: zipfile.ZipFile, table: str, columns: list[str]) -> None:
    with (
        archive.open(f"{table}.copy") as file,
        connection.wrap_database_errors,
        cursor.cursor.copy(f"COPY {_target(table, columns)} FROM STDIN") as rows,
    ):
        while part := file.read(1 << 20):
            rows.write(part)
    for sequence in connection.introspection.get_sequences(cursor, table):
        highest = f"SELECT COALESCE(MAX({_quoted(sequence['column'])}), 0) + 1 FROM {_quoted(table)}"
        cursor.execute(f"SELECT setval(%s, ({highest}), false)", [sequence["name"]])


def _holds_a_site(cursor: CursorWrapper) -> bool:
    for table in {"contests_user", "contests_contest"}.intersection(_tables()):
        cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
        if cursor.fetchone():
            return True
    return False


def _tables() -> list[str]:
    return sorted(connection.introspection.django_table_names(only_existing=True))


def _listed(names: list[str]) -> str:
    return ", ".join(map(_quoted, names))


def _target(table: str, columns: list[str]) -> str:
    return f"{_quoted(table)} ({_listed(columns)})"
