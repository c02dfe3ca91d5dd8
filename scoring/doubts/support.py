"""Logs under invented calls can work their inventor and each other, but nobody else."""

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.jit import Ints, Mask
from scoring.log import BLANK

# Fewer stations than this are no crowd to be apart from.
_FEWEST_STATIONS = 4


def hanging_on_one(columns: Columns, case: Case, confirmed: Mask) -> Mask:
    """By log: whether taking one other station away, or none, cuts it off from most of the contest."""
    station = case.view.own_station
    one, other = station[columns.log[confirmed]], station[case.partner_log[confirmed]]
    links = np.bincount(one, minlength=len(columns.stations))
    if np.count_nonzero(links) < _FEWEST_STATIONS:
        return np.zeros(columns.log_count, np.bool_)
    cut_off: Mask = _cut_off(one, other, len(links), int(links.argmax()))[station]
    return cut_off


def _cut_off(one: Ints, other: Ints, stations: int, busiest: int) -> Mask:
    """Tarjan's search for articulation points, from the busiest station. A link holds both ways."""
    start, end = np.divmod(np.sort(np.append(one * stations + other, other * stations + one)), stations)
    order, parent = _depth_first(np.split(end, np.searchsorted(start, np.arange(1, stations))), busiest)
    found = np.full(stations, BLANK)
    found[order] = np.arange(len(order))
    # The earliest found that each station links to, and then that any below it does.
    nearest = found.copy()
    np.minimum.at(nearest, start, found[end])
    earliest, size = nearest.tolist(), [1] * stations
    for at in order[:0:-1]:
        earliest[parent[at]] = min(earliest[parent[at]], earliest[at])
        size[parent[at]] += size[at]
    cut_off: Mask = found == BLANK
    for at in order[1:]:
        behind_parent = earliest[at] >= found[parent[at]] and 2 * size[at] < len(order)
        cut_off[at] = behind_parent or cut_off[parent[at]]
    return cut_off


def _depth_first(neighbours: list[Ints], root: int) -> tuple[list[int], dict[int, int]]:
    """The stations in the order in which they are found, and the one from which each was."""
    parent, path = {root: BLANK}, [(root, iter(neighbours[root].tolist()))]
    while path:
        at, untried = path[-1]
        for end in untried:
            if end not in parent:
                parent[end] = at
                path.append((end, iter(neighbours[end].tolist())))
                break
        else:
            path.pop()
    return list(parent), parent
