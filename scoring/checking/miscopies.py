"""Records that are one QSO although one of them names another station.

Throughout, `b` is a leftover record of B that names A, and `a` a leftover of A that names somebody else.
"""

from dataclasses import replace

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.comparison import agreeing_serials, comparable_serials, same_locator
from scoring.checking.matching import candidates, edits, joined, sharing_a_serial, take_best
from scoring.checking.timing import SAME_MOMENT, hours_apart, on_time
from scoring.jit import Ints, Mask
from scoring.log import BLANK

_KNOWN_TO = 2  # Other stations that make a call in a locator a real one.


class _Leftovers:
    """Each `b` has the key of the log that it names, and each `a` that of its own."""

    def __init__(self, columns: Columns, view: View, mate: Ints, naming: Mask) -> None:
        self.columns, self.view = columns, view
        a = columns.by_time[((mate == BLANK) & columns.contact)[columns.by_time]]
        self.b = a[naming[a]]
        stations = len(columns.stations)
        self.named = view.band[self.b] * stations + columns.station[self.b]
        owner = view.band[a] * stations + view.sent_station[a]
        wanted = np.isin(owner, self.named, kind="table")
        self.a, self.owner = a[wanted], owner[wanted]

    def by_serial(self, view: View) -> tuple[Ints, Ints]:
        return sharing_a_serial(view, self.b, self.named, self.a, self.owner)

    def without_serials(self) -> tuple[Ints, Ints]:
        """Candidates near in time or with the right locator, where a serial is missing on either side."""
        view, found = self.view, []
        b_lacks, a_lacks = ((view.sent[rows] <= 0) | (view.received[rows] <= 0) for rows in (self.b, self.a))
        for ours, theirs in ((b_lacks, slice(None)), (~b_lacks, a_lacks)):
            b, named, a, owner = self.b[ours], self.named[ours], self.a[theirs], self.owner[theirs]
            wanted = np.isin(owner, named, kind="table")
            a, owner = a[wanted], owner[wanted]
            found.append(candidates(b, named, a, owner, view.minute))
            located = (named << 32 | view.sent_locator[b] + 1, owner << 32 | self.columns.locator[a] + 1)
            found.append(candidates(b, located[0], a, located[1], view.minute))
        return joined(found)


def pair_miscopied(
    columns: Columns,
    view: View,
    mate: Ints,
    naming: Mask,
    misdated: Mask,
    *,
    any_time: bool = False,
    by_name: Ints | None = None,
) -> None:
    """The clues are the two serials and the locator. A like call needs fewer than another.

    A record that has a mate `by_name` to fall back on does not leave it without a clue.
    """
    rules = columns.rulebook.checking
    leftovers = _Leftovers(columns, view, mate, naming)
    b, a = leftovers.by_serial(view)
    if rules.weigh_evidence:
        b, a = joined([(b, a), leftovers.without_serials()])
    unlike = edits(columns.station_bytes, columns.station[a], view.sent_station[b])
    if rules.weigh_evidence:  # A call that was left blank speaks for no other station.
        unlike[columns.station_bytes[columns.station[a]] == b""] = rules.miscopy_edits
        # Nor does one beside the right call, which may have slipped by a line.
        slipped = (columns.beside(columns.station, a) == view.sent_station[b]).any(axis=0)
        slipped &= (agreeing_serials(view, a, b) > 0) & same_locator(columns.locator[a], view.sent_locator[b])
        unlike[slipped] = np.minimum(unlike[slipped], rules.miscopy_edits)
    keep = (unlike <= rules.miscopy_edits) | (agreeing_serials(view, a, b) == 2)
    a, b, unlike = a[keep], b[keep], unlike[keep]

    apart = np.abs(view.minute[a] - view.minute[b])
    clues = agreeing_serials(view, a, b) + same_locator(columns.locator[a], view.sent_locator[b])
    like, timed = unlike <= rules.miscopy_edits, view.timed[a] & view.timed[b]
    # A record without a time cannot be out of time, but then needs every clue.
    timely = np.where(timed, on_time(columns, view.minute, view.minute, a, b) | any_time, clues == 3)
    enough = timely & ((clues == 3) | (like & (clues >= rules.miscopy_clues)))
    if rules.weigh_evidence:
        # A clue that the rules or the logs do not give is not asked for, unless the call is a known one.
        serials = comparable_serials(view, a, b)
        given = serials + (view.sent_locator[b] != BLANK)
        dated = (serials > 0) | misdated[columns.log[a]] | misdated[columns.log[b]]
        shifted = ~timed | (dated & hours_apart(columns, view.minute[a] - view.minute[b]))
        fits = (timely & (clues >= np.maximum(rules.miscopy_clues - 3 + given, 1))) | (
            shifted & (clues == given) & (clues > 0)
        )
        at_once = timed & (apart <= min(SAME_MOMENT, rules.time_tolerance))
        fits |= at_once & (serials == 0) & (unlike <= 1) & (by_name is None or by_name[b] == BLANK)
        fits = (fits & like) | (timely & (clues == 2) & (given == 2) & (serials == 2))
        doubtful = np.flatnonzero(fits & ~enough)
        enough[doubtful] = (clues[doubtful] > 1) | ~_known(columns, a[doubtful], naming)
    take_best(mate, b[enough], a[enough], ((3 - clues) << 48 | unlike << 40 | apart)[enough])


def _known(columns: Columns, suspects: Ints, naming: Mask) -> Mask:
    """Whether these rows name a station without a log that others worked in the same locator."""
    others = np.isin(columns.station, columns.station[suspects], kind="table")
    others[suspects] = False
    rows = np.concatenate((suspects, np.flatnonzero(others)))
    place = np.unique(columns.station[rows] << 32 | columns.locator[rows] + 1, return_inverse=True)[1]
    holders = np.unique((place << 32 | columns.submitted.sent_station[rows])[len(suspects) :]) >> 32
    known: Mask = np.bincount(holders, minlength=len(rows))[place[: len(suspects)]] >= _KNOWN_TO
    return known & ~naming[suspects]


def with_unheard_logs(columns: Columns, view: View, mate: Ints, naming: Mask) -> Ints:
    """Trial mates, under any call, for logs that hardly pair. They are heard on the own call alone."""
    expected = np.bincount(columns.log[naming], minlength=columns.log_count)
    paired = np.bincount(columns.log[mate != BLANK], minlength=columns.log_count)
    unheard = ((expected > 1) & (4 * paired < expected))[columns.log]
    if not unheard.any():
        return mate
    trial, leftovers = mate.copy(), _Leftovers(columns, view, mate, naming & unheard)
    # A wrong clock, locator or order of serials may hide the wrong call, so any two clues will do.
    sent, received = np.where(unheard, view.received, view.sent), np.where(unheard, view.sent, view.received)
    for guess in (view, replace(view, sent=sent, received=received)):
        b, a = joined([leftovers.by_serial(guess), leftovers.without_serials()])
        apart = view.minute[a] - view.minute[b]
        clues = agreeing_serials(guess, a, b) + same_locator(columns.locator[a], view.sent_locator[b])
        clues += hours_apart(columns, apart)
        take_best(trial, b[clues > 1], a[clues > 1], ((4 - clues) << 40 | np.abs(apart))[clues > 1])
    return np.where(unheard, trial, mate)
