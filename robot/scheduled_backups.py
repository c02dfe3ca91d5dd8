"""A backup a day, of which the newest few are kept. The folder's file names are the only record."""

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from robot.backup import DRAFT_PREFIX, write_backup

EVERY = timedelta(days=1)
_NAME = "site-%Y%m%d-%H%M%S.zip"
_NAMES = f"site-{'[0-9]' * 8}-{'[0-9]' * 6}.zip"


def back_up_if_due() -> None:
    age = age_of_last()
    if not settings.BACKUPS_KEPT or (age is not None and age < EVERY):
        return
    folder: Path = settings.BACKUP_DIR
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for draft in folder.glob(f"{DRAFT_PREFIX}*"):  # Left by a power cut.
        if timezone.now().timestamp() - draft.stat().st_mtime > EVERY.total_seconds():
            shutil.rmtree(draft)
    write_backup(folder / timezone.now().strftime(_NAME))
    for old in _backups()[: -settings.BACKUPS_KEPT]:
        old.unlink()


def age_of_last() -> timedelta | None:
    made = [datetime.strptime(path.name, _NAME).replace(tzinfo=UTC) for path in _backups()]
    # One from a wrong clock's future must not stop all others.
    return min((age for time in made if (age := timezone.now() - time) >= timedelta()), default=None)


def _backups() -> list[Path]:
    return sorted(settings.BACKUP_DIR.glob(_NAMES))
