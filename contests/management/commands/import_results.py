from argparse import ArgumentParser
from collections import Counter
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from contests.common.formatting import standing
from contests.common.migrating import migrate_in_turn
from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.organising.archive.actions import Details, import_results
from contests.organising.archive.forms import DetailsForm
from contests.organising.archive.headings import Role, folded
from contests.organising.archive.reading import Corrections, ResultsFile, read_results
from contests.runs.imported import tables_of
from scoring.bands import band_named
from scoring.readers import limits

_PROBLEMS_SHOWN = 50


class Command(BaseCommand):
    help = "Publish past results from a table. It is what `contest-robot import-results` runs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        for name in ("slug", "title", "start"):
            parser.add_argument(f"--{name}", required=True)
        for name in ("end", "source", "band"):
            parser.add_argument(f"--{name}", default="")
        for name in ("column", "skip"):
            parser.add_argument(f"--{name}", action="append", default=[])
        parser.add_argument("--dry-run", action="store_true")

    def handle(self, *_args: object, **options: Any) -> None:
        try:
            found = self._read(options["file"], options["title"], _corrections(options))
            form = DetailsForm(options | {"source": options["source"] or found.source}, {})
            if not form.is_valid():
                raise CommandError(" ".join(f"--{name}: {said[0]}" for name, said in form.errors.items()))
            self._describe(found)
            if options["dry_run"]:
                self.stdout.write("Nothing was stored.")
            else:
                self._store(form.details, found)
        except (RefusedError, DatabaseError) as error:
            raise CommandError(f"{error} Nothing was imported.") from None

    def _read(self, file: Path, title: str, corrections: Corrections) -> ResultsFile:
        try:
            with file.open("rb") as stream:
                found = read_results(file.name, stream.read(limits.FILE_BYTES + 1), title, corrections)
        except OSError as error:
            raise CommandError(f"{file} cannot be read: {error.strerror}.") from None
        if unknown := corrections.roles.keys() - found.columns.keys():
            raise CommandError(
                f"--column: there is no column {min(unknown)!r}. There are: {', '.join(found.columns)}."
            )
        used = (column for column in found.columns.values() if column.role != Role.NONE)
        if found.is_iaru:
            self.stdout.write("This is an export of the IARU Region 1 robot.")
        elif guesses := ", ".join(f"{column.heading or column.key}={column.role.value}" for column in used):
            self.stdout.write(f"Columns: {guesses}")
        if more := found.problems[_PROBLEMS_SHOWN:]:
            found.problems[_PROBLEMS_SHOWN:] = [f"And {len(more)} more."]
        if found.problems:
            advice = "Change the file, correct a column with --column, or leave a line out with --skip."
            raise CommandError(
                "\n".join([f"Nothing was imported from {file.name}.", *found.problems, advice])
            )
        return found

    def _describe(self, found: ResultsFile) -> None:
        for table in tables_of(found.logs):
            first = table.rows[0]
            self.stdout.write(
                f"  {table.name}: {len(table.rows)} ranked, first {first.call} with {first.score}"
            )
        for code, count in Counter(log.standing for log in found.logs if not log.rank).items():
            self.stdout.write(f"  {standing(code)}: {count}")
        for note in found.notes:
            self.stdout.write(f"Note: {note}")
        if not any(log.band for log in found.logs):
            self.stdout.write("Note: The file names no band. Records need one: give it with --band.")

    def _store(self, details: Details, found: ResultsFile) -> None:
        migrate_in_turn()  # The data folder may be new.
        earlier = Contest.objects.filter(slug=details.slug).first()
        contest = import_results(details, found.logs, replacing=earlier)
        if earlier:
            self.stdout.write(f"Replaced the earlier import “{earlier.title}”.")
        self.stdout.write(f"Imported {len(found.logs)} rows: {settings.SITE_URL}{contest.get_absolute_url()}")


def _corrections(options: dict[str, Any]) -> Corrections:
    band = band_named(options["band"]) or ""
    if options["band"] and not band:
        raise CommandError(f"--band: {options['band']!r} is not a band, such as 145 MHz or 23cm.")
    roles = {}
    for heading, _equals, role in (text.rpartition("=") for text in options["column"]):
        if not heading or role.lower() not in Role.values:
            raise CommandError(f"--column takes HEADING=ROLE. The roles are: {', '.join(Role.values)}.")
        roles[folded(heading)] = Role(role.lower())
    return Corrections(roles, band, [line for text in options["skip"] for line in text.split(",")])
