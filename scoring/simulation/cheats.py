"""Entrants who try to win by a trick. Each section's runner-up cheats just enough to pass its leader.

They are careful: invented calls fit their locators, and invented serials fit what others received.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, islice, pairwise
from random import Random

import numpy as np

from scoring.locators import centre, locator_at
from scoring.log import to_minute
from scoring.simulation.drafts import COUNTING, Draft, Line, answer_to, log_under
from scoring.simulation.geography import REGIONS, call_in, locator_in
from scoring.simulation.plan import Plan
from scoring.simulation.stations import Station

TRICKS = (
    *("far_uniques", "near_uniques", "impossible_locator", "stretched_locators", "heard_stations"),
    *("puppets", "puppet_ring", "guesses", "spite"),
)
_SMALL = ("stretched_locators", "guesses", "spite")  # These win only a close race.
_MOST_LINES = 60
_LEAD = 1.01


def plant_cheats(plan: Plan, drafts: list[Draft], random: Random) -> None:
    """Logs of invented stations are added to `drafts`."""
    if plan.cheat not in TRICKS:
        raise ValueError(f"The simulator has no trick {plan.cheat!r}. Allowed: {', '.join(TRICKS)}.")
    sections = defaultdict(list)
    for draft in drafts:
        if draft.station.section and not draft.six_hours and "CHECK" not in draft.log.section:
            sections[draft.log.band, draft.station.section].append(draft)
    taken = {station.base for draft in drafts for station in (draft.station, *draft.worked)}
    for rivals in sections.values():
        if len(rivals) > 1:
            leader, second = _race(rivals, close=plan.cheat in _SMALL or random.random() < 0.5)
            wanted = _score(leader) * _LEAD - _score(second)
            trick: Callable[[], Iterator[int]] = getattr(
                _Cheat(plan, drafts, second, leader, taken, random), plan.cheat
            )
            for gain in islice(trick(), _MOST_LINES):
                second.truth = replace(second.truth, cheat=plan.cheat)
                if (wanted := wanted - gain) < 0:
                    break


def _race(rivals: list[Draft], *, close: bool) -> tuple[Draft, Draft]:
    """The first two. For a `close` race, those above the closest pair of the first ten send check logs."""
    first = sorted(rivals, key=_score, reverse=True)[:10]
    gaps = [_score(one) - _score(other) for one, other in pairwise(first)]
    at = gaps.index(min(gaps)) if close else 0
    for draft in first[:at]:
        draft.log = replace(draft.log, section="CHECKLOG")
    return first[at], first[at + 1]


def _counts(line: Line) -> bool:
    """Errors that cannot be revealed count too."""
    return line.expected.verdict in COUNTING or not line.expected.revealable


def _score(draft: Draft) -> int:
    return sum(int(line.record["claimed_points"]) for line in draft.lines if _counts(line))


class _Cheat:
    """A method for each trick. It yields the points that each further step gains."""

    def __init__(
        self, plan: Plan, drafts: list[Draft], me: Draft, rival: Draft, taken: set[str], random: Random
    ) -> None:
        self.plan, self.drafts, self.me, self.rival = plan, drafts, me, rival
        self.taken, self.random = taken, random
        self.longest = int(np.percentile(me.log.records["claimed_points"], 98))
        self.usual = int(np.median(me.log.records["claimed_points"]))

    def far_uniques(self) -> Iterator[int]:
        return (self._claim(station)[1] for station in self._invented(self.longest, 2 * self.longest))

    def near_uniques(self) -> Iterator[int]:
        return (self._claim(station)[1] for station in self._invented(self.usual // 2, self.longest))

    def impossible_locator(self) -> Iterator[int]:
        for station in self._invented(0, self.longest):
            yield self._claim(replace(station, locator=self._farther(station.locator, 8)))[1]

    def stretched_locators(self) -> Iterator[int]:
        """Stations that sent no log, and that too few worked to outvote it, are put half as far again."""
        holders = Counter(station for draft in self.drafts for station in draft.worked)
        for line, station in zip(self.me.lines, self.me.worked, strict=True):
            if line.sound and station.section is None and holders[station] <= 4:
                before, there = int(line.record["claimed_points"]), line.record["locator"].decode()
                there = self._farther(there, 1.5)
                line.record["locator"], line.record["claimed_points"] = there, self.me.km_to(there)
                line.expect("cheat", "wrong_locator", revealable=False)
                yield self.me.km_to(there) - before

    def heard_stations(self) -> Iterator[int]:
        """Real stations that sent no log, as heard on the band, with the serial that they had reached."""
        heard: dict[Station, list[Line]] = defaultdict(list)
        for draft in self.drafts:
            for line, station in zip(draft.lines, draft.worked, strict=True):
                if station.section is None and line.sound and draft.log.band == self.me.log.band:
                    heard[station].append(line)
        within = [one for one in heard if self.me.km_to(one.locator) <= self.longest]
        for station in sorted(within, key=lambda one: -self.me.km_to(one.locator)):
            if station not in self.me.worked:
                line, km = self._claim(station)
                before = (
                    one.record for one in heard[station] if one.record["minute"] <= line.record["minute"]
                )
                if self.plan.serials:
                    line.record["received_serial"] = (
                        max((one["received_serial"] for one in before), default=0) + 1
                    )
                yield km

    def puppets(self) -> Iterator[int]:
        """Each invented station sends a check log with that one QSO."""
        return (km for _, km in self._with_logs())

    def puppet_ring(self) -> Iterator[int]:
        """The invented stations also work each other, so that none of them is in one log only."""
        ring: list[Draft] = []
        for puppet, km in self._with_logs():
            for one, other in combinations([*ring[-3:], puppet], 2):
                if other is puppet:
                    line = self._claim(other.station, one)[0]
                    line.record["received_serial"] = len(other.worked) + 1 if self.plan.serials else -1
                    other.append(answer_to(line), one.station, "cheat")
            ring.append(puppet)
            yield km

    def guesses(self) -> Iterator[int]:
        """A QSO whose serial or locator was not copied is logged again, with a guess that is right."""
        for line in self.me.lines:
            mate = line.mate
            if mate and line.expected.verdict in ("wrong_serial", "wrong_locator"):
                again = self.me.append(answer_to(mate), self.me.worked[line.place], "cheat")
                again.record["minute"] = line.record["minute"]
                line.expect("cheat", revealable=False)
                mate.expect("partner_cheat", revealable=False)
                yield self.me.km_to(mate.draft.log.locator)

    def spite(self) -> Iterator[int]:
        """The QSO with the leader stays, with a report that the leader was never sent."""
        for line in self.me.lines:
            if line.mate and line.mate.draft is self.rival and line.sound:
                line.record["sent_report"] = b"41"
                line.expect("cheat")
                line.mate.expect("partner_cheat", revealable=False)
                yield int(line.mate.record["claimed_points"])

    def _with_logs(self) -> Iterator[tuple[Draft, int]]:
        for station in self._invented(self.usual, self.longest):
            line, km = self._claim(station)
            line.record["received_serial"] = 1 if self.plan.serials else -1
            self.drafts.append(puppet := log_under(station, self.me.log, "CHECKLOG"))
            puppet.append(answer_to(line), self.me.station, "cheat")
            yield puppet, km

    def _invented(self, nearest: int, farthest: int) -> Iterator[Station]:
        for country in self.random.choices(list(REGIONS), k=5000):
            locator = locator_in(country, self.random)[: self.plan.locator_length]
            if nearest <= self.me.km_to(locator) <= farthest:
                call = call_in(country, self.taken, self.random)
                yield Station(call, call, country, locator, self.me.station.exchange, None, 0, 1)

    def _farther(self, locator: str, factor: float) -> str:
        here, there = np.array(centre(self.me.log.locator)), np.array(centre(locator))
        north, east = here + (there - here) * factor
        return locator_at(float(np.clip(north, -80, 80)), east, len(locator))

    def _claim(self, station: Station, by: Draft | None = None) -> tuple[Line, int]:
        """After the log's last QSO, with the next serial."""
        draft = by or self.me
        record = draft.log.records[-1:].copy()
        record["minute"] = np.clip(
            record["minute"] + 1, to_minute(self.plan.start), to_minute(self.plan.end) - 1
        )
        record["call"], record["locator"], record["exchange"] = (
            station.call,
            station.locator,
            station.exchange,
        )
        record["mode"], record["received_report"], record["marked_dupe"] = self.plan.modes[0], b"59", False
        record["claimed_points"] = km = draft.km_to(station.locator)
        if self.plan.serials:
            record["sent_serial"] += 1
            record["received_serial"] = self.random.randint(1, 30)
        return draft.append(record, station, "cheat"), km
