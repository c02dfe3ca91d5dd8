"""Django's management commands, against whichever database the data folder's site uses."""

import os
import sys
import time
from contextlib import ExitStack

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from robot import configuration
from robot.folders import DataFolder
from robot.stack import StartError
from robot.stack.embedded import postgres_is_ready, start_postgres
from robot.stack.workplace import FolderInUseError, supervise

_NEED_NO_DATABASE = {
    *("help", "version", "diffsettings", "spectacular", "startapp"),
    *("collectstatic", "findstatic", "compilemessages", "makemessages", "translations"),
}


def main(argv: list[str]) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robot.settings")
    data = DataFolder.choose()
    try:
        data.read_settings()
        with ExitStack() as stack:
            if _needs_database(argv[1:]) and not configuration.text("DATABASE_URL"):
                if argv[1] == "backup" and not data.postgres.exists():
                    raise StartError(f"{data.path} holds no site. Check --data or DATABASE_URL.")
                _provide_database(data, stack)
            # Django would hide a wrong setting behind "Unknown command".
            import robot.settings  # noqa: F401

            execute_from_command_line(argv)
    except (StartError, ImproperlyConfigured) as error:
        sys.exit(str(error))


def _needs_database(arguments: list[str]) -> bool:
    if not arguments or arguments[0] in _NEED_NO_DATABASE or {"-h", "--help", "--version"} & set(arguments):
        return False
    return arguments[0] != "check" or any(word.startswith("--database") for word in arguments)


def _provide_database(data: DataFolder, stack: ExitStack) -> None:
    """Use the running site's PostgreSQL, or else run it for as long as the command takes."""
    deadline = time.monotonic() + 30
    while True:
        try:
            return start_postgres(stack.enter_context(supervise(data)), data)
        except FolderInUseError:
            if postgres_is_ready(data):
                return None
            if time.monotonic() > deadline:
                raise
            time.sleep(0.2)  # the site is starting or stopping
