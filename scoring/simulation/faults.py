"""Logs that are wrong as a whole. A log gets one fault at most, whatever its size."""

from dataclasses import dataclass
from random import Random

from scoring.simulation.plan import Plan
from scoring.simulation.slips import slip_in_call, slip_in_locator
from scoring.simulation.traffic import Sheet

KINDS = ("clock", "own_locator", "own_call", "swapped_serials", "missing_records")
_SHARE_OF_LOGS = 0.02
_LOGS_FOR_ONE_OF_EACH = 40
# Local time, summer time, a clock that was never set, and a wrong day.
_CLOCK_OFFSETS = (60, 120, 120, 120, 180, -60, -120, 18, -25, 1440, -1440)


@dataclass(frozen=True, slots=True)
class Fault:
    kind: str
    minutes: int = 0  # How far the clock is ahead.
    header: str = ""  # The wrong locator or call.


def choose_faults(plan: Plan, sheet: Sheet, random: Random) -> dict[int, Fault]:
    """By station."""
    kinds = [kind for kind in KINDS if plan.serials or kind not in ("swapped_serials", "missing_records")]
    logs = len(sheet.spans)
    count = max(logs * _SHARE_OF_LOGS, min(logs / _LOGS_FOR_ONE_OF_EACH, 1) * len(kinds)) * plan.errors
    taken = {station.base for station in sheet.stations}
    faults = {}
    for number, index in enumerate(random.sample(list(sheet.spans), min(int(count), logs))):
        kind, station, header = kinds[number % len(kinds)], sheet.stations[index], ""
        if kind == "own_locator":
            header = slip_in_locator(station.locator, random)
        elif kind == "own_call" and station.call != station.base:
            header = station.base
        elif kind == "own_call":
            while (header := slip_in_call(station.base, random)) in taken:
                pass
            taken.add(header)
        faults[index] = Fault(kind, random.choice(_CLOCK_OFFSETS) if kind == "clock" else 0, header)
    return faults


def plant_faults(sheet: Sheet, faults: dict[int, Fault], random: Random) -> None:
    """Spoils the records; a wrong header is written with the log."""
    for index, fault in faults.items():
        span = sheet.spans[index]
        records = sheet.records[span]
        records["minute"] += fault.minutes
        if fault.kind == "swapped_serials":
            sent = records["sent_serial"].copy()
            records["sent_serial"], records["received_serial"] = records["received_serial"], sent
        elif fault.kind == "missing_records":
            # The end of the log is lost, or a stretch of it.
            lost = int(len(records) * random.uniform(0.4, 0.75))
            first = random.choice((len(records) - lost, random.randint(0, len(records) - lost)))
            sheet.kept[span][first : first + lost] = False
