"""Limits requests by address. Each web process counts for itself, so a request costs no round trip."""

import threading
from ipaddress import ip_network
from time import monotonic
from typing import Any

from django.conf import settings
from rest_framework.throttling import BaseThrottle

_MOST_CLIENTS = 100_000


class _Minute:
    """The requests of the current minute. DRF's own throttle would pickle a list of them on each one."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._number = 0
        self._counts: dict[tuple[str, bool], int] = {}

    def count(self, client: tuple[str, bool]) -> int:
        number = int(monotonic() // 60)
        with self._lock:
            if number != self._number or len(self._counts) > _MOST_CLIENTS:
                self._number, self._counts = number, {}
            self._counts[client] = count = self._counts.get(client, 0) + 1
        return count


class PerAddress(BaseThrottle):
    minute = _Minute()

    def allow_request(self, request: Any, view: Any) -> bool:
        reading = request.method in ("GET", "HEAD", "OPTIONS")
        return within_limit(request.META.get("REMOTE_ADDR", ""), reading=reading)

    def wait(self) -> float:
        return 60 - monotonic() % 60


def within_limit(address: str, *, reading: bool) -> bool:
    """Counts one request."""
    limit: int = settings.API_READS_PER_MINUTE if reading else settings.API_WRITES_PER_MINUTE
    if ":" in address and "." not in address:  # One IPv6 subscriber has a whole /64.
        address = str(ip_network(f"{address.partition('%')[0]}/64", strict=False))
    return PerAddress.minute.count((address, reading)) <= limit
