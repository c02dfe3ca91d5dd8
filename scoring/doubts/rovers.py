"""Where a move makes a new station, an invented move pays. The code is what proves a contact."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from scoring.checking.rovers import sites_of
from scoring.doubts.inquiry import ALWAYS, Inquiry, Suspicion
from scoring.exchanges import extras_sent
from scoring.jit import Ints
from scoring.locators import distance
from scoring.log import BLANK
from scoring.messages import _

_CAR_KM_AN_HOUR = 120
_CLOCKS_DIFFER = 2  # Minutes.


def is_forbidden(code: str) -> bool:
    """Digits that are all the same, or consecutive, are too easy to guess."""
    return {int(later) - int(earlier) for earlier, later in pairwise(code)} in ({0}, {1}, {-1})


def roving(inquiry: Inquiry) -> Iterator[Suspicion]:
    columns = inquiry.columns
    if columns.rulebook.extra == "code":
        yield from _forbidden_codes(inquiry)
    if not columns.rulebook.checking.rover_km:
        return
    site = sites_of(columns)[0]
    for code, rows, words in (
        (
            "rover_place",
            _places_without_log(inquiry),
            _("QSOs with a station at a further place, which neither its own logs nor others give: {calls}."),
        ),
        (
            "rover_unheard",
            _places_unheard(inquiry, site),
            _("No other log confirms a QSO from this place of the rover."),
        ),
        ("rover_speed", _too_fast(inquiry), _("The rover would have moved faster than a car: {calls}.")),
        (
            "rover_code",
            _codes_kept(inquiry, site),
            _("The rover has moved, and the code is the same as before: {calls}."),
        ),
    ):
        yield Suspicion(code, np.unique(np.array(rows, np.int64)), words, ALWAYS)


def _forbidden_codes(inquiry: Inquiry) -> Iterator[Suspicion]:
    columns = inquiry.columns
    sends = columns.by_log(lambda item: any(map(is_forbidden, extras_sent("code", item.log.exchange))))
    seen = np.isin(
        columns.extra, [code for code in set(columns.extra.tolist()) if is_forbidden(code.decode())]
    )
    # The log that sent such a code answers for it; where there is none, the log that claims to have seen it.
    yield Suspicion(
        "forbidden_code",
        np.flatnonzero(sends[columns.log] | (seen & inquiry.counts & ~inquiry.paired)),
        _("QSOs with a code whose digits are all the same or consecutive, which the rules forbid: {calls}."),
        ALWAYS,
    )


def _apart(inquiry: Inquiry, place: int, other: int) -> float:
    """Kilometres, if that is far enough to be a move; else 0."""
    columns = inquiry.columns
    if place == other or BLANK in (columns.place_codes[place], columns.place_codes[other]):
        return 0
    km = distance(columns.places[place], columns.places[other])
    return km if km >= columns.rulebook.checking.rover_km else 0


def _meetings(inquiry: Inquiry) -> list[list[int]]:
    """The counting rows that name one station, for each entrant and band, in time order."""
    columns, rows = inquiry.columns, defaultdict(list)
    order = np.argsort(columns.submitted.minute, kind="stable")
    for row in order[inquiry.counts[order]].tolist():
        rows[columns.submitted.own_station[columns.log[row]], columns.band[row], columns.station[row]].append(
            row
        )
    return list(rows.values())


def _places_without_log(inquiry: Inquiry) -> list[int]:
    columns, case = inquiry.columns, inquiry.case
    holders = defaultdict(set)
    for row in inquiry.heard.tolist():
        holders[columns.station[row], columns.locator[row]].add(case.view.own_station[columns.log[row]])
    sent = defaultdict(list)
    for log, station in enumerate(case.view.own_station.tolist()):
        sent[station].append(int(columns.own_place[log]))
    found = []
    for rows in _meetings(inquiry):
        for row in rows:
            station, place = int(columns.station[row]), int(columns.place[row])
            if case.partner_log[row] == BLANK and len(holders[station, columns.locator[row]]) == 1:
                known = sent[station][:50] or [int(columns.place[rows[0]])]
                found += [row] * all(_apart(inquiry, place, other) for other in known)
    return found


def _places_unheard(inquiry: Inquiry, site: Ints) -> list[int]:
    """The counting rows of a rover's places, where it has several, that have no confirmed QSO."""
    columns = inquiry.columns
    owner = columns.band << 32 | columns.submitted.own_station[columns.log]
    owners, places = np.unique(owner[np.unique(site, return_index=True)[1]], return_counts=True)
    unheard = np.isin(owner, owners[places > 1]) & ~np.isin(site, site[inquiry.paired])
    rows: list[int] = np.flatnonzero(unheard & inquiry.counts).tolist()
    return rows


def _too_fast(inquiry: Inquiry) -> list[int]:
    """By a rover's own logs on all bands, and by what one log says of a rover that does not confirm it."""
    columns, minute = inquiry.columns, inquiry.columns.submitted.minute

    def hurried(row: int, before: int, place: Ints) -> bool:
        km = _apart(inquiry, int(place[row]), int(place[before]))
        return bool(60 * km > _CAR_KM_AN_HOUR * (minute[row] - minute[before] + _CLOCKS_DIFFER))

    owner, own_place = columns.submitted.own_station[columns.log], columns.sent_place
    order = columns.in_time_order(owner)
    moves = pairwise(order[(columns.timed & columns.claimed)[order]].tolist())
    found = [row for before, row in moves if owner[row] == owner[before] and hurried(row, before, own_place)]
    return found + [
        row
        for rows in _meetings(inquiry)
        for before, row in pairwise(rows)
        if not (inquiry.paired[row] and inquiry.paired[before]) and hurried(row, before, columns.place)
    ]


def _codes_kept(inquiry: Inquiry, site: Ints) -> list[int]:
    """A rover's later places that send an earlier one's code, and unconfirmed claims to have seen that."""
    columns, found = inquiry.columns, []
    if columns.rulebook.extra != "code":
        return []
    first_used: dict[tuple[int, int, str], int] = {}
    codes = [extras_sent("code", item.log.exchange)[:1] for item in columns.participants]
    for row in np.argsort(columns.submitted.minute, kind="stable").tolist():
        for code in codes[log := columns.log[row]]:
            key = (columns.submitted.own_station[log], columns.band[row], code)
            found += [row] * bool(first_used.setdefault(key, site[row]) != site[row])
    return found + [
        row
        for rows in _meetings(inquiry)
        for before, row in pairwise(rows)
        if not inquiry.paired[row] and columns.extra[row] == columns.extra[before] != b""
        if _apart(inquiry, int(columns.place[row]), int(columns.place[before]))
    ]
