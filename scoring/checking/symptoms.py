"""A fault as the checker holds it, and the logs as they look once corrected for their faults."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.checking.columns import Columns, View
from scoring.jit import Ints
from scoring.log import BLANK
from scoring.verdicts import FaultKind


def _no_rows() -> Ints:
    return np.empty(0, np.int64)


@dataclass(frozen=True, slots=True, kw_only=True)
class Symptom:
    kind: FaultKind
    log: int
    agreeing: int
    out_of: int
    rows: Ints  # The log's own rows in the stretch, in order.
    whole: bool = True
    value: int | None = None  # What partners give, in the form of its column, or as an offset.
    agreed: bool = True  # Whether enough of them do for a correction of the whole stretch.
    corrected: Ints = field(default_factory=_no_rows)  # The rows that get `value`.
    void: Ints = field(default_factory=_no_rows)  # The rows in which this field is no evidence.
    spared: Ints = field(default_factory=_no_rows)  # Partners' rows that it would otherwise cost.


Diagnosis = list[Symptom]

# The column that each kind corrects, what stands for no evidence there, and its like in the header.
_COLUMNS: dict[FaultKind, tuple[str, int, str]] = {
    FaultKind.OWN_CALL: ("sent_call", BLANK, "own_call"),
    FaultKind.OWN_LOCATOR: ("sent_locator", BLANK, "own_locator"),
    FaultKind.OWN_EXCHANGE: ("sent_extra", 0, "own_extra"),
    FaultKind.BAND: ("band", BLANK, "own_band"),
    FaultKind.SENT_REPORTS: ("sent_report", BLANK, ""),
    FaultKind.MODES: ("mode", 0, ""),
}


def corrected(columns: Columns, symptoms: Iterable[Symptom]) -> View:
    """Symptoms apply in their order, so swapped serials must come before the sent ones."""
    own = columns.submitted
    copies: dict[str, NDArray[Any]] = {}

    def column(name: str) -> NDArray[Any]:
        if name not in copies:
            copies[name] = getattr(own, name).copy()
        return copies[name]

    for symptom in symptoms:
        rows, value = symptom.corrected, symptom.value or 0
        if symptom.kind == FaultKind.CLOCK:
            column("minute")[rows] -= value
            column("timed")[symptom.void] = False
        elif symptom.kind == FaultKind.SWAPPED_SERIALS:
            column("sent")[rows], column("received")[rows] = own.received[rows], own.sent[rows]
        elif symptom.kind == FaultKind.SENT_SERIALS:
            sent = column("sent")
            sent[rows] = np.where(sent[rows] > max(value, 0), sent[rows] - value, BLANK)
            sent[symptom.void] = BLANK
        elif symptom.kind in _COLUMNS:
            name, void, header = _COLUMNS[symptom.kind]
            column(name)[rows], column(name)[symptom.void] = value, void
            if header and symptom.whole and symptom.agreed:
                column(header)[symptom.log] = value
    if "sent_call" in copies:
        copies["sent_station"] = columns.station_of_call[copies["sent_call"]]
        copies["own_station"] = columns.station_of_call[column("own_call")]
    return replace(own, **copies)
