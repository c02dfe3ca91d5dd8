"""QSOs that two logs hold on different bands, and whose slip that is."""

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.comparison import agreeing_serials, comparable_serials
from scoring.checking.matching import candidates, take_best
from scoring.checking.symptoms import Diagnosis, Symptom
from scoring.checking.timing import on_time
from scoring.jit import Ints
from scoring.log import BLANK
from scoring.verdicts import FaultKind

_NEIGHBOURS = 3  # Records on either side whose serials show the order.


def across_bands(columns: Columns, view: View, mate: Ints) -> Ints:
    """Trial mates: a record that fits one on another band better than it fits its own mate takes that."""
    if not columns.several_bands:
        return mate
    paired = np.flatnonzero(mate != BLANK)
    fit = np.zeros(len(columns), np.int64)
    fit[paired] = _fit(columns, view, paired, mate[paired])
    best = np.where(view.sent > 0, 3, 1)
    has_log = np.isin(columns.station, view.own_station, kind="table")
    rows = np.flatnonzero((fit < best) & has_log & columns.contact & view.timed)
    rows = rows[np.argsort(view.minute[rows], kind="stable")]
    own, named = view.sent_station[rows], columns.station[rows]
    stations = np.minimum(own, named) << 32 | np.maximum(own, named)
    one, other = candidates(
        rows[own < named], stations[own < named], rows[own > named], stations[own > named], view.minute
    )
    found = _fit(columns, view, one, other) * on_time(columns, view.minute, view.minute, one, other)
    better = (view.band[one] != view.band[other]) & (found > np.maximum(fit[one], fit[other]))
    better &= (agreeing_serials(view, one, other) > 0) | (comparable_serials(view, one, other) == 0)
    crossed = np.full(len(columns), BLANK)
    cost = (3 - found) << 40 | np.abs(view.minute[one] - view.minute[other])
    take_best(crossed, one[better], other[better], cost[better])
    return np.where(crossed != BLANK, crossed, np.where(crossed[mate] != BLANK, BLANK, mate))


def _fit(columns: Columns, view: View, one: Ints, other: Ints) -> Ints:
    return agreeing_serials(view, one, other) + on_time(columns, view.minute, view.minute, one, other)


def single_slips(columns: Columns, view: View, mate: Ints, diagnosis: Diagnosis) -> Diagnosis:
    """Of two such records that no fault explains, the one that fits its own log worse is misfiled."""
    if not columns.several_bands:
        return []
    crossed = (mate > np.arange(len(mate))) & (columns.band != columns.band[mate])
    explained = np.zeros(len(columns), np.bool_)
    for symptom in diagnosis:
        explained[symptom.corrected] |= symptom.kind == FaultKind.BAND
    rows = np.flatnonzero(crossed & ~explained & ~explained[mate])
    if not len(rows):
        return []
    rows = np.concatenate((rows, mate[rows]))
    misfit = np.zeros(len(columns), np.int64)
    misfit[rows] = 4 * _out_of_order(columns, view, rows) + 2 * _implausible(columns, rows)
    misfit[rows] += _on_other_band(columns, rows, columns.band[mate[rows]])
    places = np.sort(columns.position[rows[misfit[rows] > misfit[mate[rows]]]])
    # Only slips in a row make one fault, since its correction moves all from the first to the last.
    slips: dict[tuple[int, int, int], list[int]] = {}
    for number, (place, row) in enumerate(zip(places.tolist(), columns.in_sequence[places], strict=True)):
        slips.setdefault((int(columns.log[row]), int(columns.band[mate[row]]), place - number), []).append(
            row
        )
    return [
        Symptom(
            kind=FaultKind.BAND,
            log=log,
            agreeing=len(own),
            out_of=len(own),
            rows=np.array(own),
            whole=len(own) == len(columns.participants[log].log.records),
            value=band,
            corrected=np.array(own),
            spared=mate[own],
        )
        for (log, band, _), own in slips.items()
    ]


def _out_of_order(columns: Columns, view: View, rows: Ints) -> Ints:
    """Whether the sent serial breaks the order of the QSOs around it in time."""
    place = np.empty(len(columns), np.int64)
    place[columns.by_time] = np.arange(len(columns))
    steps = np.array([step for step in range(-_NEIGHBOURS, _NEIGHBOURS + 1) if step])
    around = columns.by_time[(place[rows, None] + steps) % len(columns)]
    own, sent = view.sent[rows, None], view.sent[around]
    given = (columns.log[around] == columns.log[rows, None]) & (sent > 0) & (own > 0)
    later = np.sign(view.minute[around] - view.minute[rows, None])
    broken: Ints = (given & ((sent == own) | (np.sign(sent - own) * later < 0))).any(axis=1).astype(np.int64)
    return broken


def _implausible(columns: Columns, rows: Ints) -> Ints:
    """Whether its log holds the station a second time, or no other log knows of that station on this band."""
    own = columns.submitted
    holding = np.flatnonzero(np.isin(columns.station, columns.station[rows], kind="table"))

    def times(keys: Ints) -> Ints:
        ordered = np.sort(keys[holding])
        return np.searchsorted(ordered, keys[rows], "right") - np.searchsorted(ordered, keys[rows])

    again = times(columns.log << 32 | columns.station) > 1
    no_log = columns.log_of_partner(own, np.ones(columns.log_count, np.bool_))[rows] == BLANK
    odd: Ints = (again | (no_log & (times(columns.band << 32 | columns.station) == 1))).astype(np.int64)
    return odd


def _on_other_band(columns: Columns, rows: Ints, band: Ints) -> Ints:
    """Whether the station's QSOs just before and just after were both on that `band`."""
    station = columns.submitted.sent_station
    order = np.flatnonzero(np.isin(station, station[rows], kind="table"))
    order = order[np.lexsort((columns.submitted.minute[order], station[order]))]
    place = np.empty(len(columns), np.int64)
    place[order] = np.arange(len(order))
    around = order[(place[rows, None] + (-1, 1)) % len(order)]
    there = (station[around] == station[rows, None]) & (columns.band[around] == band[:, None])
    both: Ints = there.all(axis=1).astype(np.int64)
    return both
