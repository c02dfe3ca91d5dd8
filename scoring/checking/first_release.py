"""The diagnosis without `weigh_evidence`: five faults of a whole log, each by its own count.

Results that were published by it must always verify, so nothing here may change.
"""

from dataclasses import dataclass, replace

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.comparison import same_locator
from scoring.checking.gaps import gaps
from scoring.checking.matching import most_common
from scoring.checking.miscopies import pair_miscopied
from scoring.checking.pairing import Pairing
from scoring.checking.symptoms import Diagnosis, Symptom, corrected
from scoring.checking.timing import offsets
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.verdicts import FaultKind

# A corrected clock can reveal miscopied calls, and they can reveal a wrong own call.
_ROUNDS = 3


@dataclass(frozen=True, slots=True)
class _Count:
    """One kind of fault, by log. `agreeing` is 0 for a log that does not have it."""

    agreeing: Ints
    out_of: Ints
    value: Ints


_Counts = dict[FaultKind, _Count]


def pair_and_diagnose(columns: Columns) -> tuple[Ints, View, Diagnosis]:
    """The mates, the view against which partners are judged, and the faults."""
    view, pairing = columns.submitted, Pairing(columns)
    mate = pairing.mates(view)
    diagnosis = _diagnose(columns, mate)
    diagnosis[FaultKind.OWN_CALL] = _own_call(columns, _with_unheard_logs(columns, mate))
    if not columns.rulebook.checking.correct_faults:
        return mate, view, _symptoms(columns, diagnosis)
    for _ in range(_ROUNDS):
        better = _corrected(columns, diagnosis)
        if all(np.array_equal(getattr(view, name), getattr(better, name)) for name in View.__slots__):
            break
        view, before, mate = better, mate, pairing.mates(better)
        if not np.array_equal(before, mate):
            diagnosis = _diagnose(columns, mate)
    return (
        mate,
        _sparing_sound_records(columns, _corrected(columns, diagnosis), mate),
        _symptoms(columns, diagnosis),
    )


def _diagnose(columns: Columns, mate: Ints) -> _Counts:
    rows = np.flatnonzero(mate != BLANK)
    mates, log, own = mate[rows], columns.log[rows], columns.submitted
    paired = np.bincount(log, minlength=columns.log_count)
    other = np.flatnonzero(columns.locator[mates] != own.own_locator[log])
    locator = _if_most(
        columns, *most_common(log[other], columns.locator[mates[other]], columns.log_count), paired
    )
    timed = columns.timed[rows] & columns.timed[mates]
    return {
        FaultKind.CLOCK: _clock(columns, rows[timed], mates[timed]),
        FaultKind.OWN_LOCATOR: replace(
            locator, agreeing=locator.agreeing * ~same_locator(locator.value, own.own_locator)
        ),
        FaultKind.OWN_CALL: _own_call(columns, mate),
        FaultKind.SWAPPED_SERIALS: _swapped(columns, rows, mates),
    }


def _if_most(columns: Columns, value: Ints, agreeing: Ints, out_of: Ints) -> _Count:
    rules = columns.rulebook.checking
    most = (agreeing >= rules.fault_records) & (100 * agreeing >= rules.fault_percent * out_of)
    return _Count(agreeing * most, out_of, value)


def _with_unheard_logs(columns: Columns, mate: Ints) -> Ints:
    """Trial mates for logs that hardly pair, as a bad clock or swapped serials can hide a wrong own call."""
    own, naming = columns.submitted, columns.naming_a_log(columns.submitted)
    expected = np.bincount(columns.log[naming], minlength=columns.log_count)
    paired = np.bincount(columns.log[mate != BLANK], minlength=columns.log_count)
    unheard = ((expected >= columns.rulebook.checking.fault_records) & (4 * paired < expected))[columns.log]
    trial = mate.copy()
    if unheard.any():
        for view in (own, _swapping(own, unheard)):
            pair_miscopied(
                columns, view, trial, naming & unheard, np.zeros(columns.log_count, np.bool_), any_time=True
            )
    return np.where(unheard, trial, mate)


def _swapping(view: View, rows: Mask) -> View:
    return replace(
        view, sent=np.where(rows, view.received, view.sent), received=np.where(rows, view.sent, view.received)
    )


def _own_call(columns: Columns, mate: Ints) -> _Count:
    rows = np.flatnonzero(mate != BLANK)
    mates, log, own = mate[rows], columns.log[rows], columns.submitted
    other = np.flatnonzero(columns.call[mates] != own.own_call[log])
    call, agreeing = most_common(log[other], columns.call[mates[other]], columns.log_count)
    # Where only a prefix or suffix is in question, a partner who miscopied the call itself has no say.
    same_station = columns.station_of_call[call] == own.own_station
    voting = ~same_station[log] | (columns.station[mates] == own.own_station[log])
    voters = np.bincount(log[voting], minlength=columns.log_count)
    return _if_most(columns, call, agreeing, voters)


