"""What each record received, against what its partner sent."""

import numpy as np
from numpy.typing import NDArray

from scoring.checking.columns import Columns, View
from scoring.checking.pairing import same_locator
from scoring.exchanges import extras_sent
from scoring.jit import Ints, kernel
from scoring.log import BLANK, Mode
from scoring.verdicts import Field

# The mode code that the other side of a QSO logs.
_MIRRORED = np.array(
    [{Mode.NONE: BLANK, Mode.SSB_CW: Mode.CW_SSB, Mode.CW_SSB: Mode.SSB_CW}.get(mode, mode) for mode in Mode]
)


def differences(columns: Columns, view: View, witness: Ints, locator: Ints) -> Ints:
    """A `Field` for each part that differs, but for the time and the extra.

    `witness` is the mate where its log is used, and `locator` where each partner really was.
    """
    rulebook = columns.rulebook
    differs = np.where((locator != BLANK) & ~same_locator(columns.locator, locator), int(Field.LOCATOR), 0)
    _compare(differs, int(Field.CALL), witness, columns.call, view.own_call[columns.log])
    if rulebook.exchange.serial:
        sent = np.where(view.sent > 0, view.sent, BLANK)  # Serials start from 1, so 0 is a blank too.
        _compare(differs, int(Field.SERIAL), witness, columns.submitted.received, sent)
    if rulebook.exchange.report:
        _compare(differs, int(Field.REPORT), witness, columns.received_report, columns.sent_report)
    if rulebook.checking.compare_modes:
        given = np.where(columns.mode == Mode.NONE, BLANK, witness)
        _compare(differs, int(Field.MODE), given, columns.mode, _MIRRORED[columns.mode])
    return differs


@kernel
def _compare(differs: Ints, field: int, mate: Ints, received: Ints, sent: Ints) -> None:
    """A field that the partner's log left blank is not judged."""
    for row in range(len(mate)):
        if mate[row] != BLANK and sent[mate[row]] != BLANK and sent[mate[row]] != received[row]:
            differs[row] |= field


def extras_expected(columns: Columns, partner_log: Ints) -> NDArray[np.bytes_]:
    """The postcode, code or text that each row's partner sent; empty where its log does not say."""
    sent = [
        extras_sent(columns.rulebook.extra, participant.log.exchange) for participant in columns.participants
    ]
    expected = np.zeros(len(columns), "S8")
    for choice in range(max(map(len, sent), default=0)):
        texts = [
            extras[choice].encode("ascii", "replace") if choice < len(extras) else b"" for extras in sent
        ]
        offered = np.array([*texts, b""], "S8")[partner_log]
        expected = np.where(
            (choice == 0) | ((offered == columns.extra) & (offered != b"")), offered, expected
        )
    return expected
