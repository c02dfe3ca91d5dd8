"""What each record received, against what its partner sent."""

import numpy as np

from scoring.checking.columns import TONE, Columns, View, as_numbers
from scoring.exchanges import SUBSQUARES
from scoring.jit import Ints, Mask
from scoring.log import BLANK, Mode
from scoring.verdicts import Field

MIRRORED = np.array(
    [{Mode.NONE: BLANK, Mode.SSB_CW: Mode.CW_SSB, Mode.CW_SSB: Mode.SSB_CW}.get(mode, mode) for mode in Mode]
)
"""The mode code that the other side of a QSO logs."""


def same_locator(one: Ints, other: Ints) -> Mask:
    """As far as both are given: JO65 is the same as JO65FR."""
    short = (one % SUBSQUARES == 0) | (other % SUBSQUARES == 0)
    same: Mask = (one != BLANK) & ((one == other) | (short & (one // SUBSQUARES == other // SUBSQUARES)))
    return same


def same_report(columns: Columns, one: Ints, other: Ints) -> Mask:
    same: Mask = one == other
    if columns.rulebook.checking.report_digits == "given":
        same |= (one % TONE == other % TONE) & ((one < TONE) | (other < TONE))
    return same


def agreeing_serials(view: View, one: Ints, other: Ints) -> Ints:
    forth = (view.received[one] == view.sent[other]) & (view.received[one] > 0)
    back = (view.received[other] == view.sent[one]) & (view.received[other] > 0)
    agreeing: Ints = forth.astype(np.int64) + back
    return agreeing


def comparable_serials(view: View, one: Ints, other: Ints) -> Ints:
    """How many of a QSO's two serials both logs give."""
    forth = (view.received[one] > 0) & (view.sent[other] > 0)
    comparable: Ints = forth.astype(np.int64) + ((view.received[other] > 0) & (view.sent[one] > 0))
    return comparable


def differences(columns: Columns, view: View, witness: Ints, locator: Ints) -> Ints:
    """A `Field` for each part that differs, but for the time and the extra.

    `witness` is the mate where its log is used, and `locator` where each partner really was.
    """
    rulebook = columns.rulebook
    differs = np.zeros(len(columns), np.int64)
    rows = np.flatnonzero((locator != BLANK) & (locator != columns.locator))
    differs[rows[~same_locator(columns.locator[rows], locator[rows])]] = Field.LOCATOR
    _compare(differs, int(Field.CALL), witness, columns.call, view.sent_call)
    if rulebook.exchange.serial:
        sent = np.where(view.sent > 0, view.sent, BLANK)  # Serials start from 1, so 0 is a blank too.
        _compare(differs, int(Field.SERIAL), witness, columns.submitted.received, sent)
    if rulebook.exchange.report:
        same = same_report(columns, columns.received_report, view.sent_report[witness])
        differs[(witness != BLANK) & (view.sent_report[witness] != BLANK) & ~same] |= Field.REPORT
    if rulebook.checking.modes_compared:
        given = np.where(columns.mode == Mode.NONE, BLANK, witness)
        _compare(differs, int(Field.MODE), given, columns.mode, MIRRORED[view.mode])
    return differs


def _compare(differs: Ints, field: int, mate: Ints, received: Ints, sent: Ints) -> None:
    """A field that the partner's log left blank is not judged."""
    theirs = sent[mate]
    differs[(mate != BLANK) & (theirs != BLANK) & (theirs != received)] |= field


def extras_expected(columns: Columns, sent: Ints, log: Ints, received: Ints) -> Ints:
    """The extra that was `sent`, or another that the sender's `log` lists, if that was `received`."""
    listed = columns.extras_listed
    for choice in range(1, max(map(len, listed), default=0)):
        texts = [extras[choice] if choice < len(extras) else b"" for extras in listed]
        offered = as_numbers(np.array([*texts, b""], "S8"))[log]
        sent = np.where((offered == received) & (offered != 0), offered, sent)
    return sent
