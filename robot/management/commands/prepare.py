from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from contests.accounts.second_factor import seal_plain_secrets
from contests.common.migrating import migrate_in_turn
from robot.health import broker_problem, database_problem


class Command(BaseCommand):
    help = "Check the settings and migrate the database. Run it before the site's processes start."

    def handle(self, *_args: object, **_options: object) -> None:
        if problem := database_problem():
            raise CommandError(f"PostgreSQL does not answer. Check DATABASE_URL.\n{problem}")
        if problem := broker_problem():
            # Not fatal: logs are taken without it.
            self.stderr.write(f"Redis does not answer, so scoring will wait. Check REDIS_URL.\n{problem}")
        migrate_in_turn()
        seal_plain_secrets()
        call_command("load_demo" if settings.DEMO else "first_start")
