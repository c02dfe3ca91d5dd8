"""PostgreSQL's own note that something which shared answers show has changed: see `common/changes.py`."""

from typing import Any

from django.db import connections, models

WATCHED: dict[str, tuple[str, ...]] = {
    # Each table, with the columns that no shared answer shows and that change all the time.
    "contests_contest": ("revision", "scored_revision", "run_failed_at", "autopilot_looked_at"),
    "contests_certificateset": (),
    "contests_digest": (),
    "contests_publication": (),
    "contests_redaction": (),
    "contests_series": (),
    "contests_series_contests": (),
    "contests_site": (),
    "contests_soapbox": (),
}


class Change(models.Model):
    """The latest change to a table. A trigger writes it, so no way of changing the table can forget to.

    It adds a row and deletes the older ones that are not locked. Updating one row would make writers wait.
    """

    id = models.UUIDField(primary_key=True)
    table = models.TextField()

    def __str__(self) -> str:
        return f"Change to {self.table}"


def watch_tables(using: str, **_signal: Any) -> None:
    """After each `migrate`, so that watching another table takes a line above and no migration."""
    connection = connections[using]
    tables = set(connection.introspection.table_names())
    if Change._meta.db_table not in tables:
        return
    with connection.cursor() as cursor:
        for table in sorted(tables & WATCHED.keys()):
            ignored = f"'{{{','.join(WATCHED[table])}}}'::text[]"
            differs = f"to_jsonb(OLD) - {ignored} <> to_jsonb(NEW) - {ignored}" if WATCHED[table] else "true"
            cursor.execute(
                f"CREATE OR REPLACE TRIGGER note_row AFTER INSERT OR DELETE ON {table} "
                "FOR EACH ROW EXECUTE FUNCTION contests_note_change();"
                f"CREATE OR REPLACE TRIGGER note_update AFTER UPDATE ON {table} "
                f"FOR EACH ROW WHEN ({differs}) EXECUTE FUNCTION contests_note_change()"
            )
