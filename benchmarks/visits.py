"""What `benchmarks.history` measures. Each part has a new process, and prints its figures as JSON."""

import json
import logging
import sys
import threading
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import django
import psutil
from django.conf import settings
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.processes import BenchmarkError

Figures = Iterator[tuple[str, list[float]]]

_REPEATS = 5
_MIB = 1 << 20


def cpu_seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """Of this process and its PostgreSQL backend, whose clock ticks every 10 ms."""
    connection.ensure_connection()
    backend = psutil.Process(connection.connection.info.backend_pid)

    def used() -> float:
        return time.process_time() + sum(backend.cpu_times()[:2])

    before = used()
    for _ in range(repeats):
        work()
    return (used() - before) / repeats


def _get(client: Client, path: str) -> None:
    if (status := client.get(path).status_code) != 200:
        raise BenchmarkError(f"{path} answered {status}.")


def visits() -> dict[str, Callable[[], object]]:
    from contests.models import LogTrace, StationTrace, User
    from contests.tasks import sweep

    def page(path: str, user: str = "") -> Callable[[], None]:
        client = Client(SERVER_NAME="localhost")
        if user:
            client.force_login(User.objects.get(email=f"{user}@example.org"))
        return partial(_get, client, path)

    best = LogTrace.objects.exclude(club_key="").latest("qsos", "station")
    absent = StationTrace.objects.latest("qsos", "station")
    return {
        "Home": page("/"),
        "Contests": page("/contests/"),
        "A contest": page("/contests/benchmark/"),
        "Its results": page("/contests/benchmark/results/"),
        "A station that enters all": page(f"/stations/{best.station}/"),
        "One that never sends a log": page(f"/stations/{absent.station}/"),
        "Station search": page("/stations/?call=D"),
        "Records": page("/records/"),
        "Clubs": page("/clubs/"),
        "A club": page(f"/clubs/{best.club_key}/"),
        "Series": page("/series/"),
        "An organiser's desk": page("/organise/", "organiser"),
        "A manager's desk": page("/organise/", "manager"),
        "The sweep": sweep,
    }


def pages() -> Figures:
    """Milliseconds and queries with nothing in memory, the same again, and the first's peak in MiB."""
    from contests.common.memory import forget_everything

    def cold(visit: Callable[[], object]) -> None:
        forget_everything()
        visit()

    for name, visit in visits().items():
        visit()  # Loads the templates.
        figures: list[float] = []
        for work in (partial(cold, visit), visit):
            with CaptureQueriesContext(connection) as queries:
                work()
            count = len(queries)
            figures += [1000 * cpu_seconds(work, _REPEATS), count]
        tracemalloc.start()
        cold(visit)
        yield name, [*figures, tracemalloc.get_traced_memory()[1] / _MIB]
        tracemalloc.stop()


def _cost(work: Callable[[], object]) -> list[float]:
    """Seconds of processor, and this process's peak in MiB."""
    sizes, done = [0], threading.Event()

    def watch() -> None:
        while not done.wait(0.02):
            sizes.append(psutil.Process().memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    seconds = cpu_seconds(work)
    done.set()
    return [seconds, max(sizes) / _MIB]


def crawl() -> Figures:
    from contests.models import Contest

    def visit_all() -> None:
        client = Client(SERVER_NAME="localhost")
        for slug in Contest.objects.exclude(publication=None).values_list("slug", flat=True):
            _get(client, f"/contests/{slug}/results/")
        for visit in visits().values():
            visit()

    yield "All those, and every contest's results", _cost(visit_all)


def backup() -> Figures:
    from robot.backup import write_backup

    yield "Backup", _cost(lambda: write_backup(backup_file(settings.DATA_DIR)))


def restore() -> Figures:
    from robot.backup import restore_backup

    yield "Restore", _cost(lambda: restore_backup(backup_file(settings.DATA_DIR), replace=True))


def backup_file(folder: Path) -> Path:
    return folder / "backup.zip"


PARTS: dict[str, Any] = {part.__name__: part for part in (pages, crawl, backup, restore)}

if __name__ == "__main__":
    django.setup()
    logging.disable(logging.INFO)
    with mock.patch("celery.Celery.send_task"):  # There is nobody to wake.
        print(json.dumps(dict(PARTS[sys.argv[1]]())))
