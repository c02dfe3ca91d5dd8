"""The default cache, in which django-allauth counts sign-in attempts and notes used one-time codes."""

import json
from datetime import timedelta
from typing import Any

from django.core.cache.backends.base import DEFAULT_TIMEOUT
from django.core.cache.backends.locmem import LocMemCache
from django.db import connection
from django.utils import timezone

from contests.models import SharedValue

_SHARED = "allauth"
_FOR_EVER = 10 * 365 * 24 * 3600
_WRITE = """
    INSERT INTO contests_sharedvalue AS old (key, value, expires_at) VALUES (%s, %s, %s)
    ON CONFLICT (key) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at
    WHERE %s OR old.expires_at <= %s
"""


class SharedCache(LocMemCache):
    """allauth's keys go to PostgreSQL, so that its limits hold across processes and while Redis is down.

    It cannot be given a cache of its own. Everything else, such as rendered tables, stays in the process.
    """

    def get(self, key: str, default: Any = None, version: int | None = None) -> Any:
        if not key.startswith(_SHARED):
            return super().get(key, default, version)
        row = SharedValue.objects.filter(key=_storable(key), expires_at__gt=timezone.now()).first()
        return json.loads(row.value) if row else default

    def add(self, key: str, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> bool:
        if not key.startswith(_SHARED):
            return super().add(key, value, timeout, version)
        return self._write(key, value, timeout, overwrite=False)

    def set(self, key: str, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> None:
        if key.startswith(_SHARED):
            self._write(key, value, timeout, overwrite=True)
        else:
            super().set(key, value, timeout, version)

    def delete(self, key: str, version: int | None = None) -> bool:
        if not key.startswith(_SHARED):
            return super().delete(key, version)
        return bool(SharedValue.objects.filter(key=_storable(key)).delete()[0])

    def _write(self, key: str, value: Any, timeout: Any, *, overwrite: bool) -> bool:
        seconds = self.default_timeout if timeout is DEFAULT_TIMEOUT else timeout
        now = timezone.now()
        expiry = now + timedelta(seconds=_FOR_EVER if seconds is None else seconds)
        with connection.cursor() as cursor:
            cursor.execute(_WRITE, [_storable(key), json.dumps(value), expiry, overwrite, now])
            return bool(cursor.rowcount)


def _storable(key: str) -> str:
    return ascii(key)[:500]


def forget_expired_values() -> None:
    SharedValue.objects.filter(expires_at__lte=timezone.now()).delete()
