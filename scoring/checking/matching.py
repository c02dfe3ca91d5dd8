"""The tools of pairing: candidates near in time, a one-to-one choice among them, and likeness of calls."""

import numpy as np
from numpy.typing import NDArray

from scoring.checking.columns import View
from scoring.jit import Ints, kernel
from scoring.log import BLANK

WIDTH = 16
"""How many records each one is weighed against. The limit keeps thousands of repeats from taking minutes."""
_SIEVE = 65_521  # A prime.


def candidates(
    left: Ints, left_key: Ints, right: Ints, right_key: Ints, minute: Ints, width: int = WIDTH
) -> tuple[Ints, Ints]:
    """Each left row with the `width` right rows of the same key that are nearest to it in time.

    Rows with one key must come in time order.
    """
    by_left, by_right = in_order(left_key), in_order(right_key)
    left, right = left[by_left], right[by_right]
    low, count = _windows(left_key[by_left], minute[left], right_key[by_right], minute[right], width)
    within = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count, count)
    return np.repeat(left, count), right[np.repeat(low, count) + within]


@kernel
def _windows(
    left_key: Ints, left_minute: Ints, right_key: Ints, right_minute: Ints, width: int
) -> tuple[Ints, Ints]:
    low, count = np.zeros(len(left_key), np.int64), np.zeros(len(left_key), np.int64)
    begin = end = at = tie = 0
    for index in range(len(left_key)):
        key, minute = left_key[index], left_minute[index]
        if index == 0 or key != left_key[index - 1]:
            begin = end
            while begin < len(right_key) and right_key[begin] < key:
                begin += 1
            end, tie = begin, 0
            while end < len(right_key) and right_key[end] == key:
                end += 1
        else:
            # Rows of one minute look at successive windows, or they would all want the same few.
            tie = tie + 1 if minute == left_minute[index - 1] else 0
        at, above = begin, end
        while at < above:
            middle = (at + above) // 2
            at, above = (middle + 1, above) if right_minute[middle] < minute else (at, middle)
        low[index] = max(begin, min(at + tie - width // 2, end - width))
        count[index] = min(end - begin, width)
    return low, count


def sharing_a_serial(
    view: View, left: Ints, left_key: Ints, right: Ints, right_key: Ints
) -> tuple[Ints, Ints]:
    """Candidates with one key, a number below 2³¹, in which a serial agrees."""
    found = []
    for mine, theirs in ((view.received, view.sent), (view.sent, view.received)):
        given, taken = left[mine[left] != BLANK], theirs[right] != BLANK
        keys = (left_key << 32 | mine[left])[mine[left] != BLANK], right_key << 32 | theirs[right]
        # Few of the right rows are wanted, and a sieve finds them sooner than sorting all would.
        sieve = np.zeros(_SIEVE, np.bool_)
        sieve[keys[0] % _SIEVE] = True
        taken &= sieve[keys[1] % _SIEVE]
        found.append(candidates(given, keys[0], right[taken], keys[1][taken], view.minute))
    return joined(found)


def in_order(keys: Ints) -> Ints:
    """A stable argsort. With room to pack each key with its index, it is much faster than numpy's."""
    size = max(len(keys), 1)
    if int(np.abs(keys).max(initial=0)) >= (1 << 62) // size:
        return np.argsort(keys, kind="stable")
    order: Ints = np.sort(keys * size + np.arange(len(keys))) % size
    return order


def joined(found: list[tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    """Several lists of candidates as one."""
    return np.concatenate([one for one, _ in found]), np.concatenate([other for _, other in found])


def take_best(mate: Ints, left: Ints, right: Ints, cost: Ints) -> None:
    """Pair the candidates, cheapest first, while both rows are free. Ties go to the earlier rows."""
    wanted = np.bincount(np.concatenate((left, right)), minlength=len(mate))
    contested = (wanted[left] > 1) | (wanted[right] > 1)
    _take(mate, left[~contested], right[~contested])
    left, right = left[contested], right[contested]
    order = np.lexsort((right, left, cost[contested]))
    _take(mate, left[order], right[order])


@kernel
def _take(mate: Ints, left: Ints, right: Ints) -> None:
    for index in range(len(left)):
        one, other = left[index], right[index]
        if mate[one] == BLANK and mate[other] == BLANK:
            mate[one], mate[other] = other, one


def edits(texts: NDArray[np.bytes_], one: Ints, other: Ints) -> Ints:
    """How many edits lie between these texts of 16 bytes. A swap of neighbours is one."""
    letters = texts.view(np.uint8).reshape(-1, 16)
    lengths = np.count_nonzero(letters, axis=1)
    return _edits(letters, lengths, one, other)


@kernel
def _edits(letters: NDArray[np.uint8], lengths: Ints, one: Ints, other: Ints) -> Ints:
    found = np.zeros(len(one), np.int64)
    table = np.zeros((17, 17), np.int64)
    for size in range(17):
        table[size, 0] = table[0, size] = size
    for index in range(len(one)):
        a, b = one[index], other[index]
        for i in range(1, lengths[a] + 1):
            for j in range(1, lengths[b] + 1):
                change = table[i - 1, j - 1] + (0 if letters[a, i - 1] == letters[b, j - 1] else 1)
                best = min(table[i - 1, j] + 1, table[i, j - 1] + 1, change)
                if (
                    i > 1
                    and j > 1
                    and letters[a, i - 1] == letters[b, j - 2]
                    and letters[a, i - 2] == letters[b, j - 1]
                ):
                    best = min(best, table[i - 2, j - 2] + 1)
                table[i, j] = best
        found[index] = table[lengths[a], lengths[b]]
    return found


def most_common(group: Ints, value: Ints, groups: int) -> tuple[Ints, Ints]:
    """For each group, its commonest value other than BLANK, and how often that occurs."""
    given = value != BLANK
    keys, counts = np.unique(group[given] << 32 | value[given], return_counts=True)
    return _commonest(keys, counts, groups)


@kernel
def _commonest(keys: Ints, counts: Ints, groups: int) -> tuple[Ints, Ints]:
    value, most = np.full(groups, BLANK, np.int64), np.zeros(groups, np.int64)
    for index in range(len(keys)):
        group = keys[index] >> 32
        if counts[index] > most[group]:
            value[group], most[group] = keys[index] & 0xFFFFFFFF, counts[index]
    return value, most
