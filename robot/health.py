"""Whether the site's parts are at work. Each `…_problem` function gives the reason if not."""

from contextlib import suppress
from functools import cache

from django.conf import settings
from django.db import Error, connection
from django.utils.translation import gettext as _
from redis import Redis, RedisError

from contests.common import failures, outbox
from robot import scheduled_backups

_WORKER_KEY = "contest-robot:worker-seen"
_WORKER_SECONDS = 120


def database_problem() -> str | None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error as error:
        return str(error)
    return None


def broker_problem() -> str | None:
    try:
        with _broker() as broker:
            broker.ping()
    except RedisError as error:
        return str(error)
    return None


def worker_problem() -> str | None:
    """The sweep runs every few seconds, so this covers the scheduler as well."""
    with suppress(RedisError, Error), _broker() as broker:
        if broker.exists(_WORKER_KEY):
            failing = ", ".join(map(str, failures.keep_failing()))
            return _("This work keeps failing: %s.") % failing if failing else None
    return _("No task has ended in the last %s seconds.") % _WORKER_SECONDS


def mail_problem() -> str | None:
    try:
        return outbox.why_paused()
    except Error as error:
        return str(error)


def backup_problem() -> str | None:
    if not settings.BACKUPS_KEPT:
        return _("Scheduled backups are off. Set BACKUPS_KEPT to turn them on.")
    age = scheduled_backups.age_of_last()
    if age is None or age > scheduled_backups.EVERY * 1.25:
        return _("A backup is overdue. See the worker's log, and check BACKUP_DIR.")
    return None


def note_worker(**_signal: object) -> None:
    with suppress(RedisError):
        _kept_broker().set(_WORKER_KEY, "", ex=_WORKER_SECONDS)


@cache
def _kept_broker() -> Redis:
    """Connecting costs more than a small task does."""
    return _broker()


def _broker() -> Redis:
    url = settings.CELERY_BROKER_URL.replace("redis+socket:", "unix:", 1)
    return Redis.from_url(url, socket_connect_timeout=1, socket_timeout=1, **settings.CELERY_BROKER_USE_SSL)
