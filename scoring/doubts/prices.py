"""What hangs on some QSOs: points, and through them awards."""

import numpy as np

from scoring.doubts.inquiry import Inquiry
from scoring.doubts.races import Race, races
from scoring.jit import Ints
from scoring.results import Row, Summary, Table, round_half_up
from scoring.verdicts import DELETED


class Prices:
    def __init__(self, inquiry: Inquiry, summaries: list[Summary], tables: tuple[Table, ...]) -> None:
        self.inquiry, self._summaries = inquiry, summaries
        self._log_of = {summary.entry: log for log, summary in enumerate(summaries)}
        self._multiplier = np.maximum([summary.multiplier for summary in summaries], 1)
        self.races = list(races(inquiry.columns.rulebook, inquiry.columns.participants, tables))
        # By log: the fewest points by which it leads, and trails, in a race for an award.
        self.lead: dict[int, float] = {}
        self.lag: dict[int, float] = {}
        for race in self.races:
            for gaps, row in ((self.lead, race.holder), (self.lag, race.chaser)):
                for log in self.logs_of(row):
                    gaps[log] = min(gaps.get(log, np.inf), self.gap(race, log))

    def logs_of(self, row: Row) -> list[int]:
        return [self._log_of[entry] for entry in row.entries]

    def gap(self, race: Race, log: int) -> float:
        """In this log's points. A tie is undone by one."""
        return max(race.gap_on(self.inquiry.columns.rulebook, self._summaries[log].band), 1)

    def of(self, log: int, rows: Ints) -> int:
        """What the log would lose without those of its `rows` that count, and gain with the others."""
        counts, summary = self.inquiry.counts[rows], self._summaries[log]
        if summary.score == summary.points or not counts.any():
            return self.roughly(rows)
        without = round_half_up(self.inquiry.totals.score(log, rows[counts]).exact)
        return max(summary.score - without, 0) + self.roughly(rows[~counts])

    def roughly(self, rows: Ints) -> int:
        """For the rows of any logs, without the multipliers and bonuses that they bring."""
        inquiry = self.inquiry
        rows = rows[inquiry.counts[rows] | DELETED[inquiry.ledger.verdict[rows]]]
        return int(inquiry.worth.points[rows] @ self._multiplier[inquiry.columns.log[rows]])

    def decide_an_award(self, rows: Ints) -> bool:
        """Whether an award could change hands, one way or the other, by the rows of any one log."""
        owner = self.inquiry.columns.log[rows]
        return any(
            self.of(log, rows[owner == log]) >= min(self.lead.get(log, np.inf), self.lag.get(log, np.inf))
            for log in set(owner.tolist())
            if log in self.lead or log in self.lag
        )
