"""Requests to one port of this machine's loopback address, for a fixed time."""

import itertools
import re
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from benchmarks.processes import BenchmarkError

CONNECTIONS = 12
_UNLIKE = itertools.count()
_WHOLE = re.compile(rb"HTTP/1.1 200 .*?\r\ncontent-length: ([1-9]\d*)", re.DOTALL | re.IGNORECASE)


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


def connect(port: int) -> socket.socket:
    return socket.create_connection(("127.0.0.1", port), timeout=30)


def get(connection: socket.socket, path: str, language: str = "") -> None:
    """As a browser would, but with no ETag: each answer is sent whole.

    `http.client` takes as long to parse an answer as the site to send it, and would be what is measured.
    """
    headers = "Host: 127.0.0.1\r\nAccept-Encoding: gzip\r\n" + (
        language and f"Accept-Language: {language}\r\n"
    )
    connection.sendall(f"GET {path} HTTP/1.1\r\n{headers}\r\n".encode())
    answer = b""
    while b"\r\n\r\n" not in answer:
        answer += _receive(connection)
    head, _, body = answer.partition(b"\r\n\r\n")
    if not (length := _WHOLE.match(head)):
        status = head[9:12].decode("latin1")
        raise BenchmarkError(f"{path} answered {status}, so its speed would mean nothing.")
    missing = int(length[1]) - len(body)
    while missing > 0:
        missing -= len(_receive(connection))


def _receive(connection: socket.socket) -> bytes:
    if data := connection.recv(1 << 16):
        return data
    raise BenchmarkError("The site closed a connection.")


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
