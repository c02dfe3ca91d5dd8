"""Nobody gains by a blank: a record's time and mode are taken from the partner's where it gives none."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.jit import Ints, Mask
from scoring.log import BLANK, Mode

# The mode code that the other side of a QSO logs.
_FROM_THE_OTHER_SIDE = np.array(
    [{Mode.SSB_CW: Mode.CW_SSB, Mode.CW_SSB: Mode.SSB_CW}.get(mode, mode) for mode in Mode], np.int64
)


@dataclass(frozen=True, slots=True)
class Filled:
    """By row: the time and mode by which its own log is judged."""

    minute: Ints
    timed: Mask
    mode: Ints

    @classmethod
    def as_written(cls, columns: Columns) -> Self:
        return cls(columns.submitted.minute, columns.timed, columns.mode)

    @classmethod
    def from_partners(cls, columns: Columns, case: Case) -> Self:
        if not columns.rulebook.checking.weigh_evidence:
            return cls.as_written(columns)
        filled = cls(columns.submitted.minute.copy(), columns.timed.copy(), columns.mode.copy())
        rows = np.flatnonzero(~columns.timed & (case.witness != BLANK))
        rows = rows[case.view.timed[case.witness[rows]]]
        filled.minute[rows], filled.timed[rows] = case.view.minute[case.witness[rows]], True
        rows = np.flatnonzero((columns.mode == Mode.NONE) & (case.witness != BLANK))
        filled.mode[rows] = partners_modes(columns, case, rows)
        return filled


def partners_modes(columns: Columns, case: Case, rows: Ints) -> Ints:
    """The modes that these rows' mates give, as this side would log them."""
    modes: Ints = _FROM_THE_OTHER_SIDE[np.maximum(case.view.mode[case.witness[rows]], Mode.NONE)]
    return modes
