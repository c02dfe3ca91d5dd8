"""Which two records are one QSO. Within a band, one to one, best candidate first."""

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.matching import WIDTH, candidates, edits, take_best
from scoring.exchanges import SUBSQUARES
from scoring.jit import Ints, Mask
from scoring.log import BLANK


class Pairing:
    """Pairs the records under one view after another, redoing only what a change of view can affect."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._view: View | None = None
        self._by_name = np.full(len(columns), BLANK)

    def mates(self, view: View) -> Ints:
        columns, tolerance = self._columns, self._columns.rulebook.checking.time_tolerance
        has_log, redo = naming_a_log(columns, view), self._affected(view)
        self._view, self._by_name[redo] = view, BLANK
        _pair_by_name(columns, view, self._by_name, columns.by_time[(has_log & redo)[columns.by_time]])
        mate = self._by_name.copy()
        # Records that share nothing but the calls may be two different QSOs, so a miscopy gets first refusal.
        far = np.flatnonzero(
            (mate > np.arange(len(mate))) & (np.abs(view.minute - view.minute[mate]) > tolerance)
        )
        weak = far[agreeing_serials(view, far, mate[far]) == 0]
        weak_mates = mate[weak]
        mate[weak] = mate[weak_mates] = BLANK
        pair_miscopied(columns, view, mate, has_log, tolerance)
        take_best(mate, weak, weak_mates, np.zeros_like(weak))
        return mate

    def _affected(self, view: View) -> Mask:
        """The rows of, and those that name, a station whose log looks different now."""
        columns, old = self._columns, self._view
        if old is None:
            return np.ones(len(columns), np.bool_)
        logs = view.own_station != old.own_station
        logs[columns.log[(view.minute != old.minute) | (view.sent != old.sent)]] = True
        changed = np.zeros(len(columns.stations), np.bool_)
        changed[view.own_station[logs]] = changed[old.own_station[logs]] = True
        affected: Mask = changed[columns.station] | changed[view.own_station][columns.log]
        return affected


def naming_a_log(columns: Columns, view: View) -> Mask:
    """The rows that name another station with a log for the band."""
    has_log = columns.log_of_partner(view, np.ones(columns.log_count, np.bool_)) != BLANK
    naming: Mask = has_log & (columns.station != view.own_station[columns.log])
    return naming


def same_locator(one: Ints, other: Ints) -> Mask:
    """As far as both are given: JO65 is the same as JO65FR."""
    short = (one % SUBSQUARES == 0) | (other % SUBSQUARES == 0)
    same: Mask = (one != BLANK) & ((one == other) | (short & (one // SUBSQUARES == other // SUBSQUARES)))
    return same


def agreeing_serials(view: View, one: Ints, other: Ints) -> Ints:
    forth = (view.received[one] == view.sent[other]) & (view.received[one] > 0)
    back = (view.received[other] == view.sent[one]) & (view.received[other] > 0)
    agreeing: Ints = forth.astype(np.int64) + back
    return agreeing


def _sharing_a_serial(
    view: View, left: Ints, left_key: Ints, right: Ints, right_key: Ints
) -> tuple[Ints, Ints]:
    """Candidates with one key, a number below 2³¹, in which a serial agrees."""
    found = []
    for mine, theirs in ((view.received, view.sent), (view.sent, view.received)):
        given, taken = mine[left] != BLANK, theirs[right] != BLANK
        keys = (left_key << 32 | mine[left])[given], (right_key << 32 | theirs[right])[taken]
        found.append(candidates(left[given], keys[0], right[taken], keys[1], view.minute))
    return np.concatenate([one for one, _ in found]), np.concatenate([other for _, other in found])


def _pair_by_name(columns: Columns, view: View, mate: Ints, rows: Ints) -> None:
    """Records that name each other pair whatever their times: most agreeing serials first, then nearest."""
    own, named = view.own_station[columns.log[rows]], columns.station[rows]
    key = columns.band[rows] << 56 | np.minimum(own, named) << 28 | np.maximum(own, named)
    first = own < named

    def take(one: Ints, other: Ints) -> None:
        cost = (2 - agreeing_serials(view, one, other)) << 40 | np.abs(view.minute[one] - view.minute[other])
        take_best(mate, one, other, cost)

    one, other = candidates(rows[first], key[first], rows[~first], key[~first], view.minute)
    if np.bincount(one, minlength=1).max() < WIDTH:
        take(one, other)
        return
    # Two logs name each other so often that the nearest records may not be the right ones.
    key = np.unique(key, return_inverse=True)[1]
    by_serial = _sharing_a_serial(view, rows[first], key[first], rows[~first], key[~first])
    take(np.concatenate((one, by_serial[0])), np.concatenate((other, by_serial[1])))
    left, right = first & (mate[rows] == BLANK), ~first & (mate[rows] == BLANK)
    take(*candidates(rows[left], key[left], rows[right], key[right], np.zeros_like(mate), width=1))


def pair_miscopied(columns: Columns, view: View, mate: Ints, has_log: Mask, tolerance: int) -> None:
    """A leftover record of B that names A pairs with one of A that names another, given enough clues."""
    rules = columns.rulebook.checking
    a = columns.by_time[mate[columns.by_time] == BLANK]
    b = a[has_log[a]]
    stations = len(columns.stations)
    named = columns.band[b] * stations + columns.station[b]
    owner = columns.band[a] * stations + view.own_station[columns.log[a]]
    wanted = np.isin(owner, named, kind="table")
    b, a = _sharing_a_serial(view, b, named, a[wanted], owner[wanted])

    apart = np.abs(view.minute[a] - view.minute[b])
    clues = agreeing_serials(view, a, b) + same_locator(columns.locator[a], view.own_locator[columns.log[b]])
    # A record without a time cannot be out of time, but then needs every clue.
    timely = np.where(columns.timed[a] & columns.timed[b], apart <= tolerance, clues == 3)
    likely = timely & (clues >= rules.miscopy_clues)
    a, b, apart, clues = a[likely], b[likely], apart[likely], clues[likely]
    unlike = edits(columns.station_bytes, columns.station[a], view.own_station[columns.log[b]])
    enough = (clues == 3) | (unlike <= rules.miscopy_edits)
    take_best(mate, b[enough], a[enough], ((3 - clues) << 48 | unlike << 40 | apart)[enough])
