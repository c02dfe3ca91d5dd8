"""The facts that each record is judged on: its mate, and what its partner really sent."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scoring.checking import first_release, hearsay, rovers
from scoring.checking.columns import Columns, View, as_numbers
from scoring.checking.comparison import agreeing_serials, differences, extras_expected
from scoring.checking.completeness import Presence
from scoring.checking.diagnosis import pair_and_diagnose
from scoring.checking.pairing import Pairing
from scoring.checking.symptoms import Diagnosis, corrected
from scoring.checking.timing import inside
from scoring.dating import near
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.rulebook import Period
from scoring.verdicts import FaultKind, Field


@dataclass(frozen=True, slots=True)
class Case:
    """The facts behind the verdicts."""

    view: View
    diagnosis: Diagnosis
    # By log.
    used: Mask
    stray: Mask  # From another contest.
    unsupported: Mask  # Its partners do not bear it out.
    home_stations: Ints
    # By row.
    witness: Ints  # The mate, where its log is used for checking.
    partner_log: Ints  # The log checked against, with a mate or without.
    miscopied: Mask  # The record names one station and pairs with another.
    lost: Mask  # The mate is among the partner's missing records.
    majority: hearsay.Majority
    locator: Ints  # Where the partner really was, if that is known.
    extra: NDArray[np.bytes_]
    differs: Ints


def gather(columns: Columns, period: Period, home_stations: Ints, usable: Mask) -> tuple[Ints, Case]:
    """The mates and the case. `usable` are the logs that the rules let others be checked against."""
    rules = columns.rulebook.checking
    if rules.weigh_evidence:
        mate, view, diagnosis = pair_and_diagnose(columns, period)
    else:
        mate, view, diagnosis = first_release.pair_and_diagnose(columns)
    # Serials that agree only after a shift prove nothing about the date.
    shifted = any(symptom.kind == FaultKind.SENT_SERIALS for symptom in diagnosis)
    unshifted = (symptom for symptom in diagnosis if symptom.kind == FaultKind.SWAPPED_SERIALS)
    stray = _from_another_contest(columns, corrected(columns, unshifted) if shifted else view, mate, period)
    used, unsupported = usable & ~stray, np.zeros(columns.log_count, np.bool_)
    witness, partner_log = _checked_against(columns, view, mate, used)
    if not rules.weigh_evidence:
        diagnosis += first_release.missing_records(columns, view, mate, partner_log)
    else:
        presence = Presence(columns, view, mate, partner_log, inside(period, view.minute) & used[columns.log])
        diagnosis = presence.added_to(diagnosis, stray)
        before = mate
        if rules.correct_faults:
            unsupported = presence.unsupported(diagnosis)
            used &= ~unsupported
            mate = np.where(presence.accused_by_strangers() | _lost(columns, diagnosis), BLANK, mate)
        else:
            view = columns.submitted
            mate = Pairing(columns).mates(view)
        if unsupported.any() or not (rules.correct_faults and np.array_equal(mate, before)):
            witness, partner_log = _checked_against(columns, view, mate, used)
            # The QSO may be paired with that log, and so seem to be lacking in another of the station's.
            partner_log[(mate != BLANK) & unsupported[columns.log[mate]]] = BLANK

    checked = witness != BLANK
    lost = _lost(columns, diagnosis) & (partner_log != BLANK) & rules.correct_faults
    miscopied = checked & (columns.station != view.sent_station[witness])
    voting = (partner_log == BLANK) & used[columns.log] & columns.rulebook.exchange.locator
    majority = hearsay.majority(columns, voting, band=view.band)
    locator = np.where(checked, view.sent_locator[witness], majority.locator)
    if columns.rulebook.exchange.locator:
        locator[lost] = view.own_locator[partner_log[lost]]
        locator[_against_header(columns, diagnosis, FaultKind.OWN_LOCATOR, locator, columns.locator)] = BLANK
    differs = differences(columns, view, witness, locator)
    extra = _extras(columns, view, diagnosis, witness, partner_log, lost)
    if columns.rulebook.extra != "none":
        differs[(extra != b"") & (columns.extra != b"") & (extra != columns.extra)] |= Field.EXCHANGE
    facts = (witness, partner_log, miscopied, lost, majority, locator, extra, differs)
    return mate, Case(view, diagnosis, used, stray, unsupported, home_stations, *facts)


def _from_another_contest(columns: Columns, view: View, mate: Ints, period: Period) -> Mask:
    """Logs dated far from the contest whose serials do not show them to be this one's with a wrong date."""
    dated = np.bincount(columns.log[columns.timed], minlength=columns.log_count)
    stray = dated > 0
    stray[columns.log[columns.timed & near(period, columns.submitted.minute)]] = False
    rows = np.flatnonzero(stray[columns.log] & (mate != BLANK))
    agreeing = np.where(agreeing_serials(view, rows, mate[rows]) > 0, 1, -1)
    return stray & (np.bincount(columns.log[rows], agreeing, columns.log_count) <= 0)


