"""Deadline night on the real stack: `python -m benchmarks.deadline_night`.

Twenty entrants at a time send a contest's logs through the form, over loopback, while others read.
"""

import argparse
import csv
import io
import os
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks import entrants
from benchmarks.processes import BenchmarkError, python, run
from benchmarks.site import new_contest, own_database, serving, wait_for, work_is_done
from scoring.log import Log
from scoring.simulation import simulate_contest
from scoring.simulation.files import edi_file

CLIENTS, READERS = 20, 4
_READERS_PAUSE = 0.5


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


def p95(latencies: list[float]) -> str:
    return f"{sorted(latencies)[int(0.95 * (len(latencies) - 1))]:.2f} s" if latencies else "none"


def measure(folder: Path, count: int) -> bool:
    logs = simulate_contest(entrants=count).logs
    with own_database(str(folder)):
        contest = new_contest()
        entrants.open_for_logs(contest)
    with serving(folder) as (port, _):
        began = time.perf_counter()
        receipts, reads = send_all(port, contest.slug, logs)
        sent = time.perf_counter() - began
        print(f"{len(receipts):,} logs in {sent:.0f} s from {CLIENTS} clients, with no error", flush=True)
        print(f"p95 of a request: {p95([each for receipt in receipts for each in receipt.latencies])}")
        print(
            f"p95 of a log's four requests together: {p95([sum(receipt.latencies) for receipt in receipts])}"
        )
        print(f"p95 of {len(reads):,} readers' requests: {p95(reads)}")
        wait_for(work_is_done, "the results and the receipts' mail")
        print(f"Results and mail were up to date {time.perf_counter() - began - sent:.0f} s later")
        lost = entrants.missing(receipts) + abs(contest.entries.count() - len(logs))
        fields = ("table__name", "rank", "call", "score", "qsos", "deleted_qsos", "unique_qsos", "odx_call")
        rows = [tuple(map(str, row)) for row in contest.runs.latest("revision").rows.values_list(*fields)]
    same = rows == offline_rows(logs, folder / "files")
    print(f"Lost or doubled: {lost}. The {len(rows):,} rows equal the command's: {'yes' if same else 'NO'}")
    return same and not lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logs", type=int, default=2000)
    options = parser.parse_args()
    if not 3 <= options.logs <= 5000:
        parser.error("Give 3 to 5,000 logs.")
    print(f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}. Simulated logs.")
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as folder:
        try:
            sys.exit(0 if measure(Path(folder), options.logs) else 1)
        except BenchmarkError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
