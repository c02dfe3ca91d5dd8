"""What this process keeps of things that never change. Django's default cache is in the database."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from threading import Lock
from typing import Any, Generic, TypeVar, cast
from weakref import WeakSet

from cachetools import LRUCache
from django.core.cache import BaseCache, caches
from django.utils.connection import ConnectionProxy

T = TypeVar("T")

local_cache = cast(BaseCache, ConnectionProxy(caches, "local"))
_ALL: "WeakSet[Memory[Any]]" = WeakSet()


class Memory(Generic[T]):
    """Unlike `local_cache` it copies nothing, and bounds by weight."""

    def __init__(self, limit: int, weigh: Callable[[T], int]) -> None:
        self._values: LRUCache[Hashable, T] = LRUCache(limit, weigh)
        self._lock = Lock()
        _ALL.add(self)

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock, suppress(KeyError):
            return self._values[key]
        value = make()
        self.put(key, value)
        return value

    def find(self, key: Hashable) -> T | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: Hashable, value: T) -> None:
        with self._lock, suppress(ValueError):  # It alone is over the limit.
            self._values[key] = value

    def clear(self) -> None:
        with self._lock:
            self._values.clear()


def forget_everything() -> None:
    """After personal text has been struck from a publication."""
    local_cache.clear()
    for memory in list(_ALL):
        memory.clear()
