"""What the logs can reveal of the planted errors, given the evidence that the IARU defaults ask for.

Nothing is searched for: the simulator knows which two records are one QSO, and only counts what is intact.
"""

import numpy as np
from numpy.typing import NDArray

from scoring.simulation.faults import Fault
from scoring.simulation.mistakes import Mistake
from scoring.simulation.traffic import NOBODY, Sheet

Flags = NDArray[np.bool_]

TOLERANCE = 10
_FEWEST_RECORDS = 3
_FEWEST_VOTES = 4


class Clues:
    def __init__(self, sheet: Sheet, faults: dict[int, Fault]) -> None:
        self.sheet, self.faults = sheet, faults
        self.mate = np.where(sheet.mate == NOBODY, np.arange(len(sheet.mate)), sheet.mate)
        self.linked: Flags = sheet.kept & (sheet.mate != NOBODY) & sheet.kept[self.mate]
        self.orphan: Flags = sheet.kept & ~sheet.kept[self.mate]
        self.revealed: set[int] = set()  # The faulty logs that can be shown to be so.
        # One fault may only show once another log's is allowed for.
        while True:
            self._trace()
            shown = {index for index in faults.keys() - self.revealed if self._shows(index)}
            if not shown:
                break
            self.revealed |= shown

    def made(self, *mistakes: Mistake) -> Flags:
        return np.isin(self.sheet.mistake, mistakes)

    def faulty(self, kind: str, revealed: bool | None = None) -> Flags:
        """By station. A header that only lacks a prefix or suffix changes no verdict, and is left out."""
        flags = np.zeros(len(self.sheet.stations), bool)
        for index, fault in self.faults.items():
            harmless = fault.header == self.sheet.stations[index].base
            flags[index] = fault.kind == kind and not harmless and revealed in (None, index in self.revealed)
        return flags

    def _trace(self) -> None:
        """Finds the QSOs whose two records can be recognised as one, with the revealed faults corrected."""
        sheet, mate = self.sheet, self.mate
        ahead = np.zeros(len(sheet.stations), np.int64)
        for index in self.revealed:
            ahead[index] = self.faults[index].minutes
        self.minute = sheet.records["minute"] - ahead[sheet.owner]
        self.on_time: Flags = np.abs(self.minute - self.minute[mate]) <= TOLERANCE
        swapped = self.faulty("swapped_serials", False)
        serial = ~self.made(Mistake.SERIAL, Mistake.BLANK_SERIAL) & (sheet.records["sent_serial"] >= 0)
        serial &= ~swapped[sheet.owner] & ~swapped[sheet.partner]
        locator = ~self.made(Mistake.LOCATOR, Mistake.BROKEN_LOCATOR)
        locator &= ~self.faulty("own_locator", False)[sheet.partner]
        edits = sheet.edits + self.faulty("own_call", False)[sheet.partner]
        enough = serial.astype(int) + serial[mate] + locator >= np.where(edits <= 2, 2, 3)
        # Without serials, a like call in the right locator is all that there can be.
        enough |= (
            (sheet.records["sent_serial"] < 0)
            & (sheet.records["received_serial"] < 0)
            & locator
            & (edits <= 2)
        )
        recognised = (edits == 0) | ((edits[mate] == 0) & enough & self.on_time)
        self.traced: Flags = self.linked & recognised & recognised[mate]

    def _shows(self, index: int) -> bool:
        sheet, fault, station = self.sheet, self.faults[index], self.sheet.stations[index]
        if fault.kind == "missing_records":
            return self.lacks_records(index)
        rows = np.flatnonzero(self.traced[sheet.spans[index]]) + sheet.spans[index].start
        own, theirs = sheet.records[rows], sheet.records[self.mate[rows]]
        if fault.kind == "clock":
            showing = np.abs(own["minute"] - theirs["minute"] - fault.minutes) <= TOLERANCE // 2
        elif fault.kind == "own_locator":
            showing = theirs["locator"] == station.locator.encode()
        elif fault.kind == "own_call":
            showing = theirs["call"] == station.call.encode()
        else:
            showing = own["sent_serial"] == theirs["sent_serial"]
            showing &= own["received_serial"] == theirs["received_serial"]
            showing = showing[own["sent_serial"] != own["received_serial"]]
        return bool(showing.sum() >= _FEWEST_RECORDS and 4 * showing.sum() >= 3 * len(showing))

    def lacks_records(self, index: int) -> bool:
        """Whether so many of a log's records are gone, for whatever reason, that it counts as incomplete."""
        sheet, span = self.sheet, self.sheet.spans[index]
        rows = sheet.mate[span][sheet.mate[span] != NOBODY]
        rows = rows[sheet.kept[rows] & (sheet.mistake[rows] != Mistake.CALL)]
        spoilt = np.isin(
            sheet.mistake[rows], (Mistake.SERIAL, Mistake.BLANK_SERIAL, Mistake.TIME, Mistake.DATE)
        )
        showing = np.count_nonzero(self.orphan[rows] & ~spoilt)
        return bool(showing >= _FEWEST_RECORDS and 3 * showing >= len(rows))

    def time_is_vindicated(self, row: int) -> bool:
        """Whether this record's time, and not its mate's, fits between the neighbours in both logs."""
        mate = int(self.mate[row])
        (early, late), (also_early, also_late) = self._window(row), self._window(mate)
        early, late = max(early, also_early), min(late, also_late)
        return bool(early <= self.minute[row] <= late and not early <= self.minute[mate] <= late)

    def _window(self, row: int) -> tuple[int, int]:
        span = self.sheet.spans[int(self.sheet.owner[row])]
        sure = np.flatnonzero(self.traced[span] & self.on_time[span]) + span.start
        before, after = sure[sure < row], sure[sure > row]
        early = self.minute[before[-1]] if len(before) else self.sheet.start
        late = self.minute[after[0]] if len(after) else self.sheet.end
        return int(early) - TOLERANCE // 2, int(late) + TOLERANCE // 2

    def locator_is_known(self) -> Flags:
        """By station: whether enough of the logs that hold it have its locator right."""
        sheet, count = self.sheet, len(self.sheet.stations)
        holding = sheet.kept & ~self.made(Mistake.CALL, Mistake.LOGGED_ITSELF)
        right = holding & ~self.made(Mistake.LOCATOR, Mistake.BROKEN_LOCATOR)
        pair = sheet.owner * count + sheet.partner
        logs, votes = (
            np.bincount(np.unique(pair[rows]) % count, minlength=count) for rows in (holding, right)
        )
        return (votes >= _FEWEST_VOTES) & (5 * votes >= 4 * logs)
