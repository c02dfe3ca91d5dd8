"""Logs that are wrong as a whole, so that they are not used against their partners."""

from dataclasses import dataclass, replace

import numpy as np

from scoring.checking.columns import Columns, View
from scoring.checking.matching import most_common
from scoring.checking.pairing import Pairing, naming_a_log, pair_miscopied, same_locator
from scoring.exchanges import locator_text
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.results import Fault
from scoring.verdicts import FaultKind

# A corrected clock can reveal miscopied calls, and they can reveal a wrong own call.
_ROUNDS = 3
_ANY_TIME = 1 << 32


@dataclass(frozen=True, slots=True)
class Symptom:
    """One kind of fault, by log. `agreeing` is 0 for a log that does not have it."""

    agreeing: Ints
    out_of: Ints
    value: Ints

    @property
    def found(self) -> Mask:
        return self.agreeing > 0

    def value_or(self, otherwise: Ints | int) -> Ints:
        return np.where(self.found, self.value, otherwise)


Diagnosis = dict[FaultKind, Symptom]


def pair_and_diagnose(columns: Columns) -> tuple[Ints, View, Diagnosis]:
    """The mates, the view against which partners are judged, and the faults."""
    view, pairing = columns.submitted, Pairing(columns)
    mate = pairing.mates(view)
    diagnosis = _diagnose(columns, mate)
    diagnosis[FaultKind.OWN_CALL] = _own_call(columns, _with_unheard_logs(columns, mate))
    if not columns.rulebook.checking.correct_faults:
        return mate, view, diagnosis
    for _ in range(_ROUNDS):
        better = _corrected(columns, diagnosis)
        if all(np.array_equal(getattr(view, name), getattr(better, name)) for name in View.__slots__):
            break
        view, before, mate = better, mate, pairing.mates(better)
        if not np.array_equal(before, mate):
            diagnosis = _diagnose(columns, mate)
    return mate, _sparing_sound_records(columns, _corrected(columns, diagnosis), mate), diagnosis


def _diagnose(columns: Columns, mate: Ints) -> Diagnosis:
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


def _if_most(columns: Columns, value: Ints, agreeing: Ints, out_of: Ints) -> Symptom:
    rules = columns.rulebook.checking
    most = (agreeing >= rules.fault_records) & (100 * agreeing >= rules.fault_percent * out_of)
    return Symptom(agreeing * most, out_of, value)


def _with_unheard_logs(columns: Columns, mate: Ints) -> Ints:
    """Trial mates for logs that hardly pair, as a bad clock or swapped serials can hide a wrong own call."""
    own, naming = columns.submitted, naming_a_log(columns, columns.submitted)
    expected = np.bincount(columns.log[naming], minlength=columns.log_count)
    paired = np.bincount(columns.log[mate != BLANK], minlength=columns.log_count)
    unheard = ((expected >= columns.rulebook.checking.fault_records) & (4 * paired < expected))[columns.log]
    trial = mate.copy()
    if unheard.any():
        for view in (own, _swapping(own, unheard)):
            pair_miscopied(columns, view, trial, naming & unheard, tolerance=_ANY_TIME)
    return np.where(unheard, trial, mate)


def _swapping(view: View, rows: Mask) -> View:
    return replace(
        view, sent=np.where(rows, view.received, view.sent), received=np.where(rows, view.sent, view.received)
    )


def _own_call(columns: Columns, mate: Ints) -> Symptom:
    rows = np.flatnonzero(mate != BLANK)
    mates, log, own = mate[rows], columns.log[rows], columns.submitted
    other = np.flatnonzero(columns.call[mates] != own.own_call[log])
    call, agreeing = most_common(log[other], columns.call[mates[other]], columns.log_count)
    # Where only a prefix or suffix is in question, a partner who miscopied the call itself has no say.
    same_station = columns.station_of_call[call] == own.own_station
    voting = ~same_station[log] | (columns.station[mates] == own.own_station[log])
    voters = np.bincount(log[voting], minlength=columns.log_count)
    return _if_most(columns, call, agreeing, voters)


def _partner_is_to_blame(columns: Columns, symptom: Symptom, rows: Ints, mates: Ints) -> Mask:
    """Between two logs a wrong clock, or swapped serials, looks the same from either side.

    So a partner with more evidence against it is corrected before this log is looked at again.
    """
    return symptom.agreeing[columns.log[mates]] > symptom.agreeing[columns.log[rows]]


def _clock(columns: Columns, rows: Ints, mates: Ints) -> Symptom:
    minute, tolerance = columns.submitted.minute, columns.rulebook.checking.time_tolerance

    def symptom(offset: Ints) -> Symptom:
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

    offset = minute[rows] - minute[mates]
    plain = symptom(offset)
    return symptom(
        offset + plain.value[columns.log[mates]] * _partner_is_to_blame(columns, plain, rows, mates)
    )


