"""Doubts that need no sign: a lead that nobody confirms, and one that the holder's own log gave it."""

import math
from collections.abc import Iterator

import numpy as np

from scoring.doubts.prices import Prices
from scoring.doubts.races import Race
from scoring.jit import Ints
from scoring.log import BLANK
from scoring.messages import _
from scoring.results import Doubt, Row
from scoring.verdicts import Verdict

_UNCONFIRMED_LEAD = _("On confirmed QSOs alone, {rival} would be ahead of this entry in {table}.")
_AGAINST_RIVAL = _("{rival} would be ahead in {table}, but for QSOs that it lost on this log's word alone.")
# Verdicts that a partner can bring about by one false line.
_ON_ONE_WORD = (
    *(Verdict.NOT_IN_LOG, Verdict.WRONG_TIME, Verdict.WRONG_SERIAL, Verdict.WRONG_REPORT),
    *(Verdict.WRONG_MODE, Verdict.PARTNER_ERROR),
)


def between_rivals(prices: Prices) -> Iterator[tuple[int, Doubt]]:
    inquiry, case = prices.inquiry, prices.inquiry.case
    for race in prices.races:
        words = {"rival": race.chaser.call, "table": race.table.name}
        ours, theirs = _rows(prices, race.holder), _rows(prices, race.chaser)
        unconfirmed = ours[inquiry.counts[ours] & ~inquiry.borne_out[ours]]
        lost = theirs[np.isin(inquiry.ledger.verdict[theirs], _ON_ONE_WORD)]
        behind = _lead_is_unconfirmed(prices, race)
        for log in prices.logs_of(race.holder):
            rows = unconfirmed[inquiry.columns.log[unconfirmed] == log]
            if behind and (price := prices.of(log, rows)):
                message = _UNCONFIRMED_LEAD.filled(**words)
                yield log, Doubt("unconfirmed_lead", message, price, inquiry.lines(rows), award=True)
            rows = lost[case.partner_log[lost] == log]
            if (price := prices.roughly(rows)) >= prices.gap(race, log):
                lines = inquiry.lines(case.witness[rows][case.witness[rows] != BLANK])
                message = _AGAINST_RIVAL.filled(**words)
                yield log, Doubt("against_rival", message, price, lines, race.chaser.call, award=True)


def _rows(prices: Prices, row: Row) -> Ints:
    starts = prices.inquiry.columns.starts
    return np.concatenate([np.arange(starts[log], starts[log + 1]) for log in prices.logs_of(row)])


def _lead_is_unconfirmed(prices: Prices, race: Race) -> bool:
    """Whether the chaser leads on confirmed points, and the holder has too many others for chance."""
    inquiry, sides = prices.inquiry, []
    for row in (race.holder, race.chaser):
        rows = _rows(prices, row)
        rows = rows[inquiry.counts[rows]]
        points, confirmed = inquiry.worth.points[rows], inquiry.borne_out[rows]
        score = row.score * (points[confirmed].sum() / max(points.sum(), 1))
        sides.append((score, np.count_nonzero(~confirmed), max(len(rows), 1)))
    (ours, open_here, here), (theirs, open_there, there) = sides
    share = (open_here + open_there) / (here + there)
    standard_error = math.sqrt(share * (1 - share) * (1 / here + 1 / there))
    return bool(ours < theirs and open_here / here - open_there / there > 2 * standard_error)
