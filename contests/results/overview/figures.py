"""A contest in figures. Borrowed logs are left out, as they belong to other contests."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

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
    other_entry: int

    @property
    def pair(self) -> frozenset[int]:
        """The same from both ends, however either log spells the calls."""
        return frozenset((self.entry, self.other_entry))


def longest_confirmed(judged: JudgedLog) -> list[LongQso]:
    """Only those that both stations keep: an unchecked distance may be a miscopied locator."""
    summary, outcomes = judged.summary, judged.outcomes
    misplaced = any(fault.kind == "own_locator" for fault in summary.faults)
    if misplaced or summary.standing in (Standing.BORROWED, Standing.DISQUALIFIED):
        return []
    both = (outcomes["verdict"] == Verdict.CONFIRMED) & (outcomes["partner_verdict"] == Verdict.CONFIRMED)
    km, found = np.where(both, outcomes["km"], 0), []
    for row in np.argsort(-km, kind="stable")[:_LONGEST]:
        if km[row]:
            record, own = judged.log.records[row], (summary.call, summary.locator)
            call, locator = (
                text.decode("ascii", "replace") for text in (outcomes["partner_call"][row], record["locator"])
            )
            partner = int(outcomes["partner_entry"][row])
            found.append(
                LongQso(
                    int(km[row]),
                    summary.band,
                    summary.entry,
                    int(record["line"]),
                    *own,
                    call,
                    locator,
                    partner,
                )
            )
    return found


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
    hours: dict[int, int] = field(default_factory=dict)  # Counting QSOs, by hours since 1970.
    verdicts: dict[int, int] = field(default_factory=dict)
    longest: dict[str, list[LongQso]] = field(default_factory=dict)  # Confirmed ones, by band.
    farthest_km: int = 0  # The longest ODX in the tables, confirmed or not.

    @property
    def odx(self) -> LongQso | None:
        return max((qsos[0] for qsos in self.longest.values() if qsos), key=lambda qso: qso.km, default=None)

    def add(self, judged: JudgedLog, longest: list[LongQso]) -> None:
        summary, verdicts = judged.summary, judged.outcomes["verdict"]
        if summary.standing == Standing.BORROWED:
            return
        band = self.bands.setdefault(summary.band, Activity())
        for activity in (self.total, band, self.countries.setdefault(summary.country, Activity())):
            activity.logs += 1
            activity.qsos += summary.qsos
            activity.deleted += int(DELETED[verdicts].sum())
        hours = judged.log.records["minute"][COUNTS[verdicts]] // 60
        for totals, values in ((self.hours, hours), (self.verdicts, verdicts)):
            for value, count in Counter(values.tolist()).items():
                totals[value] = totals.get(value, 0) + count
        if summary.odx and summary.standing == Standing.ENTERED:
            self.farthest_km = max(self.farthest_km, summary.odx.km)
        self.longest[summary.band] = once_each([*self.longest.get(summary.band, []), *longest])[:_LONGEST]


def once_each(qsos: Iterable[LongQso]) -> list[LongQso]:
    """The longest first, and each from only one of its ends."""
    pairs: dict[frozenset[int], LongQso] = {}
    for qso in sorted(qsos, key=lambda qso: -qso.km):
        pairs.setdefault(qso.pair, qso)
    return list(pairs.values())
