from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from contests.common.language import ENGLISH, catalogue_file
from robot.catalogues.extracting import extract
from robot.catalogues.files import write
from robot.catalogues.updating import catalogues, new_catalogue, problems, update
from robot.folders import IS_CHECKOUT, PROJECT

_SHOWN = 20


class Command(BaseCommand):
    help = "Update the catalogues in locale/ from the code, and say what is left to do in them."
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        languages = [code for code, _name in settings.LANGUAGES if code != ENGLISH]
        parser.add_argument("--check", action="store_true", help="Change nothing, and fail on any problem.")
        parser.add_argument("--desk", choices=languages, help="Start a catalogue of the desk's messages.")

    def handle(self, *args: Any, check: bool, desk: str | None, **options: Any) -> None:
        if not IS_CHECKOUT:
            raise CommandError("This needs a checkout of the source.")
        if desk and not (file := catalogue_file(desk, "desk")).exists():
            write(file, new_catalogue(desk))
        failed = False
        for language, file, sources in catalogues(extract(PROJECT)):
            if not check:
                try:
                    update(language, file, sources)
                except ValueError as error:
                    raise CommandError(f"{file} cannot be read: {error}") from None
            found = problems(file, sources)
            self.stdout.write(f"{file}: {len(sources)} messages, {len(found)} problems")
            for problem in found[:_SHOWN]:
                self.stdout.write(f"  {problem}")
            failed = failed or bool(found)
        if check and failed:
            raise CommandError("The catalogues are not complete. See docs/translating.md.")
