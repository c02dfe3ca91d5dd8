from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from robot import configuration
from robot.backup import BackupError, restore_backup
from robot.folders import DataFolder


class Command(BaseCommand):
    help = "Put a backup into this site's database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="Overwrite a site that has data.")

    def handle(self, *_args: object, **options: Any) -> None:
        file = options["file"]
        try:
            key = restore_backup(file, replace=options["replace"])
        except OSError as error:
            raise CommandError(f"{file} cannot be read: {error.strerror}.") from None
        except BackupError as error:
            raise CommandError(str(error)) from None
        except DatabaseError as error:
            raise CommandError(f"PostgreSQL refused, and nothing was changed: {error}") from None
        self.stdout.write(f"Restored {file}. If the site is running, restart it for its key and caches.")
        if key != settings.SECRET_KEY and (obstacle := _adopt(key)):
            self.stderr.write(f"{obstacle} Set SECRET_KEY to `secret_key` from the zip's manifest.json.")


def _adopt(key: str) -> str:
    """Why the site cannot take over the backup's key, if it cannot."""
    if configuration.text("SECRET_KEY"):
        return "SECRET_KEY is not the backup's."
    file = DataFolder.choose().secret_key_file
    try:
        file.write_text(key)
    except OSError as error:
        return f"The backup's key cannot be written to {file}: {error.strerror}."
    return ""
