"""Bring a site's database up to date before anything serves from it: `python -m robot.stack.prepare`."""

import io
import os
import sys

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from django.db import connection

_LOCK = 0x726F626F74  # "robot"


def prepare() -> None:
    django.setup()
    from robot.health import broker_problem, database_problem

    call_command("check", stdout=io.StringIO())  # problems are raised, or go to standard error
    if problem := database_problem():
        raise CommandError(f"PostgreSQL does not answer. Check DATABASE_URL.\n{problem}")
    if problem := broker_problem():
        # Not fatal: logs are taken without it.
        print(f"Redis does not answer, so scoring and mail will wait. Check REDIS_URL.\n{problem}")
    with connection.cursor() as cursor:
        # Machines that share the database take turns. The lock ends with this process.
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    call_command("migrate", interactive=False, verbosity=0)
    call_command("load_demo" if settings.DEMO else "first_start")


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robot.settings")
    try:
        prepare()
    except (CommandError, ImproperlyConfigured) as error:
        sys.exit(str(error))
