"""Who works whom on one band, and the flawless records that result."""

from dataclasses import dataclass, field
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from scoring.locators import KM_PER_DEGREE, centres
from scoring.log import BLANK, RECORD, Mode, Records, to_minute
from scoring.simulation.plan import Plan
from scoring.simulation.stations import Station

Numbers = NDArray[np.int64]
Reals = NDArray[np.float64]

NOBODY = -1
# The distance over which the chance of a QSO falls to 1/e, for the median station.
_REACH_KM = {"50 MHz": 260, "70 MHz": 160, "145 MHz": 125, "435 MHz": 100, "1.3 GHz": 80, "2.4 GHz": 65}
_MICROWAVE_REACH_KM = 45
# Each station chooses among a sample of the others, which keeps a large contest from taking quadratic time.
_SAMPLE = 4000
_REPEATS = 0.004
_OUTSIDE_PERIOD = 0.0006
_QUIET_HOURS = range(0, 5)
# Contests with FM channels restrict changes of mode, so people begin on FM and change once.
_FM_SHARE = 0.4


@dataclass(slots=True)
class Sheet:
    """The records of all entrants on a band, log by log in order of time, and the facts behind them."""

    band: str
    stations: list[Station]
    start: int
    end: int
    records: Records
    owner: Numbers  # Index of the station.
    partner: Numbers  # The station really worked.
    mate: Numbers  # The partner's record of this QSO; NOBODY if the partner sends no log.
    kept: NDArray[np.bool_]  # False for a record that is missing from its log.
    mistake: NDArray[np.uint8]  # Mistake
    edits: NDArray[np.uint8]  # How far a miscopied call is from the right one.
    spans: dict[int, slice] = field(default_factory=dict)  # Each entrant's records.

    def column(self, name: str, kind: Any = "S16") -> NDArray[Any]:
        return np.array([getattr(station, name) for station in self.stations], kind)


def work_band(plan: Plan, band: str, stations: list[Station], rng: np.random.Generator) -> Sheet:
    """`stations` are those on this band, entrants first and the busiest of them in front."""
    start, end = to_minute(plan.start), to_minute(plan.end)
    size = np.array([station.size for station in stations]) * rng.uniform(0.9, 1.1, len(stations))
    clock, effort = _daily_rhythm(start, end)
    first, last = _sessions(stations, size, clock, effort, rng)
    modes = np.array([_modes(plan, station) for station in stations])
    if band in plan.channels and Mode.FM in plan.modes:
        fm = 1 << plan.modes.index(Mode.FM)
        first = np.select([modes == fm, modes & fm == 0], [0, _FM_SHARE], first)
        last = np.select([modes == fm, modes & fm == 0], [_FM_SHARE, 1], last)
    wanted = np.maximum(np.rint(size * plan.median_qsos * 0.7 ** plan.bands.index(band)), 1)
    one, other = _partners(stations, band, wanted, first, last, modes, rng)

    again = rng.random(len(one)) < _REPEATS * plan.errors
    one, other = np.append(one, one[again]), np.append(other, other[again])
    moment = rng.uniform(np.maximum(first[one], first[other]), np.minimum(last[one], last[other]))
    time = np.interp(moment, effort, clock)
    stray = rng.random(len(one)) < _OUTSIDE_PERIOD * plan.errors
    stray &= (first[one] == 0) | (last[one] == 1)
    beyond = rng.uniform(3, 9, len(one))
    time = np.where(stray, np.where(last[one] == 1, end + beyond, start - beyond), time)
    mode = _choose_modes(plan, band, modes[one] & modes[other], moment, rng)
    return _write_up(plan, band, stations, np.append(one, other), np.tile(time, 2), np.tile(mode, 2), rng)


