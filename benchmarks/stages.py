"""Seconds for each stage of one adjudication, one after another: `python -m benchmarks.stages DIR`."""

import inspect
import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from robot.offline.tuning import tune_for_one_run

# The engine's stages, by the module that `scoring.adjudication` calls for each.
_ENGINE = {
    "scoring.roster": "Admit the entries",
    "scoring.checking.columns": "Build the columns",
    "scoring.checking.judging": "Pair, diagnose and judge",
    "scoring.summaries": "Sum up each log",
    "scoring.tables": "Rank the tables",
}
_REST = "Screen, find dupes and score"


class Stopwatch:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0) + time.perf_counter() - began

    def timed(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        return self.stage(name)(function)


def time_stages(folder: str) -> dict[str, float]:
    tune_for_one_run()  # As the command does.
    watch = Stopwatch()
    with watch.stage("Import the engine and load the rulebook"):
        from robot.offline.printing import as_csv
        from robot.offline.running import Run
        from scoring import adjudication
        from scoring.dating import period_for
        from scoring.entries import Entry
        from scoring.readers import bulk
        from scoring.rulebook import load_rulebook

        rulebook = load_rulebook("iaru-r1-145")
    with watch.stage("Open the files and read their headers"):
        skimmed = bulk.skim([Path(folder)])
    with watch.stage("Convert the QSO lines"):
        logs = [reading.log for reading in bulk.finish(skimmed)]
        period = period_for(rulebook, logs)

    for name, value in list(vars(adjudication).items()):
        if (inspect.isfunction(value) or inspect.isclass(value)) and value.__module__ in _ENGINE:
            setattr(adjudication, name, watch.timed(_ENGINE[value.__module__], value))
    with watch.stage(_REST):
        results = adjudication.adjudicate(
            rulebook, [Entry(log) for log in logs], period=period, evidence=False
        )
    watch.seconds[_REST] -= sum(watch.seconds[name] for name in _ENGINE.values())
    with watch.stage("Write the CSV"):
        "".join(as_csv(Run(rulebook, period, results, [], None), None))
    return watch.seconds


if __name__ == "__main__":
    json.dump(time_stages(sys.argv[1]), sys.stdout)
