"""Requests to one port of this machine's loopback address, for a fixed time."""

import http.client
import itertools
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass

from benchmarks.processes import BenchmarkError

CONNECTIONS = 12
_UNLIKE = itertools.count()


@dataclass(frozen=True, slots=True)
class Load:
    latencies: list[float]  # Seconds, shortest first.
    seconds: float

    @property
    def per_second(self) -> float:
        return len(self.latencies) / self.seconds

    @property
    def p95_ms(self) -> float:
        return 1000 * self.latencies[int(0.95 * (len(self.latencies) - 1))]


def connect(port: int) -> "closing[http.client.HTTPConnection]":
    return closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30))


def get(connection: http.client.HTTPConnection, path: str, language: str = "") -> None:
    """As a browser would, but with no ETag: each answer is sent whole."""
    headers = {"Accept-Encoding": "gzip"} | ({"Accept-Language": language} if language else {})
    connection.request("GET", path, headers=headers)
    response = connection.getresponse()
    if not response.read() or response.status != 200:
        raise BenchmarkError(f"{path} answered {response.status}, so its speed would mean nothing.")


def load(
    port: int, path: str, seconds: float, per_second: float | None = None, *, unlike: bool = False
) -> Load:
    """As fast as it goes, or at a steady rate. Then latency counts from when a request was due.

    With `unlike`, no two requests have the same headers, so none is answered by `robot.replay`.
    """
    numbers, began = itertools.count(), time.perf_counter()

    def client() -> list[float]:
        latencies = []
        with connect(port) as connection:
            while True:
                now = time.perf_counter()
                due = began + next(numbers) / per_second if per_second else now
                if max(due, now) >= began + seconds:
                    return latencies
                time.sleep(max(0, due - now))
                get(connection, path, f"en-{next(_UNLIKE)}" if unlike else "")
                latencies.append(time.perf_counter() - due)

    with ThreadPoolExecutor(CONNECTIONS) as pool:
        clients = [pool.submit(client) for _ in range(CONNECTIONS)]
        latencies = sorted(latency for each in clients for latency in each.result())
    return Load(latencies, max(seconds, time.perf_counter() - began))