def _partner_is_to_blame(columns: Columns, symptom: _Count, rows: Ints, mates: Ints) -> Mask:
    """Between two logs a wrong clock, or swapped serials, looks the same from either side.

    So a partner with more evidence against it is corrected before this log is looked at again.
    """
    return symptom.agreeing[columns.log[mates]] > symptom.agreeing[columns.log[rows]]


def _clock(columns: Columns, rows: Ints, mates: Ints) -> _Count:
    minute, tolerance = columns.submitted.minute, columns.rulebook.checking.time_tolerance

    def symptom(offset: Ints) -> _Count:
        # A median can be off only if half the offsets are, so few logs need sorting to find out.
        log = columns.log[rows]
        votes = np.bincount(log, np.where(2 * np.abs(offset) > tolerance, 1, -1), columns.log_count)
        log, offset = log[votes[log] >= 0], offset[votes[log] >= 0]
        paired = np.bincount(log, minlength=columns.log_count)
        first = np.cumsum(paired) - paired
        ordered = np.append(np.sort(log << 34 | offset + (1 << 33)) % (1 << 34) - (1 << 33), 0)
        twice_median = ordered[first + np.maximum(paired - 1, 0) // 2] + ordered[first + paired // 2]
        near = (np.abs(2 * offset - twice_median[log]) <= tolerance) & (np.abs(twice_median[log]) > tolerance)
        return _if_most(
            columns, twice_median // 2, np.bincount(log[near], minlength=columns.log_count), paired
        )

    offset = offsets(columns, minute, minute, rows, mates)
    plain = symptom(offset)
    return symptom(
        offset + plain.value[columns.log[mates]] * _partner_is_to_blame(columns, plain, rows, mates)
    )


def _swapped(columns: Columns, rows: Ints, mates: Ints) -> _Count:
    sent, received = columns.submitted.sent, columns.submitted.received
    telling = ((sent != received) & (sent != BLANK) & (received != BLANK))[rows]
    rows, mates = rows[telling], mates[telling]
    log = columns.log[rows]
    paired = np.bincount(log, minlength=columns.log_count)

    def symptom(crossed: Mask) -> _Count:
        return _if_most(columns, paired, np.bincount(log[crossed], minlength=columns.log_count), paired)

    # One serial in the wrong column is enough, as the other may be miscopied.
    crossed = (sent[rows] == sent[mates]) | (received[rows] == received[mates])
    straight = (sent[rows] == received[mates]) | (received[rows] == sent[mates])
    return symptom(np.where(_partner_is_to_blame(columns, symptom(crossed), rows, mates), straight, crossed))


def _symptoms(columns: Columns, counts: _Counts) -> Diagnosis:
    return [
        Symptom(
            kind=kind,
            log=log,
            agreeing=int(count.agreeing[log]),
            out_of=int(count.out_of[log]),
            rows=(rows := np.arange(*columns.starts[log : log + 2])),
            value=int(count.value[log]),
            corrected=rows,
        )
        for kind, count in counts.items()
        for log in np.flatnonzero(count.agreeing).tolist()
    ]


def _corrected(columns: Columns, counts: _Counts) -> View:
    return corrected(columns, _symptoms(columns, counts))


def _sparing_sound_records(columns: Columns, view: View, mate: Ints) -> View:
    """A fault may have been mended during the contest, so records that were right stay as they are."""
    own, tolerance = columns.submitted, columns.rulebook.checking.time_tolerance
    paired = mate != BLANK
    on_time = paired & (np.abs(own.minute - view.minute[mate]) <= tolerance)
    on_time &= np.abs(view.minute - view.minute[mate]) > tolerance
    straight = paired & (own.sent == view.received[mate]) & (own.sent != BLANK)
    return replace(
        view,
        minute=np.where(on_time, own.minute, view.minute),
        sent=np.where(straight, own.sent, view.sent),
        received=np.where(straight, own.received, view.received),
    )


def missing_records(columns: Columns, view: View, mate: Ints, partner_log: Ints) -> Diagnosis:
    rules = columns.rulebook.checking
    rows = np.flatnonzero((partner_log != BLANK) & (mate == BLANK) & (view.received > 0))
    rows = rows[gaps(columns, view, mate, rows, partner_log[rows])[0]]
    naming = np.bincount(partner_log[partner_log != BLANK], minlength=columns.log_count)
    agreeing = np.bincount(partner_log[rows], minlength=columns.log_count)
    found = (agreeing >= rules.fault_records) & (rules.missing_one_in * agreeing >= naming)
    symptoms = _symptoms(columns, {FaultKind.MISSING_RECORDS: _Count(agreeing * found, naming, agreeing)})
    return [replace(item, spared=rows[partner_log[rows] == item.log]) for item in symptoms]
