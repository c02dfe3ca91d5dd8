"""The verdicts and their evidence, written out row by row."""

import numpy as np
from numpy.typing import NDArray

from scoring.bands import BAND_NAMES
from scoring.checking.columns import Columns
from scoring.checking.fault_details import text_of
from scoring.checking.judging import Case
from scoring.checking.ledger import Ledger
from scoring.jit import Ints
from scoring.log import BLANK, RECORD, Mode, Records
from scoring.points import Worth
from scoring.verdicts import OUTCOME, FaultKind, Outcomes

_WHOLE = f"V{RECORD.itemsize}"  # As opaque bytes, records are copied whole and not field by field.


def outcomes_of(columns: Columns, ledger: Ledger, worth: Worth, earlier: Ints) -> Outcomes:
    outcomes = np.zeros(len(columns), OUTCOME)
    outcomes["verdict"], outcomes["reason"] = ledger.verdict, ledger.reason
    outcomes["km"], outcomes["worth"], outcomes["one_way"] = worth.km, worth.points, worth.one_way
    dupes = np.flatnonzero(earlier != BLANK)
    outcomes["earlier_line"][dupes] = columns.records["line"][earlier[dupes]]
    return outcomes


def add_evidence(outcomes: Outcomes, columns: Columns, case: Case) -> None:
    view = case.view
    outcomes["differs"] = case.differs
    outcomes["expected_locator"] = _locator_texts(columns, case.locator)
    outcomes["expected_exchange"] = case.extra
    outcomes["votes"] = np.minimum(case.majority.votes, 0xFFFF)
    outcomes["voters"] = np.minimum(case.majority.voters, 0xFFFF)

    # Each list gets a last item for BLANK to pick.
    calls = columns.call_bytes
    outcomes["partner_entry"] = np.array([*(item.entry for item in columns.participants), 0])[
        case.partner_log
    ]
    checked = case.witness != BLANK
    call = np.where(checked, view.sent_call[case.witness], np.append(view.own_call, BLANK)[case.partner_log])
    outcomes["partner_call"] = np.append(calls, b"")[call]
    if columns.rulebook.checking.correct_faults:
        by_row, by_log = np.zeros(len(columns), np.uint16), np.zeros(columns.log_count + 1, np.uint16)
        for symptom in case.diagnosis:
            by_row[np.concatenate((symptom.rows, symptom.void))] |= int(symptom.kind)
            by_log[symptom.log] |= int(symptom.kind)
        outcomes["partner_faults"] = np.where(checked, by_row[case.witness], by_log[case.partner_log])
    elsewhere = np.flatnonzero(checked & (view.band != columns.band))
    outcomes["partner_band"][elsewhere] = np.array(BAND_NAMES, "S8")[view.band[elsewhere]]

    rows = np.flatnonzero(checked)
    mates = case.witness[rows]
    outcomes["partner"].view(_WHOLE)[rows] = _corrected_records(columns, case, mates).view(_WHOLE)
    outcomes["partner_verdict"][rows] = outcomes["verdict"][mates]
    outcomes["partner_differs"][rows] = case.differs[mates]


def _corrected_records(columns: Columns, case: Case, rows: Ints) -> Records:
    """A field that is no evidence stays as it was written."""
    view, own = case.view, columns.submitted
    records: Records = columns.records.view(_WHOLE)[rows].view(RECORD)
    records["minute"] = np.where(columns.timed[rows], view.minute[rows], BLANK)
    changed = np.flatnonzero(
        ((view.sent != own.sent) & (view.sent != BLANK) | (view.received != own.received))[rows]
    )
    records["sent_serial"][changed] = view.sent[rows[changed]]
    records["received_serial"][changed] = view.received[rows[changed]]
    for symptom in case.diagnosis if view is not own else ():
        if symptom.kind == FaultKind.SENT_REPORTS and symptom.value is not None:
            records["sent_report"][np.isin(rows, symptom.corrected, kind="table")] = text_of(columns, symptom)
    changed = np.flatnonzero(((view.mode != own.mode) & (view.mode != Mode.NONE))[rows])
    records["mode"][changed] = view.mode[rows[changed]]
    return records


def _locator_texts(columns: Columns, codes: Ints) -> NDArray[np.bytes_]:
    """Each code is BLANK or that of a logged locator."""
    known, place = np.unique(np.append(columns.place_codes, BLANK), return_index=True)
    texts = np.array(["", *(columns.places[at][:6] for at in place[1:].tolist())], "S6")
    return texts[np.searchsorted(known, codes)]
