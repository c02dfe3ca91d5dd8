"""Faults beyond the five of `faults`: in other fields, in a stretch of a log, and across bands.

Each goes into a log that has no other. It is revealable if enough sound QSOs show it: fewer where the
partners agree on a correction than where they only disagree with the log.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle
from random import Random

from scoring.log import to_minute
from scoring.simulation.clues import TOLERANCE
from scoring.simulation.drafts import COUNTING, Draft, Line, answer_to, log_under
from scoring.simulation.plan import Plan
from scoring.simulation.slips import slip_in_locator, slip_in_text
from scoring.simulation.stations import Station

_ALIKE, _UNLIKE = 3, 5  # Sound QSOs that reveal a fault.
_SHORTEST_LOG = 6
# What a record's own log shows, whatever the partner's does.
_OWN = ("outside_period", "incomplete", "not_allowed", "outside_six_hours")


def plant_more_faults(plan: Plan, drafts: list[Draft], random: Random) -> None:
    """The varieties take turns. Forged logs are added to `drafts`."""
    planter = _Planter(plan, drafts, random)
    free = [
        draft
        for draft in drafts
        if not (draft.truth.fault or draft.six_hours) and len(draft.worked) >= _SHORTEST_LOG
    ]
    victims = random.sample(free, min(round(len(drafts) * plan.more_faults), len(free)))
    varieties = list(planter.varieties())
    random.shuffle(varieties)
    planter.spoilt = {*victims, *(draft for draft in drafts if draft.truth.fault)}
    for draft, plant in zip(victims, cycle(varieties)):
        planter.variety = plant.__name__
        plant(draft)


class _Planter:
    def __init__(self, plan: Plan, drafts: list[Draft], random: Random) -> None:
        self.plan, self.drafts, self.random = plan, drafts, random
        self.variety = ""
        self.spoilt: set[Draft] = set()
        self.logs_of: dict[str, list[Draft]] = defaultdict(list)
        self.naming: dict[tuple[str, str], list[Line]] = defaultdict(list)
        for draft in drafts:
            self.logs_of[draft.station.base].append(draft)
            for line, station in zip(draft.lines, draft.worked, strict=True):
                self.naming[draft.log.band, station.base].append(line)

    def varieties(self) -> Iterator[Callable[[Draft], None]]:
        yield from (self.clock_step, self.clock_drift, self.moved, self.old_locator, self.one_report)
        yield from (self.lost_stretch, self.forged)
        if self.plan.serials:
            yield from (self.serials_offset, self.serials_step, self.renumbered, self.serials_stuck)
        if self.plan.exchange != "none":
            yield self.other_exchange
        if len(self.plan.bands) > 1:
            yield from (self.other_band, self.misfiled)

    def clock_step(self, draft: Draft) -> None:
        step = self.random.choice((60, 60, -60, 120, 25, -1440))
        self._shift(draft, [(line, step) for line in self._stretch(draft)], _ALIKE)

    def clock_drift(self, draft: Draft) -> None:
        minutes = draft.log.records["minute"].clip(to_minute(self.plan.start), to_minute(self.plan.end))
        share = (minutes - minutes[0]) / max(minutes[-1] - minutes[0], 1)
        drift = (share.clip(0, 1) * self.random.choice((25, 40, -30))).astype(int).tolist()
        self._shift(draft, list(zip(draft.lines, drift, strict=True)), _UNLIKE)

    def _shift(self, draft: Draft, shifts: list[tuple[Line, int]], needed: int) -> None:
        # Clocks are a little off anyway, so a shift near the tolerance may fall either way.
        plain = [line for line, shift in shifts if abs(shift) > TOLERANCE + 4]
        lines = [line for line, _ in shifts]
        shown = self._fault(draft, "clock", lines, plain, needed, unsure=("wrong_time", "wrong_call"))
        for line, shift in shifts:
            verdict = line.expected.verdict
            line.record["minute"] += shift
            if not to_minute(self.plan.start) <= line.record["minute"] < to_minute(self.plan.end):
                line.expect("", "outside_period")
            elif verdict == "outside_period":
                line.expect("", revealable=False)
            elif abs(shift) > TOLERANCE - 4 and verdict not in (*_OWN, "wrong_call", "not_in_log"):
                seen = shown and line.mate is not None and abs(shift) > TOLERANCE + 4
                line.expect("", "wrong_time", revealable=seen)

    def serials_offset(self, draft: Draft) -> None:
        self._add_to_serials(draft, draft.lines, self.random.choice((1, 18, 100, 240)))

    def serials_step(self, draft: Draft) -> None:
        self._add_to_serials(draft, self._stretch(draft), self.random.choice((1, 2, 10, 100)))

    def renumbered(self, draft: Draft) -> None:
        gone, *rest = draft.lines[self.random.randrange(len(draft.worked) * 2 // 3) :]
        self._add_to_serials(draft, rest, -1)
        self._drop([gone], shown=False)

    def _add_to_serials(self, draft: Draft, lines: list[Line], step: int) -> None:
        self._fault(draft, "sent_serials", lines, lines, _ALIKE)
        for line in lines:
            line.record["sent_serial"] += step

    def serials_stuck(self, draft: Draft) -> None:
        lines = self.random.choice((draft.lines, self._stretch(draft)))
        self._fault(draft, "sent_serials", lines, lines[1:], _UNLIKE, unsure=("wrong_serial", "wrong_call"))
        for line in lines:
            line.record["sent_serial"] = lines[0].record["sent_serial"]

    def one_report(self, draft: Draft) -> None:
        lines, report = self.random.choice((draft.lines, self._stretch(draft))), b"55"
        differing = [line for line in lines if not line.record["sent_report"].startswith(report)]
        self._fault(draft, "sent_reports", lines, differing, _UNLIKE, unsure=("wrong_report",))
        for line in lines:
            line.record["sent_report"] = report

    def other_exchange(self, draft: Draft) -> None:
        others = sorted({other.log.exchange for other in self.drafts} - {"", draft.log.exchange})
        if draft.log.exchange:
            self._fault(draft, "own_exchange", draft.lines, draft.lines, _ALIKE)
            header = self.random.choice(others or [slip_in_text(draft.log.exchange, self.random)])
            draft.log = replace(draft.log, exchange=header)

    def moved(self, draft: Draft) -> None:
        lines = draft.lines[self.random.randrange(1, len(draft.worked) - 2) :]
        self._fault(draft, "own_locator", lines, lines, _ALIKE, unsure=("wrong_locator",))
        there = slip_in_locator(draft.station.locator, self.random)
        for mate in (line.mate for line in lines if line.mate):
            if mate.record["locator"].decode() == draft.station.locator:
                mate.record["locator"] = there

    def old_locator(self, draft: Draft) -> None:
        """No fault of this log: every fourth partner takes its locator from an old database."""
        old = slip_in_locator(draft.station.locator, self.random)
        mates = [line.mate for line in draft.lines if line.mate and line.sound and line.mate.sound]
        for mate in mates[2:-1:4]:
            mate.record["locator"] = old
            mate.expect("old_locator", "wrong_locator")
            if mate.mate:
                mate.mate.expect("partner_old_locator", revealable=mate.draft not in self.spoilt)

    def lost_stretch(self, draft: Draft) -> None:
        lines = self._stretch(draft, 0.1, 0.4)
        shown = self._fault(draft, "missing_records", lines, lines, _ALIKE if self.plan.serials else _UNLIKE)
        self._drop(lines, shown=shown)
        # A QSO that this log never had cannot be told from those that it has lost beside it.
        minutes = draft.log.records["minute"]
        before = minutes[lines[0].place - 1] if lines[0].place else 0
        after = minutes[lines[-1].place + 1] if lines[-1].place + 1 < len(minutes) else 1 << 31
        for line in self.naming[draft.log.band, draft.station.base]:
            if not line.mate and int(before) - TOLERANCE <= line.record["minute"] <= int(after) + TOLERANCE:
                line.expect("partner_missing_records", revealable=False)

    def _drop(self, lines: list[Line], *, shown: bool) -> None:
        for line in lines:
            line.draft.dropped.add(line.place)
            line.expect("", revealable=False)
            if mate := line.mate:
                del mate.draft.mates[mate.place]
                verdict = mate.expected.verdict
                mate.expect("", revealable=verdict in _OWN or (shown and verdict in COUNTING))

    def forged(self, victim: Draft) -> None:
        """Somebody sends two lines under the call of a busy station that sent no log."""
        band = victim.log.band
        silent = [station for station in victim.worked if station.base not in self.logs_of]
        if not silent:
            return
        station = max(silent, key=lambda station: len(self.naming[band, station.base]))
        lines = self.naming[band, station.base]
        draft = log_under(station, victim.log, victim.log.section)
        self.logs_of[station.base].append(draft)
        self.drafts.append(draft)
        for number, line in enumerate(victim.lines[:2]):
            record = answer_to(line)
            record["call"] = f"{station.base[:3]}{'XY'[number]}QQQ"
            record["sent_serial"] = number + 1 if self.plan.serials else record["sent_serial"]
            draft.append(record, Station("", str(number), "", "", "", None, 0, 0), "not_borne_out")
        shown = sum(line.sound and line.draft not in self.spoilt for line in lines) >= _ALIKE
        draft.truth = replace(draft.truth, fault="not_borne_out", fault_revealable=shown, variety="forged")
        for line in lines:
            sure = line.expected.verdict in _OWN or (shown and line.expected.verdict in COUNTING)
            line.expect("partner_not_borne_out", revealable=sure)

    def other_band(self, draft: Draft) -> None:
        """The header names a band on which the station was not heard."""
        base = draft.station.base
        taken = {other.log.band for other in self.logs_of[base]}
        free = [band for band in self.plan.bands if band not in taken and not self.naming[band, base]]
        if free:
            self._fault(draft, "band", draft.lines, draft.lines, _ALIKE, unsure=("wrong_call", "wrong_time"))
            draft.log = replace(draft.log, band=free[0])
            for line in draft.lines:
                line.expect("", "not_in_log", revealable=False)

    def misfiled(self, draft: Draft) -> None:
        """One QSO is in the station's log for another band."""
        for other in self.logs_of[draft.station.base]:
            lines = [
                line
                for line in draft.lines
                if line.sound and line.mate and line.mate.draft not in self.spoilt
                if all(station.base != draft.worked[line.place].base for station in other.worked)
            ]
            if lines and other not in self.spoilt and (line := self.random.choice(lines)).mate:
                self.spoilt.add(other)
                other.append(draft.log.records[[line.place]], draft.worked[line.place], "band")
                other.truth = replace(other.truth, fault="band", variety=self.variety)
                draft.dropped.add(line.place)
                line.mate.expect("partner_band", revealable=self.plan.serials)
                return

    def _stretch(self, draft: Draft, least: float = 0.2, most: float = 0.7) -> list[Line]:
        """At the start, at the end or in the middle."""
        size = len(draft.worked)
        length = max(int(size * self.random.uniform(least, most)), 1)
        first = self.random.choice((0, size - length, size - length, self.random.randint(0, size - length)))
        return draft.lines[first : first + length]

    def _fault(
        self,
        draft: Draft,
        kind: str,
        lines: list[Line],
        showing: list[Line],
        needed: int,
        unsure: tuple[str, ...] = (),
    ) -> bool:
        """Notes the fault, and whether it shows. It takes away the evidence for the `unsure` verdicts."""
        witnesses = [line.mate for line in showing if line.sound and line.mate]
        shown = sum(mate.sound and mate.draft not in self.spoilt for mate in witnesses) >= needed
        draft.truth = replace(draft.truth, fault=kind, fault_revealable=shown, variety=self.variety)
        for line in lines:
            if mate := line.mate:
                # A wrong call or time on either side bears on both.
                mutual = {line.expected.verdict} & {"wrong_call", "wrong_time"}
                sure = shown and not {mate.expected.verdict, *mutual}.intersection(unsure)
                line.expect(kind, revealable=sure or line.expected.verdict in _OWN)
                mate.expect(f"partner_{kind}", revealable=sure or mate.expected.verdict in _OWN)
        return shown
