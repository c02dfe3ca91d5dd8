"""The verdicts and their evidence, written out row by row."""

import numpy as np
from numpy.typing import NDArray

from scoring.checking import hearsay
from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.checking.ledger import Ledger
from scoring.jit import Ints
from scoring.log import BLANK, RECORD
from scoring.points import Worth
from scoring.verdicts import OUTCOME, Outcomes, Sign, Verdict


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
    outcomes["partner_call"] = np.append(calls[view.own_call], b"")[case.partner_log]
    if columns.rulebook.checking.correct_faults:
        faults = np.sum([symptom.found * int(kind) for kind, symptom in case.diagnosis.items()], axis=0)
        outcomes["partner_faults"] = np.append(faults, 0)[case.partner_log]

    rows = np.flatnonzero(case.witness != BLANK)
    mates = case.witness[rows]
    # As opaque bytes, records are copied whole and not field by field.
    whole = f"V{RECORD.itemsize}"
    partner = columns.records.view(whole)[mates].view(RECORD)
    partner["minute"] = np.where(columns.timed[mates], view.minute[mates], BLANK)
    swapped = np.flatnonzero(view.sent[mates] != columns.submitted.sent[mates])
    partner["sent_serial"][swapped] = view.sent[mates[swapped]]
    partner["received_serial"][swapped] = view.received[mates[swapped]]
    outcomes["partner"].view(whole)[rows] = partner.view(whole)
    outcomes["partner_verdict"][rows] = outcomes["verdict"][mates]
    outcomes["partner_differs"][rows] = case.differs[mates]

    unique, meant = hearsay.likely_meant(
        columns, np.flatnonzero(outcomes["verdict"] == Verdict.UNIQUE), case.locator
    )
    outcomes["signs"][unique] = Sign.LIKELY_MISCOPIED
    outcomes["partner_call"][unique] = calls[columns.call[meant]]
    if not columns.rulebook.checking.rover_km:
        outcomes["signs"][hearsay.out_of_order(columns, view, case.partner_log == BLANK)] |= int(
            Sign.SERIAL_OUT_OF_ORDER
        )


def _locator_texts(columns: Columns, codes: Ints) -> NDArray[np.bytes_]:
    """Each code is BLANK or that of a logged locator."""
    known, place = np.unique(np.append(columns.place_codes, BLANK), return_index=True)
    texts = np.array(["", *(columns.places[at][:6] for at in place[1:].tolist())], "S6")
    return texts[np.searchsorted(known, codes)]
