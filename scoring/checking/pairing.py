"""Which two records are one QSO. Within a band, one to one, best candidate first."""

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.comparison import agreeing_serials, comparable_serials
from scoring.checking.matching import WIDTH, candidates, sharing_a_serial, take_best
from scoring.checking.miscopies import pair_miscopied
from scoring.checking.timing import hours_apart, on_time
from scoring.jit import Ints, Mask
from scoring.log import BLANK


class Pairing:
    """Pairs the records under one view after another, redoing only what a change of view can affect."""

    def __init__(self, columns: Columns, misdated: Mask | None = None) -> None:
        """`misdated` are the logs that lie outside the contest's hours."""
        self._columns = columns
        self._misdated = np.zeros(columns.log_count, np.bool_) if misdated is None else misdated
        self._view: View | None = None
        self._by_name = np.full(len(columns), BLANK)
        self.naming = np.zeros(len(columns), np.bool_)
        """The rows that name a log, in the latest view."""

    def mates(self, view: View) -> Ints:
        columns = self._columns
        has_log, redo = columns.naming_a_log(view), self._affected(view)
        self._view, self.naming, self._by_name[redo] = view, has_log, BLANK
        _pair_by_name(columns, view, self._by_name, columns.by_time[(has_log & redo)[columns.by_time]])
        mate = self._by_name.copy()
        # Records that share nothing but the calls may be two different QSOs, so a miscopy gets first refusal.
        weak = self._weak(view, mate)
        weak_mates = mate[weak]
        mate[weak] = mate[weak_mates] = BLANK
        pair_miscopied(columns, view, mate, has_log, self._misdated, by_name=self._by_name)
        take_best(mate, weak, weak_mates, np.zeros_like(weak))
        return mate

    def _weak(self, view: View, mate: Ints) -> Ints:
        """One row of each pair that shares no serial, and differs in time or in both serials."""
        columns, rows = self._columns, np.flatnonzero(mate > np.arange(len(mate)))
        rows = rows[agreeing_serials(view, rows, mate[rows]) == 0]
        weak: Mask = ~on_time(columns, view.minute, view.minute, rows, mate[rows])
        if columns.rulebook.checking.weigh_evidence:  # Without serials, a wrong hour is the likelier slip.
            serials = comparable_serials(view, rows, mate[rows])
            weak &= (serials > 0) | ~hours_apart(columns, view.minute[rows] - view.minute[mate[rows]])
            weak |= serials == 2
        return np.compress(weak, rows)

    def _affected(self, view: View) -> Mask:
        """The rows of, and those that name, a station whose log looks different now."""
        columns, old = self._columns, self._view
        if old is None:
            return np.ones(len(columns), np.bool_)
        rows = (view.minute != old.minute) | (view.sent != old.sent) | (view.band != old.band)
        rows |= view.sent_station != old.sent_station
        changed = np.zeros(len(columns.stations), np.bool_)
        changed[view.sent_station[rows]] = changed[old.sent_station[rows]] = True
        affected: Mask = changed[columns.station] | changed[view.sent_station]
        return affected


def _pair_by_name(columns: Columns, view: View, mate: Ints, rows: Ints) -> None:
    """Records that name each other pair whatever their times: most agreeing serials first, then nearest."""
    own, named = view.sent_station[rows], columns.station[rows]
    # The band and the two stations, whichever of them the record is from.
    stations = len(columns.stations)
    key = (view.band[rows] * stations + np.minimum(own, named)) * stations + np.maximum(own, named)
    first = own < named
    by_reports = columns.rulebook.checking.weigh_evidence and not columns.rulebook.exchange.serial

    def take(one: Ints, other: Ints) -> None:
        # Lower fields break ties: serials, being out of time or unclaimed, reports, minutes apart.
        cost = (2 - agreeing_serials(view, one, other)) << 42 | np.abs(view.minute[one] - view.minute[other])
        cost[~on_time(columns, view.minute, view.minute, one, other)] |= 1 << 41
        cost[~(columns.claimed[one] & columns.claimed[other])] |= 1 << 40
        if by_reports:
            for ours, theirs in ((one, other), (other, one)):
                cost += (columns.received_report[ours] != columns.sent_report[theirs]).astype(np.int64) << 38
        take_best(mate, one, other, cost)

    one, other = candidates(rows[first], key[first], rows[~first], key[~first], view.minute)
    if np.bincount(one, minlength=1).max() < WIDTH:
        take(one, other)
        return
    # Two logs name each other so often that the nearest records may not be the right ones.
    key = np.unique(key, return_inverse=True)[1]
    by_serial = sharing_a_serial(view, rows[first], key[first], rows[~first], key[~first])
    take(np.concatenate((one, by_serial[0])), np.concatenate((other, by_serial[1])))
    left, right = first & (mate[rows] == BLANK), ~first & (mate[rows] == BLANK)
    take(*candidates(rows[left], key[left], rows[right], key[right], np.zeros_like(mate), width=1))
