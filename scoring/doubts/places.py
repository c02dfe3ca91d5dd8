"""Signs that a station was not where a log puts it: by distance, by country, and by what others logged."""

from collections.abc import Iterator

import numpy as np

from scoring.checking import hearsay, whereabouts
from scoring.doubts.inquiry import Inquiry, Pattern, Suspicion
from scoring.jit import Ints
from scoring.log import BLANK
from scoring.messages import _
from scoring.territories import is_abroad
from scoring.verdicts import Sign

# A path is far if it is half as long again as the best that this many logs on the band reach, or 2% of them.
_FAR_PERCENT, _LOGS_THAT_REACH = 150, 3
_OFTEN = Pattern(4, qsos_percent=10)
_DEAR = Pattern(1, points_percent=15, dearer=True)


def places(inquiry: Inquiry, lone: Ints) -> Iterator[Suspicion]:
    """`lone` are the rows that nobody independent vouches for."""
    columns = inquiry.columns
    if columns.rulebook.extra in ("postcode", "text"):
        extra = np.unique(columns.extra, return_inverse=True)[1]
        yield Suspicion(
            "other_exchange",
            _disputed(inquiry, inquiry.heard[columns.extra[inquiry.heard] != b""], extra),
            _("Exchanges that differ from what other logs give for the station: {calls}."),
            (_OFTEN,),
        )
    if columns.rulebook.exchange.locator:
        yield from _locators(inquiry, lone)


def _locators(inquiry: Inquiry, lone: Ints) -> Iterator[Suspicion]:
    far = _far(inquiry, lone)
    yield Suspicion(
        "far",
        far[~inquiry.borne_out[far]],
        _("Unconfirmed QSOs far beyond what others worked on this band: {calls}."),
        (_DEAR, Pattern(3)),
        Sign.FAR,
    )
    yield Suspicion(
        "far_confirmed",
        far[inquiry.borne_out[far]],
        _("QSOs far beyond what others worked on this band, though both logs agree: {calls}."),
        (),
        Sign.FAR,
    )
    columns, rows = inquiry.columns, inquiry.heard
    rows = rows[(columns.locator[rows] != BLANK) & (inquiry.case.locator[rows] == BLANK)]
    elsewhere = whereabouts.against_other_bands(columns, inquiry.case)[0]
    disputed = np.union1d(_disputed(inquiry, rows, columns.locator), elsewhere[inquiry.counts[elsewhere]])
    yield Suspicion(
        "other_locator",
        disputed,
        _("Locators that differ from what other logs give for the station: {calls}."),
        (_OFTEN,),
        Sign.OTHER_LOCATOR,
    )
    rows = np.union1d(lone, disputed)
    rows = rows[columns.locator[rows] != BLANK]
    named = zip(columns.call[rows].tolist(), columns.place[rows].tolist(), strict=True)
    abroad = [is_abroad(columns.calls[call], columns.places[place]) for call, place in named]
    yield Suspicion(
        "foreign_locator",
        rows[np.array(abroad, np.bool_)],
        _("Locators outside the call's country: {calls}."),
        (_DEAR, Pattern(3, qsos_percent=2)),
        Sign.FOREIGN_LOCATOR,
    )


def _far(inquiry: Inquiry, lone: Ints) -> Ints:
    columns, km = inquiry.columns, inquiry.worth.km * inquiry.counts
    vouched = km.copy()
    vouched[lone] = 0
    best = np.zeros(columns.log_count, np.int64)
    np.maximum.at(best, columns.log, vouched)
    limit = np.full(columns.log_count, np.iinfo(np.int64).max)
    for band in np.unique(columns.own_band).tolist():
        reached = np.sort(best[(columns.own_band == band) & (best > 0)])
        if len(reached) > _LOGS_THAT_REACH:
            usual = reached[-max(_LOGS_THAT_REACH, len(reached) // 50)]
            limit[columns.own_band == band] = usual * _FAR_PERCENT // 100
    return np.flatnonzero(km > limit[columns.log])


def _disputed(inquiry: Inquiry, rows: Ints, value: Ints) -> Ints:
    """Those of these rows that count, and whose value no other log shares, though others give one."""
    columns = inquiry.columns
    if columns.rulebook.checking.rover_km:
        return rows[:0]
    # Most stations are given one value by all, and need no count of votes.
    some, mixed = np.zeros(len(columns.stations), np.int64), np.zeros(len(columns.stations), np.bool_)
    some[columns.station[rows]] = value[rows]
    mixed[columns.station[rows[some[columns.station[rows]] != value[rows]]]] = True
    rows = rows[mixed[columns.station[rows]]]
    votes = hearsay.Votes(columns, rows, value, by_band=columns.rulebook.counting.move_between_bands)
    disputed: Ints = rows[(votes.seconded == 0) & (votes.against > 0) & inquiry.counts[rows]]
    return disputed