def _daily_rhythm(start: int, end: int) -> tuple[Reals, Reals]:
    """Minutes, and the share of the contest's activity that has passed by each."""
    clock = np.linspace(start, end, 289)
    effort = np.append(0, np.cumsum(np.where(np.isin(clock[:-1] // 60 % 24, _QUIET_HOURS), 0.15, 1)))
    return clock, effort / effort[-1]


def _sessions(
    stations: list[Station], size: Reals, clock: Reals, effort: Reals, rng: np.random.Generator
) -> tuple[Reals, Reals]:
    """When each station comes on the air and leaves it, as shares of the contest's activity."""
    # In a small contest everybody stays longer, or they would miss each other.
    shortest = np.clip(8 / sum(station.section is not None for station in stations), 0.08, 1)
    length = np.clip(0.4 * np.sqrt(size) * rng.uniform(0.6, 1.6, len(size)), shortest, 1)
    first = np.clip(rng.uniform(-0.15, 1.15 - length), 0, 1 - length)
    last = np.minimum(first + length + 1e-9, 1)
    six_hours = np.array([bool(station.section and station.section.six_hours) for station in stations])
    # Their hours are the same on every band, and a few run over.
    habit = np.array([crc32(station.base.encode()) / 2**32 for station in stations])
    first = np.where(six_hours, 0.7 * habit * (1 - shortest), first)
    limit = np.interp(first, effort, clock) + rng.uniform(300, 385, len(size))
    return first, np.where(six_hours, np.interp(limit, clock, effort), last)


def _modes(plan: Plan, station: Station) -> int:
    """A bit for each of the plan's modes that the station may use."""
    own = station.section.modes if station.section else ()
    return sum(1 << bit for bit, mode in enumerate(plan.modes) if mode in own) or (1 << len(plan.modes)) - 1


def _partners(
    stations: list[Station],
    band: str,
    wanted: Reals,
    first: Reals,
    last: Reals,
    modes: Numbers,
    rng: np.random.Generator,
) -> tuple[Numbers, Numbers]:
    """Each entrant in turn fills its log from the stations after it, preferring near and busy ones."""
    count, entrants = len(stations), sum(station.section is not None for station in stations)
    north, east = np.radians(centres(np.array([station.locator for station in stations], "S10")))
    position = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    position *= np.degrees(KM_PER_DEGREE)
    reach = _REACH_KM.get(band, _MICROWAVE_REACH_KM) * np.array([station.size for station in stations]) ** 0.2
    # Twice round in a shuffled order, so that any sample is one slice.
    ring = np.tile(rng.permutation(count), 2)
    x, y, z, ring_first, ring_last = np.vstack([position, first, last])[:, ring].astype(np.float32)
    ring_modes = modes[ring]
    appetite = wanted.copy()
    # Where those who send no log are very many to each entrant, they must not crowd the entrants out.
    appetite[entrants:] *= min(3 * entrants / max(count - entrants, 1), 1) ** 2
    chosen = []
    for me in range(entrants):
        need, appetite[me] = int(appetite[me]), 0
        offset = int(rng.integers(count))
        near = slice(offset, offset + min(count, max(_SAMPLE, 8 * need)))
        mine = position[:, me].astype(np.float32)
        km = np.sqrt((x[near] - mine[0]) ** 2 + (y[near] - mine[1]) ** 2 + (z[near] - mine[2]) ** 2)
        overlap = np.minimum(ring_last[near], float(last[me])) - np.maximum(
            ring_first[near], float(first[me])
        )
        weight = appetite[ring[near]] * overlap
        free = np.flatnonzero((weight > 0) & (overlap > 0.005) & (ring_modes[near] & modes[me] > 0))
        # Weighted sampling without replacement: the earliest of exponential waiting times.
        wait = np.log(rng.standard_exponential(len(free)) / weight[free]) + km[free] / reach[me]
        # An outlying station has a short log, not one full of impossible paths.
        need = min(need, max(int(np.count_nonzero(km[free] < 6 * reach[me])) * 3 // 4, 2), len(free))
        worked = np.sort(ring[near][free[np.argpartition(wait, need - 1)[:need]]]) if need else ring[:0]
        appetite[worked[worked < entrants]] -= 1
        chosen.append(worked)
    return np.repeat(np.arange(entrants), [len(worked) for worked in chosen]), np.concatenate(
        [ring[:0], *chosen]
    )


def _choose_modes(plan: Plan, band: str, shared: Numbers, moment: Reals, rng: np.random.Generator) -> Numbers:
    liking = 0.14 ** np.arange(len(plan.modes)) / rng.standard_exponential((len(shared), len(plan.modes)))
    if band in plan.channels and Mode.FM in plan.modes:
        liking[:, plan.modes.index(Mode.FM)] = np.where(moment < _FM_SHARE, np.inf, 1e-12)
    usable = shared[:, None] >> np.arange(len(plan.modes)) & 1
    return np.asarray(np.take(plan.modes, np.argmax(np.where(usable, liking, 0), axis=1)), np.int64)


def _write_up(
    plan: Plan,
    band: str,
    stations: list[Station],
    side: Numbers,
    time: Reals,
    mode: Numbers,
    rng: np.random.Generator,
) -> Sheet:
    """Each QSO comes twice, half the arrays apart: once for each side."""
    start, end, count = to_minute(plan.start), to_minute(plan.end), len(side)
    order = np.lexsort((time, side))
    opposite = np.argsort(order)[(order + count // 2) % max(count, 1)]
    side, time, mode = side[order], time[order], mode[order]
    entrant = np.array([station.section is not None for station in stations])
    rank = np.arange(count) - np.searchsorted(side, side)
    # Those who send no log also work each other, which leaves gaps in the serials that entrants receive.
    steps = np.cumsum(np.where(entrant[side], 1, rng.geometric(0.6, count)))
    serial = steps - np.append(0, steps)[np.arange(count) - rank]
    report = _reports(mode, rng)

    logged = int(np.count_nonzero(entrant[side]))
    owner, mate, time = side[:logged], opposite[:logged], time[:logged]
    sheet = Sheet(
        band,
        stations,
        start,
        end,
        np.zeros(logged, RECORD),
        owner,
        side[mate],
        np.where(mate < logged, mate, NOBODY),
        np.ones(logged, bool),
        np.zeros(logged, np.uint8),
        np.zeros(logged, np.uint8),
    )
    edges = np.searchsorted(owner, np.arange(np.count_nonzero(entrant) + 1)).tolist()
    sheet.spans = {index: slice(edges[index], edges[index + 1]) for index in range(len(edges) - 1)}
    records = sheet.records
    minute = np.floor(time + np.clip(rng.normal(0, 0.7, len(stations)), -2, 2)[owner])
    records["minute"] = np.where((start <= time) & (time < end), np.clip(minute, start, end - 1), minute)
    records["call"] = sheet.column("call")[sheet.partner]
    records["locator"] = sheet.column("locator")[sheet.partner]
    records["exchange"] = sheet.column("exchange")[sheet.partner]
    records["mode"] = mode[:logged]
    records["sent_report"], records["received_report"] = report[:logged], report[mate]
    records["sent_serial"] = serial[:logged] if plan.serials else BLANK
    records["received_serial"] = serial[mate] if plan.serials else BLANK
    if channels := plan.channels.get(band):
        channel = np.tile(rng.choice(np.array(channels, "S8"), count // 2), 2)[order][:logged]
        records["exchange"] = np.where(records["mode"] == Mode.FM, channel, records["exchange"])
    return sheet


def _reports(mode: Numbers, rng: np.random.Generator) -> NDArray[np.bytes_]:
    usual = np.array(["59", "57", "55", "58", "56", "53", "52", "51"], "S4")
    report = rng.choice(usual, len(mode), p=[0.78, 0.06, 0.06, 0.03, 0.02, 0.02, 0.02, 0.01])
    report = np.where(mode == Mode.CW, np.char.add(report, b"9"), report)
    decibels = np.array([f"{level:+03}" for level in range(-20, 6)], "S4")
    report = np.where(mode == Mode.MGM, rng.choice(decibels, len(mode)), report)
    return np.where(mode == Mode.ATV, rng.choice(np.array(["P3", "P4", "P5"], "S4"), len(mode)), report)
