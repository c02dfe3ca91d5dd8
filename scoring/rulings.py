"""Managers' decisions. They never change a stored log; the engine applies them afresh on each run."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from scoring.calls import base_call
from scoring.jit import Ints
from scoring.log import BLANK, Log, Mode


class RulingKind(StrEnum):
    SHIFT_CLOCK = "shift_clock"  # number: minutes to add to every time
    SET_LOCATOR = "set_locator"  # text
    SET_CALL = "set_call"  # text
    SWAP_SERIALS = "swap_serials"
    SHIFT_SERIALS = "shift_serials"  # number: to add to every sent serial
    SET_REPORT = "set_report"  # text: the report sent
    SET_EXCHANGE = "set_exchange"  # text: the postcode, code or text sent
    SET_BAND = "set_band"  # text. A stretch moves to the station's log for that band: see `moving`.
    SET_MODE = "set_mode"  # text: a mode's label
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
        return cls.at_row(log, int(_rows_at(log, line)[0]))

    @classmethod
    def at_row(cls, log: Log, row: int) -> Self:
        record = log.records[row]
        return cls(record["call"].decode(), int(record["minute"]), int(record["sent_serial"]))

    def agreement(self, log: Log) -> tuple[Ints, Ints]:
        """For each record, whether it names the station, and how many of time and serial agree."""
        records, station = log.records, base_call(self.call)
        named = np.array([base_call(call.decode()) == station for call in records["call"]], np.int64)
        others = (records["minute"] == self.minute).astype(np.int64)
        return named, others + ((records["sent_serial"] == self.sent_serial) & (self.sent_serial != BLANK))

    def row_in(self, log: Log) -> int | None:
        """The one record that agrees best, on at least two of station, time and serial."""
        agreeing = np.add(*self.agreement(log))
        best = np.flatnonzero(agreeing == max(2, agreeing.max(initial=0)))
        if len(best) > 1 and agreeing[best[0]] == 3:
            return int(best[0])  # The very same line twice: the copy is only a dupe.
        return int(best[0]) if len(best) == 1 else None


@dataclass(frozen=True, slots=True)
class Stretch:
    """The QSOs from one to another, both included. It is found again in a corrected upload."""

    first_line: int
    last_line: int
    first: QsoRef
    last: QsoRef

    @classmethod
    def of_rows(cls, log: Log, first: int, last: int) -> Self:
        ends = sorted((first, last), key=_in_order(log).tolist().index)
        lines = log.records["line"][ends].tolist()
        return cls(lines[0], lines[1], QsoRef.at_row(log, ends[0]), QsoRef.at_row(log, ends[1]))

    @classmethod
    def of_lines(cls, log: Log, first: int, last: int) -> Self:
        return cls.of_rows(log, int(_rows_at(log, first)[0]), int(_rows_at(log, last)[-1]))

    def rows_in(self, log: Log) -> Ints | None:
        """None if either end is no longer in the log."""
        order = _in_order(log)
        ends = []
        for ref, line, choice in ((self.first, self.first_line, 0), (self.last, self.last_line, -1)):
            # The station must agree, and one of time, serial and line, as other rulings may change two.
            named, others = ref.agreement(log)
            agreeing = (named * (others + (log.records["line"] == line)))[order]
            if not agreeing.any():
                return None
            ends.append(np.flatnonzero(agreeing == agreeing.max())[choice])
        return order[min(ends) : max(ends) + 1]


def is_jumbled(minutes: NDArray[np.signedinteger[Any]]) -> bool:
    """Whether a file is sorted by something other than time, such as the call."""
    steps = np.diff(minutes)
    return bool(min((steps < 0).sum(), (steps > 0).sum()) > max(4, len(steps) // 4))


def _in_order(log: Log) -> Ints:
    minutes = log.records["minute"]
    return np.argsort(minutes, kind="stable") if is_jumbled(minutes) else np.arange(len(minutes))


def _rows_at(log: Log, line: int) -> Ints:
    rows = np.flatnonzero(log.records["line"] == line)
    if not len(rows):
        raise ValueError(f"Line {line} of {log.call}'s log is not a QSO.")
    return rows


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


IN_HEADER = {
    RulingKind.SET_LOCATOR: "locator",
    RulingKind.SET_CALL: "call",
    RulingKind.SET_EXCHANGE: "exchange",
    RulingKind.SET_BAND: "band",
}
"""The corrections of a log's header, and the field that each sets."""
MODES = {mode.label: mode for mode in Mode if mode}
CORRECTIONS = frozenset(
    {
        *IN_HEADER,
        RulingKind.SHIFT_CLOCK,
        RulingKind.SWAP_SERIALS,
        RulingKind.SHIFT_SERIALS,
        RulingKind.SET_REPORT,
        RulingKind.SET_MODE,
    }
)


def corrected(log: Log, ruling: Ruling) -> Log:
    """The log after a ruling that corrects it; the same log for any other kind.

    A header holds one value, so it is the checker that applies another to a stretch.
    """
    if ruling.kind in IN_HEADER:
        changes: dict[str, Any] = {IN_HEADER[ruling.kind]: ruling.text}
        return log if ruling.stretch else replace(log, **changes)
    rows = ruling.stretch.rows_in(log) if ruling.stretch else np.arange(len(log.records))
    if rows is None:
        return log
    records = log.records.copy()
    match ruling.kind:
        case RulingKind.SHIFT_CLOCK:
            records["minute"][rows[records["minute"][rows] != BLANK]] += ruling.number
        case RulingKind.SWAP_SERIALS:
            records["sent_serial"][rows] = log.records["received_serial"][rows]
            records["received_serial"][rows] = log.records["sent_serial"][rows]
        case RulingKind.SHIFT_SERIALS:
            sent = records["sent_serial"][rows]
            records["sent_serial"][rows] = np.where(
                sent > max(-ruling.number, 0), sent + ruling.number, BLANK
            )
        case RulingKind.SET_REPORT:
            records["sent_report"][rows] = ruling.text.encode("ascii", "replace")
        case RulingKind.SET_MODE:
            records["mode"][rows] = MODES.get(ruling.text, Mode.NONE)
        case _:
            return log
    return replace(log, records=records)
