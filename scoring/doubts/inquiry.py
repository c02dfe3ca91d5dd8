"""A checked contest, and the form that a suspicion about it takes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.diagnosis import faults_by_log
from scoring.checking.judging import Case
from scoring.checking.ledger import Ledger
from scoring.doubts.support import hanging_on_one
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.messages import Message
from scoring.points import Worth
from scoring.results import Fault, Standing
from scoring.rulebook import Period
from scoring.totals import Totals
from scoring.verdicts import COUNTS, Sign


@dataclass(frozen=True, slots=True)
class Pattern:
    """So many QSOs, which are also these shares of the log's counting QSOs and points."""

    qsos: int
    qsos_percent: int = 0
    points_percent: int = 0
    dearer: bool = False  # Whether they must also be worth half as much again as the log's average.


ALWAYS = (Pattern(1),)


@dataclass(frozen=True, slots=True)
class Suspicion:
    code: str
    rows: Ints  # Rising.
    words: Message  # May use {count}, {qsos} and {calls}.
    patterns: tuple[Pattern, ...]  # Any of them makes a doubt.
    sign: Sign | None = None
    gainful: bool = True  # Whether the log gains these rows' points by it, so that an award may hang on them.
    adds_up: bool = True  # Whether it is sign enough to decide an award together with others.


@dataclass(frozen=True)
class Inquiry:
    columns: Columns
    period: Period
    case: Case
    ledger: Ledger
    worth: Worth
    totals: Totals

    @cached_property
    def faults(self) -> dict[int, tuple[Fault, ...]]:
        return faults_by_log(self.columns, self.case.diagnosis)

    @cached_property
    def entered(self) -> Mask:
        """By log."""
        return self.columns.by_log(lambda participant: participant.standing == Standing.ENTERED)

    @cached_property
    def points(self) -> Ints:
        """By log."""
        return np.array(self.totals.points, np.int64)

    @cached_property
    def best_on_band(self) -> Ints:
        """By log: the most points that a log for its band has."""
        best = np.zeros(self.columns.own_band.max() + 1, np.int64)
        np.maximum.at(best, self.columns.own_band, self.points)
        return best[self.columns.own_band]

    @cached_property
    def counts(self) -> Mask:
        counts: Mask = COUNTS[self.ledger.verdict]
        return counts

    @cached_property
    def paired(self) -> Mask:
        paired: Mask = self.case.witness != BLANK
        return paired

    @cached_property
    def unsupported(self) -> Mask:
        """By log: whether it is linked to the rest of the contest through one station at most."""
        return hanging_on_one(self.columns, self.case, self.paired & self.counts)

    @cached_property
    def borne_out(self) -> Mask:
        """The rows whose mate is in a log that others bear out."""
        borne_out: Mask = self.paired & ~self.unsupported[self.case.partner_log]
        return borne_out

    @cached_property
    def heard(self) -> Ints:
        """The rows that name a station without a log for the band."""
        return np.flatnonzero((self.case.partner_log == BLANK) & self.columns.claimed)

    def by_log(self, rows: Ints | Mask, weights: Ints | None = None) -> Ints:
        """How many of these rows each log has, or the sum of their `weights`."""
        logs, weights = self.columns.log[rows], None if weights is None else weights[rows]
        return np.bincount(logs, weights, self.columns.log_count).astype(np.int64)

    def on_band(self, by_log: Ints) -> Ints:
        """By log: the sum of these figures over all the logs for its band."""
        band = self.columns.own_band
        return np.bincount(band, by_log).astype(np.int64)[band]

    def lines(self, rows: Ints) -> tuple[int, ...]:
        return tuple(sorted(self.columns.records["line"][rows].tolist()))
