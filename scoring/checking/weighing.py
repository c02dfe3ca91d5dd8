"""Whether a log's partners disagree with it too often, or too much alike, for copying errors.

This knows nothing of what they disagree about. Evidence is weighed in bits: a disagreement that happens by
chance once in 32 QSOs weighs 5. Each log is cut into the runs that explain its disagreements best. A run
costs a fixed weight, and more for each end that is not the log's own.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import log2
from statistics import median_low

import numpy as np

from scoring.jit import Floats, Ints, Mask, kernel
from scoring.log import BLANK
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


class Reputation:
    """By log: how many statements it has made as a witness, and how many of them disagree."""

    def __init__(self, testimony: Testimony, logs: int) -> None:
        self.statements = np.bincount(testimony.witness, minlength=logs)
        self.errors = np.bincount(testimony.witness[testimony.dissent], minlength=logs)


def weigh(testimony: Testimony, reputation: Reputation, rules: Checking) -> list[Run]:
    if not len(testimony.dissent):
        return []
    needed = _PER_RECORD * rules.fault_records
    # With this against it, a run without a value breaks even where one in `missing_one_in` disagrees.
    against = RARE / max(rules.missing_one_in - 1, 0.5)
    log, trust = testimony.log[testimony.dissent], _trust(testimony, reputation)
    rare, alike = testimony.rare * trust, testimony.alike * trust
    unlike = rare if testimony.unlike is None else testimony.unlike * trust
    start, stop = np.searchsorted(testimony.log, log), np.searchsorted(testimony.log, log, "right")
    # How many statements agree with the log before each that does not, and after it.
    before = testimony.dissent - start - (np.arange(len(log)) - np.searchsorted(log, log))
    after = stop - start - np.bincount(log)[log] - before
    values, low, high = _values_near(testimony, log)
    heard = np.flatnonzero(_in_question(log, before, low, high, rare, alike, unlike, needed, against))
    counts = log[heard], before[heard], after[heard], low[heard], high[heard]
    found, weights = _best_runs(
        *counts, rare[heard], alike[heard], unlike[heard], (needed, against, RARE, _END), len(values)
    )
    found[:, :2] = heard[found[:, :2]]
    runs = []
    for (first, last, choice, opens, closes, follows), weight in sorted(
        zip(found.tolist(), weights, strict=True)
    ):
        begin = int(start[first] if opens else testimony.dissent[first])
        end = int(stop[last] if closes else testimony.dissent[last] + 1)
        inside = slice(*np.searchsorted(testimony.dissent, (begin, end)))
        dissent = showing = testimony.dissent[inside]
        value = None
        if choice < len(values) and testimony.value is not None:
            near = np.abs(testimony.value[inside] - values[choice]) <= testimony.slack
            value, showing = median_low(testimony.value[inside][near].tolist()), dissent[near]
        ends = bool(opens), bool(closes), bool(follows)
        runs.append(Run(int(log[first]), begin, end, *ends, dissent, showing, value, float(weight)))
    runs = list(_unless_scattered(testimony, runs, needed))
    return _or_throughout(testimony, runs, unlike, needed, rules)


def runs_within(testimony: Testimony, within: Mask) -> list[Run]:
    """Where other evidence has discredited a stretch, any error in it is the log's."""
    log, runs = testimony.log, []
    edges = np.flatnonzero(np.diff(np.where(within, log, BLANK), prepend=BLANK, append=BLANK))
    for start, stop in pairwise(edges.tolist()):
        inside = slice(*np.searchsorted(testimony.dissent, (start, stop)))
        if within[start] and testimony.rare[inside].any():
            first, last = np.searchsorted(log, (log[start], log[start] + 1)).tolist()
            dissent, ends = testimony.dissent[inside], (start == first, stop == last, False)
            runs.append(Run(int(log[start]), start, stop, *ends, dissent, dissent, None, 0))
    return runs