def _checked_against(columns: Columns, view: View, mate: Ints, used: Mask) -> tuple[Ints, Ints]:
    """Each row's witness, and the log that it is checked against."""
    witness = np.where((mate != BLANK) & used[columns.log[mate]], mate, BLANK)
    partner_log = np.where(witness != BLANK, columns.log[witness], columns.log_of_partner(view, used))
    if columns.rulebook.checking.rover_km:
        partner_log[rovers.at_a_place_without_log(columns, view, partner_log, witness == BLANK)] = BLANK
    return witness, partner_log


def _lost(columns: Columns, diagnosis: Diagnosis) -> Mask:
    lost = np.zeros(len(columns), np.bool_)
    for symptom in diagnosis:
        if symptom.kind == FaultKind.MISSING_RECORDS:
            lost[symptom.spared] = True
    return lost


def _against_header(
    columns: Columns, diagnosis: Diagnosis, kind: FaultKind, sent: Ints, received: Ints
) -> Ints:
    """The rows in a missing stretch that differ from a header which may not hold there.

    It is in doubt where it has this `kind` of fault elsewhere, or where several of them, and a third, differ.
    """
    rules = columns.rulebook.checking
    faulty = {item.log for item in diagnosis if item.kind == kind and not (item.whole and item.agreed)}
    found = [np.empty(0, np.int64)]
    for symptom in diagnosis if rules.weigh_evidence and rules.correct_faults else ():
        if symptom.kind == FaultKind.MISSING_RECORDS:
            rows = symptom.spared[sent[symptom.spared] != received[symptom.spared]]
            partners = len(set(columns.log[rows].tolist()))
            if symptom.log in faulty or (partners > 1 and 3 * partners >= len(symptom.spared)):
                found.append(rows)
    return np.concatenate(found)


def _extras(
    columns: Columns, view: View, diagnosis: Diagnosis, witness: Ints, partner_log: Ints, lost: Mask
) -> NDArray[np.bytes_]:
    """The postcode, code or text that each row's partner sent; empty where nothing says."""
    rulebook, checked = columns.rulebook, witness != BLANK
    if rulebook.extra == "none":
        return np.zeros(len(columns), "S8")
    received = as_numbers(columns.extra)
    sent = np.where(checked, view.sent_extra[witness], 0)
    sent[lost] = view.own_extra[partner_log[lost]]
    sent[_against_header(columns, diagnosis, FaultKind.OWN_EXCHANGE, sent, received)] = 0
    sent = extras_expected(columns, sent, np.where(checked | lost, partner_log, BLANK), received)
    if rulebook.checking.rover_km and rulebook.extra == "code":
        sent[checked & rovers.with_unrecorded_code(columns)[witness] & (received != 0)] = 0
    return sent.view("S8")
