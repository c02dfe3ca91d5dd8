"""How many processes and threads there are. Each holds a database connection, and those are limited."""

from django.core.exceptions import ImproperlyConfigured

from contests.common.lanes import Lane
from robot import configuration as env

_MOST_THREADS = 8


def database_connections() -> int:
    """The default leaves room for commands and backups within PostgreSQL's own default of 100."""
    return env.count("DATABASE_CONNECTIONS", 80)


def web_processes() -> int:
    return env.count("WEB_PROCESSES", 2)


def worker_processes() -> int:
    """One more for each lane, so that those asked for are always free for runs and previews."""
    return env.count("WORKER_PROCESSES", 2) + len(Lane)


def web_threads() -> int:
    workers = worker_processes() + 1  # Their parent notes the failure of a child that was killed.
    if threads := max(0, database_connections() - workers) // web_processes():
        return min(threads, _MOST_THREADS)
    raise ImproperlyConfigured(
        f"WEB_PROCESSES and WORKER_PROCESSES need {web_processes() + workers} database connections. "
        "Lower them, or raise DATABASE_CONNECTIONS."
    )
