"""The longest QSOs of each hour. Drawn one hour after another, they show the openings."""

from collections import defaultdict

import numpy as np

from contests.results.drawing.atlas import Hop
from contests.results.drawing.steps import Steps
from scoring.locators import is_locator
from scoring.results import JudgedLog, Standing
from scoring.verdicts import Verdict

_A_STEP = 60


class Replay:
    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self._hops: defaultdict[int, list[Hop]] = defaultdict(list)
        self._floor = np.zeros(len(steps.hours), int)  # What a QSO must beat to be kept, for each step.

    def add(self, judged: JudgedLog) -> None:
        """A unique is left out, as it may be a miscopy."""
        summary, outcomes, records, hours = (
            judged.summary,
            judged.outcomes,
            judged.log.records,
            self._steps.hours,
        )
        if summary.standing in (Standing.BORROWED, Standing.DISQUALIFIED) or not is_locator(summary.locator):
            return
        steps = np.clip((records["minute"] // 60 - hours.start) // hours.step, 0, len(hours) - 1)
        sound = np.isin(outcomes["verdict"], (Verdict.CONFIRMED, Verdict.UNCHECKED))
        rows = sound & (outcomes["km"] > self._floor[steps])
        columns = (steps, outcomes["km"], records["call"], records["locator"])
        for step, km, call, locator in zip(*(column[rows].tolist() for column in columns), strict=True):
            other = call.decode("ascii", "replace"), locator.decode("ascii", "replace")
            if is_locator(other[1]):
                self._hops[step].append(Hop(step, km, summary.call, summary.locator, *other))
                if len(self._hops[step]) > 4 * _A_STEP:
                    self._trim(step)

    def _trim(self, step: int) -> list[Hop]:
        paths: dict[frozenset[str], Hop] = {}
        for hop in sorted(self._hops[step], key=lambda hop: -hop.km):
            paths.setdefault(frozenset((hop.locator, hop.other_locator)), hop)
        kept = self._hops[step] = list(paths.values())[:_A_STEP]
        self._floor[step] = kept[-1].km if len(kept) == _A_STEP else 0
        return kept

    def hops(self) -> list[Hop]:
        """By step, and then the longest first."""
        return [hop for step in sorted(self._hops) for hop in self._trim(step)]
