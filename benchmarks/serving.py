"""Times published results under gunicorn: `python -m benchmarks.serving`.

It publishes a simulated contest in a temporary folder, runs `serve` there, and loads it over loopback.
With `--beside`, another release does the same with its own code, and the two are loaded in turns.
"""

import argparse
import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import psutil

from benchmarks.processes import ROOT, BenchmarkError
from benchmarks.requests import CONNECTIONS, connect, get, load
from benchmarks.site import child, imported_contest, serving, timed, wait_for

RATE = 300
REPORT_QSOS = 1300
_LONGEST_SECONDS = 120
_TURNS = 3
# Run in either checkout: release 0.1.0 has these names too.
_PUBLISH = """
import dataclasses, json, pathlib, sys
from benchmarks.serving import publish_contest
from benchmarks.site import own_database
with own_database(sys.argv[1]):
    paths = publish_contest(int(sys.argv[2]))
pathlib.Path(sys.argv[1], "paths.json").write_text(json.dumps(dataclasses.asdict(paths)))
"""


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


@dataclass(frozen=True, slots=True)
class Site:
    folder: Path
    paths: Paths
    port: int
    process: psutil.Process


def start(stack: ExitStack, folder: Path, checkout: Path | None, logs: int) -> Site:
    if not (folder / "paths.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        program = checkout / ".venv/bin/python" if checkout else sys.executable
        if subprocess.run([program, "-c", _PUBLISH, folder, str(logs)], cwd=checkout or ROOT).returncode:
            raise BenchmarkError("The contest could not be published.")
    paths = Paths(**json.loads((folder / "paths.json").read_text()))
    port, process = stack.enter_context(serving(folder, checkout))
    wait_for(partial(is_idle, process), "the site's workers to finish starting")
    return Site(folder, paths, port, process)


def is_idle(site: psutil.Process) -> bool:
    before = cpu_seconds(site)
    time.sleep(2)
    return cpu_seconds(site) - before < 0.05


def flat_out(site: Site, name: str, seconds: float, unlike: bool) -> tuple[float, float, float]:
    """Requests a second, their p95, and the CPU of each, in milliseconds."""
    before = cpu_seconds(site.process)
    most = load(site.port, site.paths.loaded[name], seconds, unlike=unlike)
    return most.per_second, most.p95_ms, 1000 * (cpu_seconds(site.process) - before) / len(most.latencies)


def loads(sites: list[Site], seconds: float) -> Iterator[str]:
    """Each figure is the median of its turns."""
    own, names = sites[0], list(sites[0].paths.loaded)
    titles = ["Most requests a second", "p95 then", "CPU a request", f"p95 at {RATE} a second"]
    titles += ["Beside: requests a second", "Its CPU", "Times its rate"] if sites[1:] else []
    yield f"\n| | {' | '.join(titles)} |\n|---|{'--:|' * len(titles)}"
    for name, unlike in (*((name, False) for name in names), (names[0], True)):
        for site in sites:
            load(site.port, site.paths.loaded[name], min(seconds, 2))
        turns = [[flat_out(site, name, seconds / _TURNS, unlike) for site in sites] for _ in range(_TURNS)]
        (rate, p95, cpu), *others = np.median(turns, axis=0)
        steady = load(own.port, own.paths.loaded[name], seconds, RATE, unlike=unlike)
        cells = [f"{rate:,.0f}", f"{p95:.0f} ms", f"{cpu:.2f} ms", f"{steady.p95_ms:.0f} ms"]
        for its_rate, _its_p95, its_cpu in others:
            cells += [f"{its_rate:,.0f}", f"{its_cpu:.2f} ms", f"{rate / its_rate:.1f}"]
        yield f"| {name}{', no two requests alike' if unlike else ''} | {' | '.join(cells)} |"


def uncached_report(site: Site, repeats: int) -> str:
    times, cpus = [], []
    for _ in range(repeats):
        empty_caches(site.folder)
        with connect(site.port) as connection:
            get(connection, site.paths.other_report)  # This worker has now loaded its templates.
            before = cpu_seconds(site.process)
            times.append(1000 * timed(partial(get, connection, site.paths.report)))
            cpus.append(1000 * (cpu_seconds(site.process) - before))
    return (
        f"\nUncached report of {site.paths.report_qsos:,} QSOs: median {statistics.median(times):.0f} ms, "
        f"from {min(times):.0f} to {max(times):.0f} ms; {statistics.median(cpus):.0f} ms of CPU"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--seconds", type=float, default=10, help="of each load (default: 10)")
    parser.add_argument("--repeats", type=int, default=7, help="of the uncached report (default: 7)")
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="a checkout of another release")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the sites, to use them again")
    options = parser.parse_args()
    if options.beside and not (options.beside / ".venv/bin/python").exists():
        parser.error(f"--beside: {options.beside} has no .venv. Start its ./run once.")
    if not (options.logs >= 3 and 0.1 <= options.seconds <= _LONGEST_SECONDS and 1 <= options.repeats <= 100):
        parser.error(f"Give at least 3 logs, 0.1 to {_LONGEST_SECONDS} seconds, and 1 to 100 repeats.")
    print(
        f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}, {CONNECTIONS} connections. Simulated logs."
    )
    checkouts = {"own": None} | ({"beside": options.beside.absolute()} if options.beside else {})
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as scratch, ExitStack() as stack:
        folder = (options.keep or Path(scratch)).absolute()
        try:
            sites = [start(stack, folder / name, path, options.logs) for name, path in checkouts.items()]
            for line in loads(sites, options.seconds):
                print(line, flush=True)
            print(uncached_report(sites[0], options.repeats))
        except BenchmarkError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