def _swapped(columns: Columns, rows: Ints, mates: Ints) -> Symptom:
    sent, received = columns.submitted.sent, columns.submitted.received
    telling = ((sent != received) & (sent != BLANK) & (received != BLANK))[rows]
    rows, mates = rows[telling], mates[telling]
    log = columns.log[rows]
    paired = np.bincount(log, minlength=columns.log_count)

    def symptom(crossed: Mask) -> Symptom:
        return _if_most(columns, paired, np.bincount(log[crossed], minlength=columns.log_count), paired)

    # One serial in the wrong column is enough, as the other may be miscopied.
    crossed = (sent[rows] == sent[mates]) | (received[rows] == received[mates])
    straight = (sent[rows] == received[mates]) | (received[rows] == sent[mates])
    return symptom(np.where(_partner_is_to_blame(columns, symptom(crossed), rows, mates), straight, crossed))


def _corrected(columns: Columns, diagnosis: Diagnosis) -> View:
    own = columns.submitted
    swapped = diagnosis[FaultKind.SWAPPED_SERIALS].found[columns.log]
    own_call = diagnosis[FaultKind.OWN_CALL].value_or(own.own_call)
    return replace(
        _swapping(own, swapped),
        minute=own.minute - diagnosis[FaultKind.CLOCK].value_or(0)[columns.log],
        own_call=own_call,
        own_station=columns.station_of_call[own_call],
        own_locator=diagnosis[FaultKind.OWN_LOCATOR].value_or(own.own_locator),
    )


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


def missing_records(columns: Columns, view: View, mate: Ints, partner_log: Ints) -> tuple[Symptom, Mask]:
    """Logs that lost some of their records, and the rows whose mates are among those lost."""
    rules = columns.rulebook.checking
    rows = np.flatnonzero((partner_log != BLANK) & (mate == BLANK) & (view.received > 0))
    naming = np.bincount(partner_log[partner_log != BLANK], minlength=columns.log_count)
    unmated = np.bincount(partner_log[rows], minlength=columns.log_count)
    rows = rows[(rules.missing_one_in * unmated >= naming)[partner_log[rows]]]
    log = partner_log[rows]
    numbered = np.flatnonzero((view.sent != BLANK) & np.isin(columns.log, log))
    wanted, minute = log << 32 | view.received[rows], view.minute[rows]
    fits = ~np.isin(wanted, columns.log[numbered] << 32 | view.sent[numbered], kind="sort")
    # A neighbour whose time its partner contradicts says nothing of the order.
    disputed = (mate != BLANK) & (np.abs(view.minute - view.minute[mate]) > rules.time_tolerance)
    numbered = numbered[(columns.timed & ~disputed)[numbered]]
    keys = columns.log[numbered] << 32 | view.sent[numbered]
    order = np.argsort(keys, kind="stable")
    # A stop at each end, in no log, so that every serial has two neighbours.
    keys = np.concatenate(([-1], keys[order], [columns.log_count << 32]))
    minutes = np.concatenate(([0], view.minute[numbered][order], [0]))
    after = np.searchsorted(keys, wanted)
    fits &= (keys[after - 1] >> 32 != log) | (minutes[after - 1] - rules.time_tolerance <= minute)
    fits &= (keys[after] >> 32 != log) | (minute <= minutes[after] + rules.time_tolerance)

    agreeing = np.bincount(log[fits], minlength=columns.log_count)
    found = (agreeing >= rules.fault_records) & (rules.missing_one_in * agreeing >= naming)
    lost = np.zeros(len(columns), np.bool_)
    lost[rows[fits & found[log]]] = True
    return Symptom(agreeing * found, naming, agreeing), lost


def faults_by_log(columns: Columns, diagnosis: Diagnosis) -> dict[int, tuple[Fault, ...]]:
    faults: dict[int, tuple[Fault, ...]] = {}
    for kind, symptom in diagnosis.items():
        for log in np.flatnonzero(symptom.found).tolist():
            value = int(symptom.value[log])
            fault = Fault(str(kind.name).lower(), int(symptom.agreeing[log]), int(symptom.out_of[log]))
            if kind == FaultKind.CLOCK:
                fault = replace(fault, minutes=value)
            elif kind == FaultKind.OWN_LOCATOR:
                fault = replace(fault, value=locator_text(value))
            elif kind == FaultKind.OWN_CALL:
                fault = replace(fault, value=columns.calls[value])
            faults[log] = (*faults.get(log, ()), fault)
    return faults
