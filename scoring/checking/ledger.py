"""The verdicts so far."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from scoring.jit import Ints, Mask
from scoring.verdicts import Reason, Verdict


@dataclass(frozen=True, slots=True)
class Ledger:
    verdict: NDArray[np.uint8]
    reason: NDArray[np.uint8]

    @classmethod
    def open(cls, size: int) -> Self:
        """With nothing known for or against any record."""
        return cls(np.full(size, Verdict.UNIQUE, np.uint8), np.zeros(size, np.uint8))

    def copy(self) -> Self:
        return type(self)(self.verdict.copy(), self.reason.copy())

    def decide(self, which: Mask | Ints, verdict: Verdict, reason: Reason = Reason.NONE) -> None:
        """Of several verdicts the one that takes precedence stands, and of its reasons the first given."""
        rows = np.flatnonzero(which) if which.dtype == np.bool_ else which
        self.overrule(rows[self.verdict[rows] > verdict], verdict, reason)

    def overrule(self, which: Mask | Ints, verdict: Verdict, reason: Reason = Reason.NONE) -> None:
        self.verdict[which] = verdict
        self.reason[which] = reason
