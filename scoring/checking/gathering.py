"""The facts that each record is judged on: its mate, and what its partner really sent."""

from collections import Counter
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
            unsupported[[item.log for item in diagnosis if item.kind == FaultKind.NOT_BORNE_OUT]] = True
            used &= ~unsupported
            mate = np.where(presence.accused_by_strangers() | _lost(columns, diagnosis), BLANK, mate)
        else:
            view = columns.submitted
            mate = Pairing(columns).mates(view)
        if unsupported.any() or not (rules.correct_faults and np.array_equal(mate, before)):
            witness, partner_log = _checked_against(columns, view, mate, used)

    checked = witness != BLANK
    lost = _lost(columns, diagnosis) & (partner_log != BLANK) & rules.correct_faults
    miscopied = checked & (columns.station != view.sent_station[witness])
    voting = (partner_log == BLANK) & used[columns.log] & columns.rulebook.exchange.locator
    majority = hearsay.majority(columns, voting, band=view.band)
    locator = np.where(checked, view.sent_locator[witness], majority.locator)
    if columns.rulebook.exchange.locator:
        locator[lost] = _by_header(columns, view.own_locator, columns.locator, partner_log, lost, BLANK)
    differs = differences(columns, view, witness, locator)
    extra = _extras(columns, view, witness, partner_log, lost)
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


def _by_header(
    columns: Columns, header: Ints, received: Ints, partner_log: Ints, lost: Mask, blank: int
) -> Ints:
    """What the `lost` rows should have received. Where most of them agree, they outweigh the header."""
    logs, heard = partner_log[lost], received[lost]
    expected: Ints = header[logs]
    if not columns.rulebook.checking.weigh_evidence:
        return expected
    votes = Counter(
        vote[:2] for vote in set(zip(logs, heard, columns.log[lost], strict=True)) if vote[1] != blank
    )
    rivals = {log for (log, value), count in votes.items() if count > max(1, votes[log, header[log]])}
    for log in rivals:
        best = max((count, value) for (other, value), count in votes.items() if other == log)[1]
        expected[(logs == log) & (heard != header[log])] = best
    return expected


def _extras(columns: Columns, view: View, witness: Ints, partner_log: Ints, lost: Mask) -> NDArray[np.bytes_]:
    """The postcode, code or text that each row's partner sent; empty where nothing says."""
    rulebook, checked = columns.rulebook, witness != BLANK
    if rulebook.extra == "none":
        return np.zeros(len(columns), "S8")
    received = as_numbers(columns.extra)
    sent = np.where(checked, view.sent_extra[witness], 0)
    sent[lost] = _by_header(columns, view.own_extra, received, partner_log, lost, 0)
    sent = extras_expected(columns, sent, np.where(checked | lost, partner_log, BLANK), received)
    if rulebook.checking.rover_km and rulebook.extra == "code":
        sent[checked & rovers.with_unrecorded_code(columns)[witness] & (received != 0)] = 0
    return sent.view("S8")
