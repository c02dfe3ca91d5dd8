from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.organising.archive.actions import remove_import


class Command(BaseCommand):
    help = "Remove imported results. A contest that this site runs is never removed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")

    def handle(self, *_args: object, **options: Any) -> None:
        contest = Contest.objects.filter(slug=options["slug"]).first()
        if contest is None:
            raise CommandError(f"There is no contest {options['slug']!r}.")
        try:
            remove_import(contest)
        except RefusedError as refusal:
            raise CommandError(str(refusal)) from None
        self.stdout.write(f"Removed “{contest.title}”.")
