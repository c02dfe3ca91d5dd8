from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connection

from contests.accounts.second_factor import seal_plain_secrets
from robot.health import broker_problem, database_problem

_LOCK = int.from_bytes(b"robot")


class Command(BaseCommand):
    help = "Check the settings and migrate the database. Run it before the site's processes start."

    def handle(self, *_args: object, **_options: object) -> None:
        if problem := database_problem():
            raise CommandError(f"PostgreSQL does not answer. Check DATABASE_URL.\n{problem}")
        if problem := broker_problem():
            # Not fatal: logs are taken without it.
            self.stderr.write(f"Redis does not answer, so scoring will wait. Check REDIS_URL.\n{problem}")
        with connection.cursor() as cursor:
            # Machines that share the database take turns. The lock ends with this process.
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
        call_command("migrate", interactive=False, verbosity=0)
        seal_plain_secrets()
        call_command("load_demo" if settings.DEMO else "first_start")
