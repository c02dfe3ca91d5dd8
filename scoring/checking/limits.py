"""Rules that keep a log out of the tables when too much of it is wrong."""

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.checking.ledger import Ledger
from scoring.checking.participation import different
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.messages import _
from scoring.verdicts import COUNTS, DELETED, Field, Reason, Verdict

# One partner's word is never enough.
_FEWEST = 2


def unranked(columns: Columns, case: Case, ledger: Ledger) -> dict[int, str]:
    """By log: the reason."""
    rules = columns.rulebook.counting
    limits = (
        (
            rules.max_deleted_percent,
            _deleted,
            _("Too many of its QSOs are lost: {wrong} of {out_of}. The rules allow {limit}%."),
        ),
        (
            rules.max_spoilt_percent,
            _spoilt,
            _(
                "Too many QSOs that other stations logged are missing or wrong in it: {wrong} of "
                "{out_of}. The rules allow {limit}%."
            ),
        ),
        (
            rules.max_wrong_times_percent,
            _wrong_times,
            _(
                "Too many of its times are wrong: {wrong} of the {out_of} that can be compared. "
                "The rules allow {limit}%."
            ),
        ),
    )
    reasons: dict[int, str] = {}
    for limit, count, words in limits:
        if limit < 100:
            wrong, out_of = count(columns, case, ledger)
            for log in np.flatnonzero((100 * wrong > limit * out_of) & (wrong >= _FEWEST)).tolist():
                reasons[log] = words.filled(wrong=int(wrong[log]), out_of=int(out_of[log]), limit=limit)
    return reasons


def _by_log(columns: Columns, rows: Mask) -> Ints:
    return np.bincount(columns.log[rows], minlength=columns.log_count)


def _deleted(columns: Columns, case: Case, ledger: Ledger) -> tuple[Ints, Ints]:
    deleted = DELETED[ledger.verdict] & (ledger.verdict != Verdict.PARTNER_ERROR)
    return _by_log(columns, deleted), _by_log(columns, DELETED[ledger.verdict] | COUNTS[ledger.verdict])


def _wrong_times(columns: Columns, case: Case, ledger: Ledger) -> tuple[Ints, Ints]:
    compared = (case.witness != BLANK) & columns.timed & columns.timed[case.witness] & columns.claimed
    # A time that the logs vindicate is the partner's error.
    theirs = (ledger.verdict > Verdict.WRONG_TIME) & (ledger.verdict <= Verdict.UNIQUE)
    wrong = compared & (case.differs & Field.TIME != 0) & ~theirs & (ledger.reason != Reason.PARTNER_TIME)
    return _by_log(columns, wrong), _by_log(columns, compared)


def _spoilt(columns: Columns, case: Case, ledger: Ledger) -> tuple[Ints, Ints]:
    """Partners who lose a QSO by this log, or would if we did not protect them. Each partner counts once."""
    rows = np.flatnonzero((case.partner_log != BLANK) & case.used[columns.log] & columns.claimed)
    log, mate, own = case.partner_log[rows], case.witness[rows], columns.submitted
    stated = (
        (columns.locator[rows], own.sent_locator[mate]),
        (own.received[rows], np.where(own.sent[mate] > 0, own.sent[mate], BLANK)),
    )
    misstated = np.any([(sent != BLANK) & (logged != BLANK) & (logged != sent) for logged, sent in stated], 0)
    spoilt = (mate == BLANK) | case.miscopied[mate] | (ledger.verdict[rows] == Verdict.PARTNER_ERROR)
    spoilt |= misstated & COUNTS[ledger.verdict[rows]]
    pairs = log << 32 | columns.log[rows]
    wrong, out_of = (
        np.bincount(different(some) >> 32, minlength=columns.log_count) for some in (pairs[spoilt], pairs)
    )
    return wrong, out_of
