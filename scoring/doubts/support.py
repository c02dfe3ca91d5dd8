"""Logs under invented calls can work their inventor and each other, but nobody else."""

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.jit import Ints, Mask, kernel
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


@kernel
def _cut_off(one: Ints, other: Ints, stations: int, busiest: int) -> Mask:
    """Tarjan's search for articulation points, from the busiest station. A link holds both ways."""
    # Each station's links, as a chain. Link k + len(one) is link k backwards.
    first, following = np.full(stations, BLANK, np.int64), np.empty(2 * len(one), np.int64)
    for link in range(2 * len(one)):
        start = one[link] if link < len(one) else other[link - len(one)]
        following[link], first[start] = first[start], link
    found, parent = np.full(stations, BLANK, np.int64), np.full(stations, BLANK, np.int64)
    earliest, size, order = np.zeros(stations, np.int64), np.ones(stations, np.int64), np.zeros_like(found)
    at, reached, found[busiest], order[0] = busiest, 1, 0, busiest
    while at != BLANK:
        link = first[at]
        if link == BLANK:
            if parent[at] != BLANK:
                earliest[parent[at]] = min(earliest[parent[at]], earliest[at])
                size[parent[at]] += size[at]
            at = parent[at]
            continue
        first[at] = following[link]
        end = other[link] if link < len(one) else one[link - len(one)]
        if found[end] == BLANK:
            found[end], earliest[end], parent[end], order[reached] = reached, reached, at, end
            at, reached = end, reached + 1
        else:
            earliest[at] = min(earliest[at], found[end])
    cut_off: Mask = found == BLANK
    for at in order[1:reached]:
        behind_parent = earliest[at] >= found[parent[at]] and 2 * size[at] < reached
        cut_off[at] = behind_parent or cut_off[parent[at]]
    return cut_off
