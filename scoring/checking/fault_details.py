"""From the checker's symptoms to the faults that a summary keeps."""

from dataclasses import replace

import numpy as np

from scoring.bands import BANDS
from scoring.checking.columns import Columns
from scoring.checking.symptoms import Diagnosis, Symptom
from scoring.exchanges import locator_text
from scoring.faults import Fault
from scoring.jit import Ints
from scoring.log import Mode
from scoring.rulings import Stretch
from scoring.verdicts import FaultKind


def faults_by_log(columns: Columns, diagnosis: Diagnosis) -> dict[int, tuple[Fault, ...]]:
    faults: dict[int, list[Fault]] = {}
    for symptom in diagnosis:
        faults.setdefault(symptom.log, []).append(_fault(columns, symptom))
    return {log: tuple(found) for log, found in faults.items()}


def rows_at_stake(columns: Columns, diagnosis: Diagnosis) -> dict[int, tuple[Ints, ...]]:
    """In step with `faults_by_log`: the log's own rows in each fault, and the partners' that it spares."""
    rows: dict[int, list[Ints]] = {}
    for symptom in diagnosis:
        rows.setdefault(symptom.log, []).append(np.concatenate((symptom.rows, symptom.spared)))
    return {log: tuple(found) for log, found in rows.items()}


def text_of(columns: Columns, symptom: Symptom) -> str:
    """The value that the partners agree on, as they write it."""
    value = symptom.value
    if value is None:
        return ""
    match symptom.kind:
        case FaultKind.OWN_LOCATOR:
            return locator_text(value)
        case FaultKind.OWN_CALL:
            return columns.calls[value]
        case FaultKind.BAND:
            return BANDS[value].name
        case FaultKind.MODES:
            return Mode(value).label
        case FaultKind.OWN_EXCHANGE:
            return str(columns.extra[symptom.spared[0]].decode("ascii", "replace"))
        case FaultKind.SENT_REPORTS:
            written = columns.records["received_report"][symptom.spared].tolist()
            return str(min(written, key=len).decode("ascii", "replace"))
    return ""


def _fault(columns: Columns, symptom: Symptom) -> Fault:
    kind, rows = symptom.kind, symptom.rows
    fault = Fault(str(kind.name).lower(), symptom.agreeing, symptom.out_of, value=text_of(columns, symptom))
    fault = replace(fault, agreed=symptom.agreed)
    if kind == FaultKind.CLOCK:
        fault = replace(fault, minutes=symptom.value or 0)
        rows = _from_step_to_step(columns, symptom) if symptom.value else rows
    elif kind == FaultKind.SENT_SERIALS:
        fault = replace(fault, serials=symptom.value or 0)
    elif kind == FaultKind.MISSING_RECORDS and len(symptom.spared):
        minutes = columns.submitted.minute[symptom.spared]
        fault = replace(fault, between=(int(minutes.min()), int(minutes.max())))
    if symptom.whole:
        return fault
    participant, rows = columns.participants[symptom.log], rows - columns.starts[symptom.log]
    # A ruling names lines of the file, which has none for the QSOs that were moved here.
    filed = rows[rows < len(participant.log.records) - participant.arrivals]
    ends = (filed if len(filed) else rows)[[0, -1]]
    return replace(fault, stretch=Stretch.of_rows(participant.log, *ends.tolist()))


def _from_step_to_step(columns: Columns, symptom: Symptom) -> Ints:
    """Partners place a clock's step only between two of their QSOs. The log's own times may show where."""
    offset, sequence = symptom.value or 0, columns.in_sequence
    low, high = columns.starts[symptom.log : symptom.log + 2].tolist()
    first, last = columns.position[symptom.rows[[0, -1]]].tolist()
    unsure = columns.position[symptom.void]
    earliest, latest = int(unsure.min(initial=first)), int(unsure.max(initial=last))

    def step(start: int, stop: int, size: int, otherwise: int) -> int:
        """The position that the largest step of at least about this size leads to."""
        steps = np.diff(columns.submitted.minute[sequence[start : stop + 1]]) * np.sign(size)
        return start + 1 + int(steps.argmax()) if 2 * steps.max() >= abs(size) else otherwise

    if low < earliest < first:
        first = step(earliest - 1, first, offset, first)
    if last < latest < high - 1:
        last = step(last, latest + 1, -offset, last + 1) - 1
    return sequence[first : last + 1]
