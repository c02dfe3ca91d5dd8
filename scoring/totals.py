"""Each log's totals: points, multipliers, bonus and penalties."""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.ledger import Ledger
from scoring.checking.participation import different
from scoring.collecting import Collections
from scoring.exchanges import SUBSQUARES
from scoring.jit import Floats, Ints, Mask
from scoring.log import BLANK
from scoring.messages import ngettext
from scoring.points import Worth
from scoring.results import Penalty, round_half_up
from scoring.verdicts import COUNTS, DELETED, Verdict


@dataclass(frozen=True, slots=True)
class Score:
    points: int
    multiplier: int
    multipliers: dict[str, tuple[str, ...]]
    bonus: int
    penalties: tuple[Penalty, ...]
    exact: Fraction
    bonuses: dict[str, tuple[str, ...]] = field(default_factory=dict)


class Totals:
    """Lists by log. `credible` marks records that name the right station; None takes a log's word.

    `locators` are those that count as home locators, by row, where they are not the ones logged.
    """

    def __init__(
        self,
        columns: Columns,
        ledger: Ledger,
        worth: Worth,
        earlier: Ints,
        credible: Mask | None,
        locators: Ints | None = None,
    ) -> None:
        self._columns, self._worth, self._as_claimed = columns, worth, credible is None
        self._counts, deleted = COUNTS[ledger.verdict], DELETED[ledger.verdict]
        points, qsos, odx = _add_up(
            columns.log, self._counts, worth.points, worth.distance, columns.log_count
        )
        lost_points, lost, _ = _add_up(columns.log, deleted, worth.points, worth.distance, columns.log_count)
        self.points: list[int] = points.tolist()
        self.qsos: list[int] = qsos.tolist()
        self.odx_row: list[int] = odx.tolist()
        self.deleted_points: list[int] = lost_points.tolist()
        self.deleted_qsos: list[int] = lost.tolist()
        self.unique_qsos = self._count(columns.log[ledger.verdict == Verdict.UNIQUE])
        located = self._counts & (columns.locator != BLANK)
        self.squares = self._count(
            different((columns.log << 32 | columns.locator // SUBSQUARES)[located]) >> 32
        )
        dupes = self._claimed_dupes(earlier)
        self.claimed_dupes = self._count(columns.log[dupes])
        self._dupe_points = np.bincount(columns.log[dupes], worth.points[dupes], columns.log_count)
        self._validated = self._validated_stations(credible)
        self._locators = columns.locator if locators is None else locators
        self._collections = Collections(columns, self._counts, self._validated, self._locators)

    def _count(self, logs: Ints) -> list[int]:
        counts: list[int] = np.bincount(logs, minlength=self._columns.log_count).tolist()
        return counts

    def _claimed_dupes(self, earlier: Ints) -> Ints:
        """The rows that claim one station again, whichever of its records the entrant took for the dupe."""
        records = self._columns.records
        rows = np.flatnonzero(earlier != BLANK)
        claimed = ~records["marked_dupe"] & (records["claimed_points"] > 0) & (records["unclaimed"] == 0)
        rows = rows[claimed[rows]]
        first, at = np.unique(earlier[rows], return_index=True)
        # Where the record that counts claims nothing, one of the later ones is the entrant's only claim.
        return np.delete(rows, at[~claimed[first]])

    def _validated_stations(self, credible: Mask | None) -> Mask:
        columns = self._columns
        needed = columns.rulebook.scoring.home_locator_logs
        if credible is None or not needed:
            return np.ones(len(columns.stations), np.bool_)
        holder = columns.submitted.own_station[columns.log]
        pairs = different((columns.station << 32 | holder)[credible & (holder != columns.station)])
        return np.bincount(pairs >> 32, minlength=len(columns.stations)) >= needed

    def score(self, log: int, without: Ints | None = None) -> Score:
        """`without` asks what it would be if those rows did not count."""
        columns, rules = self._columns, self._columns.rulebook.scoring
        points, collections = self.points[log], self._collections
        if without is not None:
            counts = self._counts.copy()
            counts[without] = False
            rows = columns.rows_of(log)
            points = int(self._worth.points[rows][counts[rows]].sum())
            collections = Collections(columns, counts, self._validated, self._locators)
        kinds: tuple[str, ...] = rules.multipliers
        by_log = {
            other: {kind: collections.credited(kind, other, rules.multipliers_once_per) for kind in kinds}
            for other in collections.pool(log, rules.multiplied_over)
        }
        multiplier = sum(len(found) for own in by_log.values() for found in own.values())
        multiplier = multiplier if kinds else 1
        each = rules.bonuses_on(columns.participants[log].log.band)
        bonuses = {kind: collections.credited(kind, log, rules.bonus_once_per) for kind in each}
        bonus = sum(each[kind] * len(found) for kind, found in bonuses.items())
        exact = Fraction(points * multiplier + bonus)
        exact, penalties = (exact, ()) if self._as_claimed else self._penalised(log, exact, multiplier)
        return Score(points, multiplier, by_log[log], bonus, penalties, exact, bonuses)

    def _penalised(self, log: int, score: Fraction, multiplier: int) -> tuple[Fraction, tuple[Penalty, ...]]:
        rules, dupes = self._columns.rulebook.scoring, self.claimed_dupes[log]
        penalties = []
        if percent := min(100, rules.dupe_penalty_percent * dupes):
            before, score = score, score * Fraction(100 - percent, 100)
            message = ngettext(
                "The log claims points for {count} duplicate. The penalty is {percent}% of the score.",
                "The log claims points for {count} duplicates. The penalty is {percent}% of the score.",
                count=dupes,
                percent=percent,
            )
            penalties.append(Penalty("dupes", round_half_up(before) - round_half_up(score), message))
        if rules.dupe_penalty_times and (points := int(self._dupe_points[log])):
            before, score = score, max(Fraction(), score - rules.dupe_penalty_times * points * multiplier)
            message = ngettext(
                "The log claims points for {count} duplicate. "
                "The penalty is {times} × the claimed points ({points}).",
                "The log claims points for {count} duplicates. "
                "The penalty is {times} × the claimed points ({points}).",
                count=dupes,
                times=rules.dupe_penalty_times,
                points=points,
            )
            penalties.append(Penalty("dupes", round_half_up(before) - round_half_up(score), message))
        for ruling in self._columns.participants[log].deductions:
            score = max(Fraction(), score - ruling.number)
            penalties.append(Penalty("ruling", ruling.number, ruling.reason))
        return score, tuple(penalties)


def _add_up(log: Ints, which: Mask, points: Ints, distance: Floats, logs: int) -> tuple[Ints, Ints, Ints]:
    """By log: the points of these rows, their number, and the first of the longest."""
    rows = np.flatnonzero(which)
    log, distance = log[rows], distance[rows]
    total, farthest, longest = np.zeros(logs, np.int64), np.zeros(logs), np.full(logs, BLANK, np.int64)
    np.add.at(total, log, points[rows])
    np.fmax.at(farthest, log, distance)
    far = distance == farthest[log]
    having, first = np.unique(log[far], return_index=True)
    longest[having] = rows[far][first]
    return total, np.bincount(log, minlength=logs), longest
