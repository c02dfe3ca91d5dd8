"""Time and memory of a whole process."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import psutil

ROOT = Path(__file__).resolve().parents[1]
_MIB = 1 << 20

Command = Sequence[str | Path]


class BenchmarkError(Exception):
    """A figure would mean nothing, and the message says why."""


@dataclass(frozen=True, slots=True)
class Outcome:
    seconds: float
    mib: float
    output: str


@dataclass(frozen=True, slots=True)
class Timing:
    times: tuple[float, ...]
    mib: float
    output: str

    @property
    def seconds(self) -> float:
        return median(self.times)

    def __str__(self) -> str:
        spread = f"median of {len(self.times)}, {min(self.times):.2f} to {max(self.times):.2f}"
        return f"{self.seconds:.2f} s ({spread}), {self.mib:,.0f} MiB"


def python(module: str, *arguments: object) -> Command:
    return [sys.executable, "-m", module, *map(str, arguments)]


def run(command: Command, sample_every: float | None = None) -> Outcome:
    """Memory is the largest process's peak; when sampled, that of all of them together if it is more."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began = time.perf_counter()
        process = subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        sums, ended = [0], threading.Event()
        if sample_every:
            threading.Thread(target=_sample, args=(process.pid, sample_every, sums, ended)).start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - began
        finally:
            ended.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            said = (errors.read() or output.read()).decode(errors="replace")[-2000:]
            raise BenchmarkError(f"{' '.join(map(str, command))} ended with {process.returncode}:\n{said}")
        largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Outcome(seconds, max(largest, *sums) / _MIB, output.read().decode(errors="replace"))


def _sample(pid: int, every: float, sums: list[int], ended: threading.Event) -> None:
    while not ended.wait(every):
        with suppress(psutil.Error):
            first = psutil.Process(pid)
            sums.append(sum(each.memory_info().rss for each in (first, *first.children(recursive=True))))


def repeat(command: Command, runs: int) -> Timing:
    """One run fills the caches, and one has its memory sampled; neither is timed."""
    run(command)
    sampled = run(command, sample_every=0.005)
    return Timing(tuple(run(command).seconds for _ in range(runs)), sampled.mib, sampled.output)
