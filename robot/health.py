"""Whether the site's parts are at work. Each `…_problem` function gives the reason if not."""

from contextlib import suppress

from django.conf import settings
from django.db import Error, connection
from redis import Redis, RedisError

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
    with suppress(RedisError), _broker() as broker:
        if broker.exists(_WORKER_KEY):
            return None
    return f"No task has ended in the last {_WORKER_SECONDS} s."


def note_worker(**_: object) -> None:
    with suppress(RedisError), _broker() as broker:
        broker.set(_WORKER_KEY, "", ex=_WORKER_SECONDS)


def _broker() -> Redis:
    url = settings.CELERY_BROKER_URL.replace("redis+socket:", "unix:", 1)
    return Redis.from_url(url, socket_connect_timeout=1, socket_timeout=1)
