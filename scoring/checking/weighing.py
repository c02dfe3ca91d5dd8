"""Whether a log's partners disagree with it too often, or too much alike, for copying errors.

This knows nothing of what they disagree about. Evidence is weighed in bits: a disagreement that happens by
chance once in 32 QSOs weighs 5. Each log is cut into the runs that explain its disagreements best. A run
costs a fixed weight, and more for each end that is not the log's own.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from math import log2
from statistics import median_low
from typing import NamedTuple

import numpy as np

from scoring.jit import Floats, Ints
from scoring.rulebook.checking_rules import Checking

RARE = 5.0
"""The weight of one copying error."""
_PER_RECORD = 4.0  # Times `fault_records`, what a run must outweigh.
_END = 4.0  # For a run that begins or ends inside the log.


@dataclass(frozen=True, slots=True)
class Testimony:
    """What partners say of one thing that logs assert."""

    # For each statement, by log and in the order of its QSOs.
    log: Ints
    witness: Ints  # The partner's log.
    dissent: Ints  # The statements that disagree with the log.
    # For each of those.
    rare: Floats  # The weight of disagreeing at all,
    alike: Floats  # and what is added where others disagree in the same way.
    value: Ints | None  # That way: an offset, a locator. None where there is only one.
    slack: int = 0  # Values this near each other are alike.
    unlike: Floats | None = None  # In place of `rare`, in a run whose partners agree on nothing.


@dataclass(frozen=True, slots=True)
class Run:
    """Statements `start` to `stop`, not including it, in which the log is at fault."""

    log: int
    start: int
    stop: int
    opens_log: bool
    closes_log: bool
    follows: bool  # Nobody agrees with the log between its previous run and this one.
    dissent: Ints
    showing: Ints  # Those that give `value`.
    value: int | None  # None where the partners only disagree with the log.
    weight: float


class _Dissent(NamedTuple):
    agreed: int  # How many statements before this one agree with the log.
    value: int | None
    rare: float
    alike: float
    unlike: float


class _Path(NamedTuple):
    """A run, as indexes into the dissent, after the runs that came `before` it."""

    weight: float
    first: int
    last: int
    value: int | None
    against: float  # What a statement that agrees with the log weighs against it.
    before: "_Path | None"


def weigh(testimony: Testimony, rules: Checking) -> list[Run]:
    if not len(testimony.dissent):
        return []
    needed = _PER_RECORD * rules.fault_records
    # With this against it, a run without a value breaks even where one in `missing_one_in` disagrees.
    against = RARE / max(rules.missing_one_in - 1, 0.5)
    log, trust = testimony.log[testimony.dissent], _trust(testimony)
    rare, alike = testimony.rare * trust, testimony.alike * trust
    unlike = rare if testimony.unlike is None else testimony.unlike * trust
    start, stop = np.searchsorted(testimony.log, log), np.searchsorted(testimony.log, log, "right")
    agreed = testimony.dissent - start - (np.arange(len(log)) - np.searchsorted(log, log))
    agreeing = stop - start - np.bincount(log)[log]

    # Disagreements are few and far apart, so most clusters are too light to need a closer look.
    reach = (needed + 2 * _END) / min(against, RARE)
    firsts = np.flatnonzero((np.diff(log, prepend=-1) != 0) | (np.diff(agreed, prepend=0) > reach))
    heavy = np.add.reduceat(rare + alike, firsts) - alike[firsts] > needed
    runs: list[Run] = []
    for first, end in np.column_stack((firsts, [*firsts[1:], len(log)]))[heavy].tolist():
        values = [None] * (end - first) if testimony.value is None else testimony.value[first:end].tolist()
        columns = (part[first:end].tolist() for part in (rare, alike, unlike))
        items = list(map(_Dissent, agreed[first:end].tolist(), values, *columns))
        total, span = int(agreeing[first]), (int(start[first]), int(stop[first]))
        paths = _best_paths(items, total, testimony.slack, needed, against)
        runs += _runs(testimony, first, items, paths, total, span)
    return list(_unless_scattered(testimony, runs, needed))


def _trust(testimony: Testimony) -> Floats:
    """From 1 down to 0. A witness speaks once on a log, and counts less the more it disagrees with others."""
    witness = testimony.witness[testimony.dissent]
    _, first, pair, repeats = np.unique(
        testimony.log[testimony.dissent] << 32 | witness,
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    statements, errors = (np.bincount(logs)[witness] - repeats[pair] for logs in (testimony.witness, witness))
    rate = (errors + 0.25) / (statements + 8)
    trust: Floats = np.minimum(-np.log2(rate) / RARE, 1) * (first[pair] == np.arange(len(pair)))
    return trust


def _best_paths(
    items: list[_Dissent], agreeing: int, slack: int, needed: float, against: float
) -> list[_Path]:
    """One pass, which keeps the best open run for each value, and for none."""
    known = sorted({item.value for item in items if item.value is not None})
    open_runs: dict[int | None, _Path] = {}
    best: _Path | None = None
    for index, item in enumerate(items):
        choices: list[tuple[int | None, float, float, float]] = [(None, item.unlike, 0, against)]
        if item.value is not None:
            near = known[bisect_left(known, item.value - slack) : bisect_right(known, item.value + slack)]
            choices += [(value, item.rare + item.alike, item.alike, RARE + item.alike) for value in near]
        before = best
        for value, gain, naming, each in choices:
            # A log that is at fault already is likelier to go on so. One error alone still opens no run.
            follows = before is not None and items[before.last].agreed == item.agreed
            cost = max(needed / 2, RARE + 1) if follows else needed + min(_END, each * item.agreed)
            weight = (before.weight if before else 0) - cost - naming + gain
            path = _Path(weight, index, index, value, each, before)
            if going := open_runs.get(value):
                weight = going.weight - each * (item.agreed - items[going.last].agreed) + gain
                if weight >= path.weight:
                    path = _Path(weight, going.first, index, value, each, going.before)
            open_runs[value] = path
            weight = path.weight - min(_END, each * (agreeing - item.agreed))
            if weight > (best.weight if best else 0) + 1e-9:
                best = path._replace(weight=weight)
    paths = []
    while best:
        paths.append(best)
        best = best.before
    return paths[::-1]


def _runs(
    testimony: Testimony,
    offset: int,
    items: list[_Dissent],
    paths: list[_Path],
    agreeing: int,
    span: tuple[int, int],
) -> Iterator[Run]:
    """A run reaches an end of the log unless enough statements there agree with the log."""
    for path in paths:
        opens = path is paths[0] and path.against * items[path.first].agreed < _END
        closes = path is paths[-1] and path.against * (agreeing - items[path.last].agreed) < _END
        start = span[0] if opens else int(testimony.dissent[offset + path.first])
        stop = span[1] if closes else int(testimony.dissent[offset + path.last]) + 1
        inside = slice(*np.searchsorted(testimony.dissent, (start, stop)))
        dissent = showing = testimony.dissent[inside]
        value = None
        if path.value is not None and testimony.value is not None:
            values = testimony.value[inside]
            alike = np.abs(values - path.value) <= testimony.slack
            value, showing = median_low(values[alike].tolist()), dissent[alike]
        follows = path.before is not None and items[path.before.last].agreed == items[path.first].agreed
        log = int(testimony.log[start])
        yield Run(log, start, stop, opens, closes, follows, dissent, showing, value, paths[-1].weight)


def _unless_scattered(testimony: Testimony, runs: list[Run], needed: float) -> Iterator[Run]:
    """A value that is also scattered over the rest of the log, as from an old database, is not rare there."""
    if testimony.value is None or not runs:
        yield from runs
        return
    rest = np.bincount(testimony.log)
    loose = np.zeros(len(testimony.log), np.bool_)
    loose[testimony.dissent] = True
    for run in runs:
        loose[run.start : run.stop] = False
        rest[run.log] -= run.stop - run.start
    logs = testimony.log[testimony.dissent]
    outside = loose[testimony.dissent] & np.isin(logs, [run.log for run in runs])
    scattered = Counter(zip(logs[outside].tolist(), testimony.value[outside].tolist(), strict=True))
    for run in runs:
        others = scattered[run.log, run.value]
        if not others or len(run.showing) * log2(rest[run.log] / others) > needed + _END:
            yield run
