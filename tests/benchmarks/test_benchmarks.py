"""That the benchmark runs and measures what it says. No test here depends on speed."""

import json
import sys

import pytest

from benchmarks import extremes, parts
from benchmarks.processes import BenchmarkError, python, run
from scoring.verdicts import Verdict
from tests.scoring.both_ways import engine

HOLD_100_MIB = """
import os, time
child = os.fork()
block = b"x" * (100 << 20)
time.sleep(1.5)
if child:
    os.wait()
"""


@pytest.fixture
def bench(tmp_path):
    return parts.Bench(tmp_path, logs=40, seeds=[1], runs=1, peer=None, peer_python=sys.executable)


def test_memory_is_that_of_all_processes_together():
    assert run([sys.executable, "-c", HOLD_100_MIB], sample_every=0.02).mib > 200


def test_a_command_that_fails_gives_no_figure():
    with pytest.raises(BenchmarkError, match="No module named absent"):
        run(python("absent"))


def test_a_peer_that_rejects_the_logs_gives_no_figure(bench, tmp_path):
    bench.peer = tmp_path
    (tmp_path / "logXchecker.py").write_text("print('ValidLog, ConfirmedQso\\nTrue, 0')")
    lines = parts.speed(bench)
    assert next(lines).startswith("- 40 logs with")
    with pytest.raises(BenchmarkError, match="only took 1 logs and confirmed 0"):
        next(lines)


def test_accuracy_is_read_from_the_commands_output(bench):
    seed, _, errors, revealable, right, lost, *_ = list(parts.accuracy(bench))[1].strip("| ").split(" | ")
    assert (seed, right, lost) == ("1", "100.00%", "0")
    assert int(errors) > int(revealable) > 30


def test_every_stage_is_timed(bench):
    stages = json.loads(run(python("benchmarks.stages", bench.contest(40, 1))).output)
    assert len(stages) == 10
    assert min(stages.values()) > 0


def test_the_extreme_contests_are_checked_and_not_thrown_out():
    for tied in (False, True):
        for judged in engine(extremes.repeats(300, tied)).logs:
            assert judged.outcomes["partner"]["line"].all()
            assert judged.outcomes["verdict"].tolist() == [Verdict.CONFIRMED] + [Verdict.DUPE] * 299
    longest = max(engine(extremes.long_log(1000)).logs, key=lambda judged: judged.summary.qsos)
    assert (longest.summary.qsos, longest.summary.unique_qsos) == (1000, 900)
