"""The tools of pairing: candidates near in time, a one-to-one choice among them, and likeness of calls."""

import numpy as np
from numpy.typing import NDArray

from scoring.checking.columns import View
from scoring.jit import Ints, Mask, kernel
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
    left_key, right_key = left_key[by_left], right_key[by_right]
    low, end = np.searchsorted(right_key, left_key), np.searchsorted(right_key, left_key, "right")
    count, crowded = np.minimum(end - low, width), np.flatnonzero(end - low > width)
    low[crowded] = _windows(low[crowded], end[crowded], minute[left[crowded]], minute[right], width)
    within = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count, count)
    return np.repeat(left, count), right[np.repeat(low, count) + within]


@kernel
def _windows(begin: Ints, end: Ints, left_minute: Ints, right_minute: Ints, width: int) -> Ints:
    """Where each left row's window starts, among the right rows from `begin` to `end`."""
    low, tie = np.zeros(len(begin), np.int64), 0
    for index in range(len(begin)):
        at, above, minute = begin[index], end[index], left_minute[index]
        # Rows of one minute look at successive windows, or they would all want the same few.
        tie = tie + 1 if index and at == begin[index - 1] and minute == left_minute[index - 1] else 0
        while at < above:
            middle = (at + above) // 2
            at, above = (middle + 1, above) if right_minute[middle] < minute else (at, middle)
        low[index] = max(begin[index], min(at + tie - width // 2, end[index] - width))
    return low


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
    free = ~contested & (mate[left] == BLANK) & (mate[right] == BLANK)
    mate[left[free]], mate[right[free]] = right[free], left[free]
    left, right = left[contested], right[contested]
    order = np.lexsort((right, left, cost[contested]))
    _take(left[order], right[order], mate)


@kernel
def _take(left: Ints, right: Ints, mate: Ints) -> None:
    for index in range(len(left)):
        one, other = left[index], right[index]
        if mate[one] == BLANK and mate[other] == BLANK:
            mate[one], mate[other] = other, one


def edits(texts: NDArray[np.bytes_], one: Ints, other: Ints) -> Ints:
    """How many edits lie between these texts of 16 bytes. A swap of neighbours is one."""
    letters = texts.view(np.uint8).reshape(-1, 16)
    lengths = np.count_nonzero(letters, axis=1)
    ours, theirs = (letters[side, : lengths[side].max(initial=0)].T.copy() for side in (one, other))
    found, own_length = lengths[other], lengths[one]
    # The usual table, a row at a time, for all pairs at once.
    row = before = np.repeat(np.arange(len(theirs) + 1, dtype=np.int8)[:, None], len(one), axis=1)
    for at, letter in enumerate(ours):
        earlier, before, row = before, row, row + 1
        row[1:] = np.minimum(row[1:], before[:-1] + (letter != theirs))
        if at:
            swapped = (letter == theirs[:-1]) & (ours[at - 1] == theirs[1:])
            row[2:] = np.minimum(row[2:], np.where(swapped, earlier[:-2] + 1, row[2:]))
        for column in range(len(theirs)):
            row[column + 1] = np.minimum(row[column + 1], row[column] + 1)
        ended = np.flatnonzero(own_length == at + 1)
        found[ended] = row[lengths[other[ended]], ended]
    return np.asarray(found, np.int64)


def most_common(group: Ints, value: Ints, groups: int) -> tuple[Ints, Ints]:
    """For each group, the lowest of its commonest values other than BLANK, and how often that occurs."""
    given = value != BLANK
    keys, counts = np.unique(group[given] << 32 | value[given], return_counts=True)
    best = np.zeros(groups, np.int64)
    np.maximum.at(best, keys >> 32, counts << 32 | ~keys & 0xFFFFFFFF)
    return np.where(best, ~best & 0xFFFFFFFF, BLANK), best >> 32


def repeated(keys: Ints) -> Mask:
    """Whether each key occurs more than once."""
    order, again = in_order(keys), np.zeros(len(keys), np.bool_)
    same = np.flatnonzero(np.diff(keys[order]) == 0)
    again[order[same]] = again[order[same + 1]] = True
    return again
