"""Measure the robot on simulated contests, and print the figures as Markdown."""

import argparse
import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.parts import PARTS, Bench
from benchmarks.peer import SCRIPT
from benchmarks.processes import BenchmarkError


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all")
    parser.add_argument("--peer", type=Path, metavar="FOLDER", help="a checkout of logXchecker")
    parser.add_argument(
        "--peer-python",
        default=sys.executable,
        metavar="PATH",
        help="a Python that has the peer's requirements",
    )
    parser.add_argument("--logs", type=int, default=2000, help="the size of the contest (default: 2000)")
    parser.add_argument("--runs", type=int, default=5, help="timed runs of each command (default: 5)")
    parser.add_argument(
        "--seeds",
        type=int,
        nargs="+",
        default=[1, 2, 3, 4, 5],
        help="accuracy uses all, and timings the first",
    )
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.parts if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}. Allowed: {', '.join(PARTS)}")
    if min(arguments.logs, arguments.runs) < 1:
        parser.error("--logs and --runs must be at least 1")
    if arguments.peer and not (arguments.peer / SCRIPT).is_file():
        parser.error(f"--peer: {arguments.peer} has no {SCRIPT}")
    if not shutil.which(arguments.peer_python):
        parser.error(f"--peer-python: {arguments.peer_python} is not a program")
    return arguments


def main() -> None:
    arguments = _arguments()
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, load {os.getloadavg()[0]:.1f}. All contests are simulated."
    )
    with tempfile.TemporaryDirectory(prefix="robot-benchmark-") as scratch:
        bench = Bench(
            Path(scratch),
            arguments.logs,
            arguments.seeds,
            arguments.runs,
            arguments.peer and arguments.peer.absolute(),
            Path(shutil.which(arguments.peer_python) or "").absolute(),
        )
        for name in dict.fromkeys(arguments.parts or PARTS):
            print(f"\n## {name}: {PARTS[name].__doc__}\n", flush=True)
            try:
                for line in PARTS[name](bench):
                    print(line, flush=True)
            except BenchmarkError as error:
                sys.exit(str(error))


if __name__ == "__main__":
    main()
