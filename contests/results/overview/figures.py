"""A contest in figures. Borrowed logs are left out, as they belong to other contests."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from scoring.calls import base_call
from scoring.results import JudgedLog, Standing
from scoring.verdicts import COUNTS, DELETED, Verdict

_LONGEST = 10


@dataclass(frozen=True, slots=True)
class LongQso:
    km: int
    band: str
    entry: int
    line: int
    call: str
    locator: str
    other_call: str
    other_locator: str


@dataclass(slots=True)
class Activity:
    logs: int = 0
    qsos: int = 0  # Counting ones.
    deleted: int = 0

    @property
    def error_percent(self) -> float:
        return 100 * self.deleted / (self.qsos + self.deleted or 1)


@dataclass(slots=True)
class Overview:
    total: Activity = field(default_factory=Activity)
    bands: dict[str, Activity] = field(default_factory=dict)
    countries: dict[str, Activity] = field(default_factory=dict)  # By prefix.
    locators: list[str] = field(default_factory=list)
    hours: dict[int, int] = field(default_factory=dict)  # Counting QSOs, by hours since 1970.
    verdicts: dict[int, int] = field(default_factory=dict)
    longest: dict[str, list[LongQso]] = field(default_factory=dict)  # Confirmed ones, by band.

    def add(self, judged: JudgedLog) -> None:
        summary, verdicts = judged.summary, judged.outcomes["verdict"]
        if summary.standing == Standing.BORROWED:
            return
        band = self.bands.setdefault(summary.band, Activity())
        for activity in (self.total, band, self.countries.setdefault(summary.country, Activity())):
            activity.logs += 1
            activity.qsos += summary.qsos
            activity.deleted += int(DELETED[verdicts].sum())
        self.locators.append(summary.locator)
        hours = judged.log.records["minute"][COUNTS[verdicts]] // 60
        for totals, values in ((self.hours, hours), (self.verdicts, verdicts)):
            for value, count in Counter(values.tolist()).items():
                totals[value] = totals.get(value, 0) + count
        self._add_longest(judged)

    def _add_longest(self, judged: JudgedLog) -> None:
        """Only those that both stations keep: an unchecked distance may be a miscopied locator."""
        summary, outcomes = judged.summary, judged.outcomes
        both = (outcomes["verdict"] == Verdict.CONFIRMED) & (outcomes["partner_verdict"] == Verdict.CONFIRMED)
        km = np.where(both, outcomes["km"], 0)
        best = self.longest.get(summary.band, [])
        floor = best[-1].km if len(best) == _LONGEST else 0
        for row in np.argsort(-km)[:_LONGEST]:
            if km[row] > floor:
                record, own = judged.log.records[row], (summary.call, summary.locator)
                other = (record[name].decode("ascii", "replace") for name in ("call", "locator"))
                best.append(
                    LongQso(int(km[row]), summary.band, summary.entry, int(record["line"]), *own, *other)
                )
        pairs: dict[frozenset[str], LongQso] = {}
        for qso in sorted(best, key=lambda qso: -qso.km):
            pairs.setdefault(frozenset((base_call(qso.call), base_call(qso.other_call))), qso)
        self.longest[summary.band] = list(pairs.values())[:_LONGEST]
