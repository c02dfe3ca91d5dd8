"""Mistakes in single records. A record gets one at most, but both sides of a QSO may have one."""

from enum import IntEnum
from random import Random
from zlib import crc32

import numpy as np

from scoring.calls import base_call
from scoring.log import BLANK
from scoring.simulation.plan import Plan
from scoring.simulation.slips import (
    edits_between,
    slip_in_call,
    slip_in_locator,
    slip_in_serial,
    slip_in_text,
)
from scoring.simulation.traffic import NOBODY, Sheet

_DAY = 24 * 60
_CARELESS = 6


class Mistake(IntEnum):
    NONE = 0
    CALL = 1
    LOCATOR = 2
    SERIAL = 3
    REPORT = 4
    EXCHANGE = 5
    BROKEN_LOCATOR = 6
    BLANK_SERIAL = 7
    BLANK_REPORT = 8
    TIME = 9
    DATE = 10
    FORBIDDEN_MODE = 11
    LOGGED_ITSELF = 12
    UNLOGGED = 13
    DROPPED_AFFIX = 14  # `/P` or `DL/` left out, which is free under IARU rules.
    REPORT_SPELLING = 15  # `59A` for `59`, which is no error.


# The chance for each record.
RATES = {
    Mistake.CALL: 0.007,
    Mistake.LOCATOR: 0.009,
    Mistake.SERIAL: 0.009,
    Mistake.REPORT: 0.002,
    Mistake.EXCHANGE: 0.004,
    Mistake.BROKEN_LOCATOR: 0.001,
    Mistake.BLANK_SERIAL: 0.0005,
    Mistake.BLANK_REPORT: 0.0002,
    Mistake.TIME: 0.002,
    Mistake.DATE: 0.0004,
    Mistake.FORBIDDEN_MODE: 0.0002,
    Mistake.LOGGED_ITSELF: 0.0003,
    Mistake.UNLOGGED: 0.006,
    Mistake.DROPPED_AFFIX: 0.04,
    Mistake.REPORT_SPELLING: 0.002,
}
# A wrong hour, a wrong tens digit, or a QSO typed in later.
_TIME_SLIPS = (-120, -60, -60, -60, -30, -20, 17, 20, 30, 45, 60, 60, 60, 120)


def plant_mistakes(plan: Plan, sheet: Sheet, swapping: set[int], rng: np.random.Generator) -> None:
    """Logs in `swapping` will have their serials swapped, and get no other mistake in them."""
    limits = np.cumsum(list(RATES.values())) * plan.errors
    careless = (
        np.array([crc32(station.base[::-1].encode()) / 2**32 for station in sheet.stations]) < plan.careless
    )
    luck = rng.random(len(sheet.records)) / np.where(careless, _CARELESS, 1)[sheet.owner]
    drawn = np.array([*RATES, Mistake.NONE])[np.searchsorted(limits, luck, "right")]
    planter = _Planter(plan, sheet, Random(int(rng.integers(1 << 62))))
    for row in np.flatnonzero(drawn).tolist():
        mistake = Mistake(drawn[row])
        in_serial = mistake in (Mistake.SERIAL, Mistake.BLANK_SERIAL)
        if sheet.mistake[row] or (in_serial and (sheet.owner[row] in swapping or not plan.serials)):
            continue
        if getattr(planter, mistake.name.lower())(row, sheet.records[row]):
            sheet.mistake[row] = mistake


class _Planter:
    """A method for each mistake, which says whether the record lent itself to it."""

    def __init__(self, plan: Plan, sheet: Sheet, random: Random) -> None:
        self.plan, self.sheet, self.random = plan, sheet, random
        self.index_of = {station.base: index for index, station in enumerate(sheet.stations)}
        self.invented: set[frozenset[str]] = set()

    def call(self, row: int, record: np.void) -> bool:
        sheet, random = self.sheet, self.random
        me, worked = int(sheet.owner[row]), sheet.stations[sheet.partner[row]]
        chance = random.random()
        slip = random.choice(sheet.stations).base if chance < 0.08 else slip_in_call(worked.base, random)
        if chance > 0.85:
            slip = slip_in_call(slip, random)
        # The slip may be a real station, but not one with which this log has a QSO.
        pair = frozenset((sheet.stations[me].base, slip))
        if (
            len(pair) == 1
            or pair in self.invented
            or self.index_of.get(slip) in sheet.partner[sheet.spans[me]]
        ):
            return False
        self.invented.add(pair)
        record["call"] = worked.call.replace(worked.base, slip)
        sheet.edits[row] = edits_between(worked.base, slip)
        return True

    def locator(self, row: int, record: np.void) -> bool:
        record["locator"] = slip_in_locator(record["locator"].decode(), self.random)
        return True

    def serial(self, row: int, record: np.void) -> bool:
        record["received_serial"] = slip_in_serial(int(record["received_serial"]), self.random)
        return True

    def report(self, row: int, record: np.void) -> bool:
        if possible := bool(record["received_report"].isdigit()):
            record["received_report"] = slip_in_text(record["received_report"].decode(), self.random)
        return possible

    def exchange(self, row: int, record: np.void) -> bool:
        if sent := self.sheet.stations[self.sheet.partner[row]].exchange:
            record["exchange"] = slip_in_text(sent, self.random)
        return bool(sent)

    def broken_locator(self, row: int, record: np.void) -> bool:
        locator = record["locator"]
        cut_short = [locator[:4], locator[:5]] if len(locator) >= 6 and self.sheet.band != "50 MHz" else []
        record["locator"] = self.random.choice([b"", locator[1:], *cut_short])
        return True

    def blank_serial(self, row: int, record: np.void) -> bool:
        record["received_serial"] = BLANK
        return True

    def blank_report(self, row: int, record: np.void) -> bool:
        record["received_report"] = b""
        return True

    def time(self, row: int, record: np.void) -> bool:
        record["minute"] += self.random.choice(_TIME_SLIPS)
        return True

    def date(self, row: int, record: np.void) -> bool:
        record["minute"] += self.random.choice((-_DAY, _DAY))
        return True

    def forbidden_mode(self, row: int, record: np.void) -> bool:
        mate = self.sheet.mate[row]
        if self.plan.forbidden_mode is None or (mate != NOBODY and self.sheet.mistake[mate]):
            return False
        record["mode"] = self.plan.forbidden_mode
        if mate != NOBODY:
            self.sheet.records["mode"][mate] = self.plan.forbidden_mode
            self.sheet.mistake[mate] = Mistake.FORBIDDEN_MODE
        return True

    def logged_itself(self, row: int, record: np.void) -> bool:
        if possible := bool(self.sheet.mate[row] == NOBODY):
            me = self.sheet.stations[self.sheet.owner[row]]
            record["call"], record["locator"] = me.call, me.locator
        return possible

    def unlogged(self, row: int, record: np.void) -> bool:
        mate = self.sheet.mate[row]
        if possible := bool(mate != NOBODY and self.sheet.kept[mate]):
            self.sheet.kept[row] = False
        return possible

    def dropped_affix(self, row: int, record: np.void) -> bool:
        if possible := b"/" in record["call"]:
            record["call"] = base_call(record["call"].decode())
        return possible

    def report_spelling(self, row: int, record: np.void) -> bool:
        report = record["received_report"]
        if possible := bool(report.isdigit()):
            record["received_report"] = report[:2] + self.random.choice((b"", b"9", b"A"))
        return possible
