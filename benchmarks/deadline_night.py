"""Deadline night on the real stack: `python -m benchmarks.deadline_night`.

Twenty entrants at a time send a contest's logs through the form, over loopback, while others read.
With `--against CHECKOUT` another release goes first, and each figure is also given as a ratio to its own.
"""

import argparse
import csv
import io
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks import entrants
from benchmarks.processes import ROOT, BenchmarkError, python, run
from benchmarks.site import child, new_contest, own_database, serving, wait_for, work_is_done
from scoring.log import Log
from scoring.simulation import simulate_contest
from scoring.simulation.files import edi_file

CLIENTS, READERS = 20, 4
_READERS_PAUSE = 0.5
_KINDS = {
    "the web processes": "gunicorn",
    "the worker": "worker",
    "PostgreSQL": "PostgreSQL",
    "Redis": "Valkey",
}

Figures = dict[str, float]  # Seconds, by what they measure.


def read(port: int, slug: str, done: threading.Event) -> list[float]:
    paths = ("/", f"/contests/{slug}/", f"/contests/{slug}/received/", "/api/v1/contests/")
    latencies = []
    with entrants.visitor(port) as client:
        while not done.wait(_READERS_PAUSE):
            response = client.get(paths[len(latencies) % len(paths)]).raise_for_status()
            latencies.append(response.elapsed.total_seconds())
    return latencies


def send_all(port: int, slug: str, logs: list[Log]) -> tuple[list[entrants.Receipt], list[float]]:
    """The receipts, and the readers' latencies. Any error ends the benchmark."""
    queue, done = iter(logs), threading.Event()

    def entrant() -> list[entrants.Receipt]:
        with entrants.visitor(port) as client:
            return [entrants.send(client, slug, log) for log in queue]

    with ThreadPoolExecutor(CLIENTS + READERS) as pool:
        readers = [pool.submit(read, port, slug, done) for _ in range(READERS)]
        try:
            senders = [pool.submit(entrant) for _ in range(CLIENTS)]
            receipts = [receipt for sender in senders for receipt in sender.result()]
        finally:
            done.set()
    return receipts, [latency for reader in readers for latency in reader.result()]


def offline_rows(logs: list[Log], folder: Path) -> list[tuple[str, ...]]:
    folder.mkdir()
    for log in logs:
        (folder / log.file).write_bytes(edi_file(log, "Simulated"))
    output = run(python("robot", "adjudicate", "iaru-r1-145", folder, "--format", "csv")).output
    fields = ("table", "rank", "call", "score", "qsos", "deleted_qsos", "unique_qsos", "odx_call")
    return [tuple(row[name] for name in fields) for row in csv.DictReader(io.StringIO(output))]


def p95(latencies: list[float]) -> float:
    return sorted(latencies)[int(0.95 * (len(latencies) - 1))] if latencies else 0


def cpu_so_far(folder: Path) -> Figures:
    spent = {"the clients": time.process_time()}
    for kind, name in _KINDS.items():
        parent, spent[kind] = child(folder, name), 0
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):  # Then its parent's count has it.
                spent[kind] += sum(process.cpu_times()[:4])
    return {f"CPU of {kind}": seconds for kind, seconds in spent.items()} | {
        "CPU in all": sum(spent.values())
    }


def measure(folder: Path, count: int) -> Figures:
    logs = simulate_contest(entrants=count).logs
    with own_database(str(folder)):
        contest = new_contest()
        entrants.open_for_logs(contest)
    with serving(folder) as (port, _):
        with entrants.visitor(port) as client:
            wait_for(lambda: client.get("/health/worker").is_success, "the worker to start", pause=0.5)
        before, began = cpu_so_far(folder), time.perf_counter()
        receipts, reads = send_all(port, contest.slug, logs)
        sent = time.perf_counter()
        wait_for(work_is_done, "the results and the receipts' mail")
        figures = {
            "All the logs": sent - began,
            "p95 of a sender's request": p95([each for receipt in receipts for each in receipt.latencies]),
            "p95 of a log's four requests together": p95([sum(receipt.latencies) for receipt in receipts]),
            "p95 of a reader's request": p95(reads),
            "Until results and receipts are up to date, after the last log": time.perf_counter() - sent,
        } | {kind: seconds - before[kind] for kind, seconds in cpu_so_far(folder).items()}
        if lost := entrants.missing(receipts) + abs(contest.entries.count() - len(logs)):
            raise BenchmarkError(f"{lost} logs were lost or doubled.")
        fields = ("table__name", "rank", "call", "score", "qsos", "deleted_qsos", "unique_qsos", "odx_call")
        rows = [tuple(map(str, row)) for row in contest.runs.latest("revision").rows.values_list(*fields)]
    if rows != offline_rows(logs, folder / "files"):
        raise BenchmarkError("The site's results differ from those of `adjudicate`.")
    return figures


def measure_in(checkout: Path, count: int) -> Figures:
    """Runs this very file, on the checkout's own packages and code."""
    interpreter = Path(sys.executable) if checkout == ROOT else checkout / ".venv/bin/python"
    if not interpreter.exists():
        raise BenchmarkError(f"{interpreter} is missing. Run `./run` once in that checkout.")
    done = subprocess.run(
        [interpreter, "-P", __file__, "--logs", str(count), "--json"],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdout=subprocess.PIPE,
    )
    if done.returncode:
        raise BenchmarkError(f"The run in {checkout} failed.")
    figures: Figures = json.loads(done.stdout.splitlines()[-1])
    return figures


def table(ours: Figures, theirs: Figures | None) -> str:
    lines = ["| Seconds | This | The other | Ratio |", "|---|---:|---:|---:|"] if theirs else []
    for name, seconds in ours.items():
        other = f" {theirs[name]:.2f} | {seconds / max(theirs[name], 0.01):.2f} |" if theirs else ""
        lines.append(f"| {name} | {seconds:.2f} |{other}")
    return "\n".join(lines if theirs else ["| Seconds | This |", "|---|---:|", *lines])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="another release, ready to run")
    parser.add_argument("--json", action="store_true", help="give only this checkout's figures, as JSON")
    options = parser.parse_args()
    if not 3 <= options.logs <= 5000:
        parser.error("Give 3 to 5,000 logs.")
    try:
        if options.json:
            with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder:
                print(json.dumps(measure(Path(folder), options.logs)))
            return
        load = f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}"
        print(f"{options.logs:,} simulated logs from {CLIENTS} clients. {load}.", flush=True)
        theirs = measure_in(options.against.resolve(), options.logs) if options.against else None
        print(table(measure_in(ROOT, options.logs), theirs))
    except BenchmarkError as error:
        sys.exit(str(error))
    print("No error, no log lost or doubled, and the results equal those of `adjudicate`.")


if __name__ == "__main__":
    main()
