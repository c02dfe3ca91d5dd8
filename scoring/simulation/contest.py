"""A whole simulated contest, in memory."""

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from scoring.calls import base_call
from scoring.locators import centres, is_locator, path
from scoring.log import Log
from scoring.simulation.cheats import plant_cheats
from scoring.simulation.clues import Clues
from scoring.simulation.drafts import Draft, drafts_of
from scoring.simulation.faults import Fault, choose_faults, plant_faults
from scoring.simulation.mistakes import Mistake, plant_mistakes
from scoring.simulation.more_faults import plant_more_faults
from scoring.simulation.plan import IARU_145, Plan
from scoring.simulation.stations import Station, populate
from scoring.simulation.traffic import Sheet, work_band
from scoring.simulation.truth import LogTruth, truth_of

_POWERS = (5, 10, 25, 50, 50, 100, 100, 100, 300, 500, 750, 1000)
_ANTENNAS = ("Vertical", "HB9CV", "7 el Yagi", "9 el Yagi", "13 el Yagi", "2 x 11 el Yagi", "4 x 16 el Yagi")


@dataclass(frozen=True, slots=True, eq=False)
class Contest:
    plan: Plan
    seed: int
    logs: tuple[Log, ...]  # A record's `line` is its place in the log, from 1.
    truth: dict[str, LogTruth]  # By `Log.file`. It holds under the IARU's checking rules.


def simulate_contest(
    plan: Plan = IARU_145, *, entrants: int = 2000, seed: int = 1, round_number: int = 0
) -> Contest:
    """The same arguments give the same contest. Another round has the same stations make other QSOs."""
    if entrants < 1:
        raise ValueError("A simulated contest needs at least one entrant.")
    everybody = populate(plan, entrants, Random(f"stations {seed}"))
    random = Random(f"round {round_number} of {seed}")
    rng = np.random.default_rng(random.getrandbits(128))
    present = [station for station in everybody if random.random() < plan.turnout]
    logs: list[Log] = []
    truth: dict[str, LogTruth] = {}
    drafts: list[Draft] = []
    for number, band in enumerate(plan.bands):
        active = [_on_band(plan, station, band) for station in present if station.bands > number]
        active.sort(key=lambda station: station.section is None)
        if not any(station.section for station in active):
            continue
        sheet = work_band(plan, band, active, rng)
        faults = choose_faults(plan, sheet, random)
        plant_mistakes(
            plan, sheet, {at for at, fault in faults.items() if fault.kind == "swapped_serials"}, rng
        )
        plant_faults(sheet, faults, random)
        for index in _emptied(sheet):
            sheet.kept[sheet.spans[index]], sheet.mistake[sheet.spans[index]] = True, Mistake.NONE
        truths = truth_of(sheet, Clues(sheet, faults))
        _claim_points(sheet, faults)
        written = {index: _log(sheet, index, faults.get(index), random) for index in sheet.spans}
        written = {index: log for index, log in written.items() if len(log.records)}
        if plan.more_faults or plan.cheat:
            drafts += drafts_of(sheet, written, truths)
        else:
            logs += written.values()
            truth |= {log.file: truths[index] for index, log in written.items()}
    if plan.more_faults:
        plant_more_faults(plan, drafts, random)
    if plan.cheat:
        plant_cheats(plan, drafts, random)
    for log, planted in map(Draft.finished, drafts):
        logs.append(log)
        truth[log.file] = planted
    return Contest(plan, seed, tuple(sorted(logs, key=lambda log: log.file)), truth)


def _on_band(plan: Plan, station: Station, band: str) -> Station:
    """An entrant whose section lacks the band enters the most similar one that has it, or sends no log."""
    own = station.section
    if own is None or not own.bands or band in own.bands:
        return station
    offered = [section for section in plan.sections if not section.bands or band in section.bands]
    offered.sort(key=lambda other: (other.multi_operator != own.multi_operator, -other.share))
    return replace(station, section=offered[0] if offered else None)


def _emptied(sheet: Sheet) -> list[int]:
    """Entrants who would be left with nothing to send."""
    return [index for index, span in sheet.spans.items() if not sheet.kept[span].any()]


def _claim_points(sheet: Sheet, faults: dict[int, Fault]) -> None:
    own, records = sheet.column("locator"), sheet.records
    for index, fault in faults.items():
        if fault.kind == "own_locator":
            own[index] = fault.header
    worked, where = np.unique(records["locator"], return_inverse=True)
    usable = np.array([is_locator(locator.decode()) for locator in worked], bool)
    (north, east), (to_north, to_east) = centres(own), centres(np.where(usable, worked, b"JJ00"))
    km, _ = path(north[sheet.owner], east[sheet.owner], to_north[where], to_east[where])
    records["claimed_points"] = np.where(usable[where] & ~records["marked_dupe"], km + 1, 0)


def _log(sheet: Sheet, index: int, fault: Fault | None, random: Random) -> Log:
    station, span = sheet.stations[index], sheet.spans[index]
    assert station.section is not None
    records = sheet.records[span][sheet.kept[span]]
    records["line"] = np.arange(len(records)) + 1
    call = fault.header if fault and fault.kind == "own_call" else station.call
    operators = (base_call(call),) if station.operators == (station.base,) else station.operators
    strength = min(max(0.45 + 0.17 * float(np.log(station.size)), 0), 0.999)
    antenna = _ANTENNAS[int(strength * len(_ANTENNAS))]
    return Log(
        file=f"{call.replace('/', '-')}_{sheet.band.replace(' ', '')}.edi",
        call=call,
        locator=fault.header if fault and fault.kind == "own_locator" else station.locator,
        band=sheet.band,
        section=random.choice(station.section.spellings),
        exchange=station.exchange,
        operators=operators,
        club=station.club,
        power=float(min(_POWERS[int(strength * len(_POWERS))], station.section.max_power or _POWERS[-1])),
        antenna=antenna.split(" x ")[-1] if station.section.max_power else antenna,
        antenna_height=f"{random.randint(3, 20)};{random.randint(2, 150) * 10}",
        claimed_score=int(records["claimed_points"].sum()),
        records=records,
    )
