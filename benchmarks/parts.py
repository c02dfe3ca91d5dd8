"""The benchmark's parts, each of which yields lines of Markdown.

All work is done in other processes. A child's peak memory starts from its parent's, so this one stays small.
"""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import median

from benchmarks.peer import run_peer
from benchmarks.processes import BenchmarkError, Timing, python, repeat, run

_SHAPES = (
    ("long", 10, "One log of {:,} records"),
    ("repeats", 2.5, "Two logs naming each other {:,} times"),
    ("tied", 2.5, "The same {:,} times in one minute, with serials that do not help"),
)


@dataclass
class Bench:
    scratch: Path
    logs: int
    seeds: list[int]
    runs: int
    peer: Path | None
    peer_python: Path

    def contest(self, logs: int, seed: int) -> Path:
        folder = self.scratch / f"{logs}-logs-seed-{seed}"
        if not folder.exists():
            run(python("robot", "simulate", folder, "--logs", logs, "--seed", seed))
        return folder

    def adjudicate(self, folder: Path) -> Timing:
        timing = repeat(python("robot", "adjudicate", "iaru-r1-145", folder, "--format", "csv"), self.runs)
        # Check logs may be in no table.
        if len(timing.output.splitlines()) - 1 < 0.8 * len(list(folder.glob("*.edi"))):
            raise BenchmarkError(f"The results of {folder.name} lack many of its logs.")
        return timing

    @cached_property
    def standard(self) -> Timing:
        return self.adjudicate(self.contest(self.logs, self.seeds[0]))


def _records(folder: Path) -> int:
    return sum(line[:6].isdigit() for path in folder.glob("*.edi") for line in path.read_bytes().splitlines())


def speed(bench: Bench) -> Iterator[str]:
    """`adjudicate`, files to CSV, beside the peer."""
    folder = bench.contest(bench.logs, bench.seeds[0])
    records = _records(folder)
    yield f"- {bench.logs:,} logs with {records:,} records: {bench.standard}"
    if bench.peer is None:
        yield "- logXchecker was not run: give --peer FOLDER."
        return
    peer = run_peer(bench.peer, bench.peer_python, folder, bench.scratch)
    work = f"took {peer.logs:,} logs and confirmed {peer.confirmed:,} records"
    # About two thirds of the records have a partner's log, and the peer confirms only flawless pairs.
    if peer.logs < 0.9 * bench.logs or peer.confirmed < 0.3 * records:
        raise BenchmarkError(f"The peer only {work}, so its time is not that of a cross-check.")
    yield f"- logXchecker: {peer.seconds:.1f} s (one run), {peer.mib:,.0f} MiB; it {work}"
    yield f"- {peer.seconds / bench.standard.seconds:.1f} times as fast as logXchecker"


def scale(bench: Bench) -> Iterator[str]:
    """Ten times the logs and QSOs."""
    folders = [bench.contest(logs, bench.seeds[0]) for logs in (bench.logs, 10 * bench.logs)]
    small, large = bench.standard, bench.adjudicate(folders[1])
    few, many = map(_records, folders)
    yield f"- {bench.logs:,} logs with {few:,} records: {small}"
    yield f"- {10 * bench.logs:,} logs with {many:,} records: {large}"
    yield f"- {large.seconds / small.seconds:.1f} times the time"
    yield f"- {large.mib / small.mib:.1f} times the memory"


def extremes(bench: Bench) -> Iterator[str]:
    """Shapes that invite quadratic time, and each at twice the size."""
    for shape, per_log, title in _SHAPES:
        for count in (round(per_log * bench.logs), round(2 * per_log * bench.logs)):
            folder = bench.scratch / f"{shape}-{count}"
            run(python("benchmarks.extremes", shape, count, folder))
            yield f"- {title.format(count)}: {bench.adjudicate(folder)}"


def stages(bench: Bench) -> Iterator[str]:
    """Where the time goes, on one core."""
    command = python("benchmarks.stages", bench.contest(bench.logs, bench.seeds[0]))
    _, *timings = (json.loads(run(command).output) for _ in range(bench.runs + 1))
    yield "| Stage | ms |\n|---|---:|"
    for name in timings[0]:
        yield f"| {name} | {1000 * median(timing[name] for timing in timings):,.0f} |"


def accuracy(bench: Bench) -> Iterator[str]:
    """Verdicts against the simulator's truth."""
    yield (
        "| Seed | Records | Errors | Revealable | Right verdict | Good QSOs lost | Lost for want of evidence "
        "| Faults found | False faults |\n|---:|---:|---:|---:|---:|---:|---:|---:|---:|"
    )
    all_misses = []
    for seed in bench.seeds:
        figures, *misses = run(
            python("benchmarks.verdicts", bench.contest(bench.logs, seed))
        ).output.splitlines()
        all_misses += [f"- Seed {seed}, {miss}" for miss in misses]
        yield f"| {seed} | {figures} |"
    yield from ["", *all_misses] if all_misses else []
    yield ""
    yield run(python("benchmarks.hardships", str(bench.logs // 4), *map(str, bench.seeds))).output


PARTS: dict[str, Callable[[Bench], Iterator[str]]] = {
    part.__name__: part for part in (speed, scale, extremes, stages, accuracy)
}
