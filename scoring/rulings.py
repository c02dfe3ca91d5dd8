"""Managers' decisions. They never change a stored log; the engine applies them afresh on each run."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

import numpy as np

from scoring.calls import base_call
from scoring.log import BLANK, Log


class RulingKind(StrEnum):
    SHIFT_CLOCK = "shift_clock"  # number: minutes to add to every time
    SET_LOCATOR = "set_locator"  # text
    SET_CALL = "set_call"  # text
    SWAP_SERIALS = "swap_serials"
    STRIKE = "strike"  # qso
    REINSTATE = "reinstate"  # qso
    SET_SECTION = "set_section"  # text: section codes with commas between; also ends check-log status
    CHECK_LOG = "check_log"
    EXCLUDE = "exclude"  # The log is still scored, but nobody is checked against it.
    DEDUCT = "deduct"  # number: points
    DISQUALIFY = "disqualify"
    YELLOW_CARD = "yellow_card"  # Changes no score.
    REVOKE = "revoke"  # number: the id of an earlier ruling


@dataclass(frozen=True, slots=True)
class QsoRef:
    """Names a QSO by what was logged, not by its line, so that it is found again in a corrected upload."""

    call: str
    minute: int
    sent_serial: int

    @classmethod
    def at_line(cls, log: Log, line: int) -> Self:
        """`log` is the log as uploaded, before any ruling."""
        rows = np.flatnonzero(log.records["line"] == line)
        if not len(rows):
            raise ValueError(f"Line {line} of {log.call}'s log is not a QSO.")
        record = log.records[rows[0]]
        return cls(record["call"].decode(), int(record["minute"]), int(record["sent_serial"]))

    def row_in(self, log: Log) -> int | None:
        """The one record that agrees best, on at least two of station, time and serial."""
        records, station = log.records, base_call(self.call)
        agreeing = np.array([base_call(call.decode()) == station for call in records["call"]], np.int64)
        agreeing += records["minute"] == self.minute
        agreeing += (records["sent_serial"] == self.sent_serial) & (self.sent_serial != BLANK)
        best = np.flatnonzero(agreeing == max(2, agreeing.max(initial=0)))
        if len(best) > 1 and agreeing[best[0]] == 3:
            return int(best[0])  # The very same line twice: the copy is only a dupe.
        return int(best[0]) if len(best) == 1 else None


@dataclass(frozen=True, slots=True)
class Stretch:
    """The records from one line of a file to another, both included."""

    first_line: int
    last_line: int


@dataclass(frozen=True, slots=True)
class Ruling:
    """Rulings apply in the order of their ids, and a later one overrides an earlier one on the same point."""

    id: int
    entry: int
    kind: RulingKind
    reason: str = ""
    number: int = 0
    text: str = ""
    qso: QsoRef | None = None
    stretch: Stretch | None = None  # Where a correction applies. None: to the whole log.


def in_force(rulings: Iterable[Ruling]) -> list[Ruling]:
    """Oldest first, without revocations and what they revoke. A revocation can itself be revoked."""
    revoked: set[int] = set()
    standing = []
    for ruling in sorted(rulings, key=lambda ruling: ruling.id, reverse=True):
        if ruling.id in revoked:
            continue
        if ruling.kind == RulingKind.REVOKE:
            revoked.add(ruling.number)
        else:
            standing.append(ruling)
    return standing[::-1]


def corrected(log: Log, ruling: Ruling) -> Log:
    """The log after a ruling that corrects it as a whole; the same log for any other kind."""
    match ruling.kind:
        case RulingKind.SET_LOCATOR:
            return replace(log, locator=ruling.text)
        case RulingKind.SET_CALL:
            return replace(log, call=ruling.text)
        case RulingKind.SHIFT_CLOCK:
            records = log.records.copy()
            records["minute"][records["minute"] != BLANK] += ruling.number
            return replace(log, records=records)
        case RulingKind.SWAP_SERIALS:
            records = log.records.copy()
            records["sent_serial"] = log.records["received_serial"]
            records["received_serial"] = log.records["sent_serial"]
            return replace(log, records=records)
    return log
