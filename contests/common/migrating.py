"""Brings the database up to this release."""

from django.core.management import call_command
from django.db import connection

_LOCK = int.from_bytes(b"robot")


def migrate_in_turn() -> None:
    """Machines and commands that share the database take turns. The lock ends with this process."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    call_command("migrate", interactive=False, verbosity=0)
