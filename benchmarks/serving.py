"""Times published results under gunicorn: `python -m benchmarks.serving`.

It publishes a simulated contest in a temporary folder, runs `serve` there, and loads it over loopback.
"""

import argparse
import os
import signal
import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import psutil

from benchmarks.processes import BenchmarkError
from benchmarks.requests import CONNECTIONS, connect, get, load
from benchmarks.site import child, imported_contest, own_database, serving, timed

RATE = 300
REPORT_QSOS = 1300
_LONGEST_SECONDS = 120


@dataclass(frozen=True, slots=True)
class Paths:
    loaded: dict[str, str]
    report: str
    report_qsos: int
    other_report: str


def publish_contest(entrants: int) -> Paths:
    from django.urls import reverse

    from contests.models import PublicationKind
    from contests.organising.publishing.actions import publish
    from contests.results.digests import prepare_missing
    from contests.results.downloads.building import build
    from contests.results.downloads.files import FILES
    from contests.runs.working import bring_up_to_date
    from scoring.simulation import simulate_contest

    contest = imported_contest(simulate_contest(entrants=entrants).logs)
    bring_up_to_date(contest.pk)
    publication = publish(contest, contest.organisers.get(), PublicationKind.PRELIMINARY)
    prepare_missing()  # Like the files, now: or the worker would make them during the load.
    for name in FILES:
        seconds = timed(partial(build, publication, name))
        size = publication.downloads.values_list("size", flat=True).get(name=name)
        print(f"{name}: {size / 2**20:.1f} MiB, built in {seconds:.1f} s", flush=True)
    sizes = sorted(publication.run.logs.values_list("version__qsos", "entry_id"))
    qsos, entry = next((size for size in sizes if size[0] >= REPORT_QSOS), sizes[-1])
    table = publication.run.tables.order_by("-size")[0]
    return Paths(
        {
            "Results page": reverse("results", args=[contest.slug]),
            "Table page": reverse("publication", args=[contest.slug, 1, table.slug]),
            "Results API": reverse("api:results", args=[contest.slug]),
        },
        reverse("report", args=[contest.slug, 1, entry]),
        qsos,
        reverse("report", args=[contest.slug, 1, sizes[len(sizes) // 2][1]]),
    )


def cpu_seconds(site: psutil.Process) -> float:
    """Of gunicorn, PostgreSQL and the rest together."""
    total = 0.0
    for process in site.children(recursive=True):
        with suppress(psutil.Error):
            total += sum(process.cpu_times()[:4])  # With its children that have ended.
    return total


def empty_caches(folder: Path) -> None:
    """The caches are in gunicorn's workers, so it is told to replace those."""
    gunicorn = child(folder, "gunicorn")
    old = gunicorn.children()
    gunicorn.send_signal(signal.SIGHUP)
    if psutil.wait_procs(old, timeout=30)[1]:
        raise BenchmarkError("gunicorn kept its workers, so the report might come from a cache.")


def measure(folder: Path, paths: Paths, seconds: float, repeats: int) -> Iterator[str]:
    with serving(folder) as (port, site):
        yield f"\n| | Most requests a second | p95 then | CPU a request | At {RATE} a second | p95 then |"
        yield "|---|--:|--:|--:|--:|--:|"
        for name, path in paths.loaded.items():
            load(port, path, min(seconds, 2))
            before = cpu_seconds(site)
            most = load(port, path, seconds)
            cpu = 1000 * (cpu_seconds(site) - before) / len(most.latencies)
            steady = load(port, path, seconds, RATE)
            yield (
                f"| {name} | {most.per_second:,.0f} | {most.p95_ms:.0f} ms | {cpu:.1f} ms "
                f"| {steady.per_second:,.0f} | {steady.p95_ms:.0f} ms |"
            )
        times, cpus = [], []
        for _ in range(repeats):
            empty_caches(folder)
            with connect(port) as connection:
                get(connection, paths.other_report)  # This worker has now loaded its templates.
                before = cpu_seconds(site)
                times.append(1000 * timed(partial(get, connection, paths.report)))
                cpus.append(1000 * (cpu_seconds(site) - before))
        yield (
            f"\nUncached report of {paths.report_qsos:,} QSOs: median {statistics.median(times):.0f} ms, "
            f"from {min(times):.0f} to {max(times):.0f} ms; {statistics.median(cpus):.0f} ms of CPU"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--seconds", type=float, default=10, help="of each load (default: 10)")
    parser.add_argument("--repeats", type=int, default=7, help="of the uncached report (default: 7)")
    options = parser.parse_args()
    if not (options.logs >= 3 and 0.1 <= options.seconds <= _LONGEST_SECONDS and 1 <= options.repeats <= 100):
        parser.error(f"Give at least 3 logs, 0.1 to {_LONGEST_SECONDS} seconds, and 1 to 100 repeats.")
    print(
        f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, {CONNECTIONS} connections. Simulated logs."
    )
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder:
        with own_database(folder):
            paths = publish_contest(options.logs)
        try:
            for line in measure(Path(folder), paths, options.seconds, options.repeats):
                print(line, flush=True)
        except BenchmarkError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