def _trust(testimony: Testimony, reputation: Reputation) -> Floats:
    """From 1 down to 0. A witness speaks once on a log, and counts less the more it disagrees with others."""
    witness = testimony.witness[testimony.dissent]
    _, first, pair, repeats = np.unique(
        testimony.log[testimony.dissent] << 32 | witness,
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    statements, errors = (
        np.maximum(count[witness] - repeats[pair], 0) for count in (reputation.statements, reputation.errors)
    )
    rate = (errors + 0.25) / (statements + 8)
    trust: Floats = np.minimum(-np.log2(rate) / RARE, 1) * (first[pair] == np.arange(len(pair)))
    return trust


def _values_near(testimony: Testimony, log: Ints) -> tuple[Ints, Ints, Ints]:
    """Each log's different values in order, and for each dissent the range of them that are like its own."""
    if testimony.value is None:
        return log[:0], np.zeros_like(log), np.zeros_like(log)
    known, rank = np.unique(testimony.value, return_inverse=True)
    keys = np.unique(log << 32 | rank, return_counts=True)[0]
    low = np.searchsorted(keys, log << 32 | np.searchsorted(known, testimony.value - testimony.slack))
    high = np.searchsorted(
        keys, log << 32 | np.searchsorted(known, testimony.value + testimony.slack, "right")
    )
    return known[keys & 0xFFFFFFFF], low, high


def _in_question(
    log: Ints,
    before: Ints,
    low: Ints,
    high: Ints,
    rare: Floats,
    alike: Floats,
    unlike: Floats,
    needed: float,
    against: float,
) -> Mask:
    """The dissent of the logs that might have a run. Most have none even with every doubt against them."""
    shared = (high - low > 1) | (np.bincount(low)[low] > 1)
    gain = np.maximum(unlike, rare + alike * shared)
    # The weight so far. It falls with each agreeing statement, and by more than any run between logs.
    cost = min(against, RARE) * np.diff(before, prepend=0)
    firsts = np.flatnonzero(np.diff(log, prepend=BLANK))
    cost[firsts] = np.append(0, np.add.reduceat(gain, firsts)[:-1])
    weight = np.cumsum(gain - cost)
    heaviest = weight - np.minimum.accumulate(weight - gain)
    return np.isin(log, log[heaviest > needed - 1e-3], kind="table")


@kernel
def _best_runs(
    log: Ints,
    before: Ints,
    after: Ints,
    low: Ints,
    high: Ints,
    rare: Floats,
    alike: Floats,
    unlike: Floats,
    costs: tuple[float, float, float, float],
    no_value: int,
) -> tuple[Ints, Floats]:
    """One pass over the dissent, which keeps the heaviest open run for each value, and for `no_value`.

    Returns each run's first and last dissent, value, whether it opens and closes its log and follows another
    run; and the weight of all that log's runs.
    """
    needed, against, one_error, end = costs
    # By value: the open run's weight with all runs before it, its first dissent, where the run before it
    # ends, and the log and `before` of its last dissent. Uncompiled, lists are much quicker than arrays.
    weight = [0.0] * (no_value + 1)
    first = [BLANK] * (no_value + 1)
    earlier, last_log, last_before = first.copy(), first.copy(), first.copy()
    # By dissent: the best run that ends there.
    run_first, run_value, run_earlier, run_opens, run_closes = np.full((5, len(log)), BLANK)
    found, weights, count = np.zeros((len(log), 6), np.int64), np.zeros(len(log)), 0
    best, best_weight = BLANK, 0.0
    for at in range(len(log)):
        previous, so_far = best, best_weight
        own, passed, to_come, lowest = int(log[at]), int(before[at]), int(after[at]), int(low[at])
        gain, naming, each = float(unlike[at]), 0.0, against
        # A log that is at fault already is likelier to go on so. One error alone still opens no run.
        follows = previous != BLANK and before[previous] == passed
        for choice in range(lowest - 1, high[at]):
            value = choice if choice >= lowest else no_value
            if choice == lowest:
                naming = float(alike[at])
                gain, each = float(rare[at]) + naming, one_error + naming
            cost = max(needed / 2, one_error + 1) if follows else needed + min(end, each * passed)
            total = weight[value] - each * (passed - last_before[value])
            if last_log[value] != own or total < so_far - cost - naming:
                total, first[value], earlier[value] = so_far - cost - naming, at, previous
            weight[value], last_log[value], last_before[value] = total + gain, own, passed
            closed = weight[value] - min(end, each * to_come)
            if closed > best_weight + 1e-9:
                best, best_weight = at, closed
                run_first[at], run_value[at], run_earlier[at] = first[value], value, earlier[value]
                # A run reaches an end of the log unless enough statements there agree with the log.
                run_opens[at], run_closes[at] = each * int(before[first[value]]) < end, each * to_come < end
        if at + 1 < len(log) and log[at + 1] == own:
            continue
        closing = best
        while best != BLANK:
            start, previous = run_first[best], run_earlier[best]
            found[count, 0], found[count, 1], found[count, 2] = start, best, run_value[best]
            found[count, 3] = run_opens[best] and previous == BLANK
            found[count, 4] = run_closes[best] and best == closing
            found[count, 5] = previous != BLANK and before[previous] == before[start]
            weights[count], count, best = best_weight, count + 1, previous
        best_weight = 0.0
    return found[:count], weights[:count]


def _unless_scattered(testimony: Testimony, runs: list[Run], needed: float) -> Iterator[Run]:
    """A value that is also scattered over the rest of the log, as from an old database, is not rare there.

    That does not clear a log in which most statements give it. Nor does it hold for a value with slack:
    that is read off a clock, and no partner has it from elsewhere.
    """
    if testimony.value is None or testimony.slack or not runs:
        yield from runs
        return
    sizes = {run.log: int(np.diff(np.searchsorted(testimony.log, (run.log, run.log + 1)))[0]) for run in runs}
    rest = dict(sizes)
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
        prevails = 2 * (len(run.showing) + others) > sizes[run.log]
        own_word = (testimony.rare[np.searchsorted(testimony.dissent, run.showing)] - RARE).clip(0).sum()
        if (
            not others
            or prevails
            or own_word + len(run.showing) * log2(rest[run.log] / others) > needed + _END
        ):
            yield run


def _or_throughout(
    testimony: Testimony, runs: list[Run], unlike: Floats, needed: float, rules: Checking
) -> list[Run]:
    """Disagreements may be too thin for a run, and still too many for chance, all over a log.

    Where that explains the log better than its runs do, one run from end to end takes their place. It may be
    half as dense as another.
    """
    log = testimony.log[testimony.dissent]
    logs = np.unique(log, return_counts=True)[0]
    start, stop = np.searchsorted(testimony.log, (logs, logs + 1))
    count, statements = np.bincount(log, unlike > 0)[logs], stop - start
    # It takes these bits to say which of the statements disagree.
    which = sum(-part * np.log2(np.maximum(part, 1) / statements) for part in (count, statements - count))
    weight = np.bincount(log, unlike)[logs] - which - needed
    rivals, whole = {run.log: run.weight for run in runs}, {}
    for at in np.flatnonzero((weight > 0) & (2 * rules.missing_one_in * count >= statements)).tolist():
        own = int(logs[at])
        within = slice(*np.searchsorted(log, (own, own + 1)))
        dissent, values = (
            testimony.dissent[within],
            () if testimony.value is None else testimony.value[within],
        )
        # One value all over the log is a habit of its partners', as in `_unless_scattered`.
        habit = 100 * max(Counter(values).values(), default=0) >= rules.fault_percent * len(dissent)
        if weight[at] > rivals.get(own, 0) and not habit:
            ends = int(start[at]), int(stop[at]), True, True, False
            whole[own] = Run(own, *ends, dissent, dissent, None, float(weight[at]))
    return sorted(
        [*(run for run in runs if run.log not in whole), *whole.values()], key=lambda run: run.start
    )
