"""A verdict for each record, from its mate or from what the other logs say."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from scoring.checking import hearsay, operating, participation, rovers, screening
from scoring.checking.columns import Columns, View
from scoring.checking.comparison import differences, extras_expected
from scoring.checking.diagnosis import Diagnosis, missing_records, pair_and_diagnose
from scoring.checking.ledger import Ledger
from scoring.checking.pairing import agreeing_serials
from scoring.checking.timing import judge_times
from scoring.dating import near
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.results import Standing
from scoring.rulebook import Period
from scoring.verdicts import FaultKind, Field, Reason, Verdict

_FIELD_VERDICTS = {
    Field.LOCATOR: Verdict.WRONG_LOCATOR,
    Field.SERIAL: Verdict.WRONG_SERIAL,
    Field.REPORT: Verdict.WRONG_REPORT,
    Field.EXCHANGE: Verdict.WRONG_EXCHANGE,
    Field.MODE: Verdict.WRONG_MODE,
}


@dataclass(frozen=True, slots=True)
class Case:
    """The facts behind the verdicts."""

    view: View
    diagnosis: Diagnosis
    # By log.
    used: Mask
    stray: Mask  # From another contest.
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


def cross_check(columns: Columns, period: Period, ledger: Ledger) -> Case:
    mate, case = _gather(columns, period)
    checked = case.witness != BLANK
    case.differs[judge_times(columns, case.view, mate, checked, period, ledger)] |= Field.TIME
    _judge_presence(columns, case, ledger)
    _judge_fields(columns, case, ledger)
    operating.apply_shared_stations(columns, ledger)
    _judge_partners(columns, case, ledger)
    return case


def _gather(columns: Columns, period: Period) -> tuple[Ints, Case]:
    rulebook = columns.rulebook
    home = participation.home_stations(columns)
    mate, view, diagnosis = pair_and_diagnose(columns)
    stray = _from_another_contest(columns, view, mate, period)
    used = columns.by_log(lambda participant: participant.used)
    used &= ~stray & ~participation.too_few_to_borrow(columns, home)
    witness = np.where((mate != BLANK) & used[columns.log[mate]], mate, BLANK)
    checked = witness != BLANK
    partner_log = np.where(checked, columns.log[witness], columns.log_of_partner(view, used))
    if rulebook.checking.rover_km:
        partner_log[rovers.at_a_place_without_log(columns, view, partner_log, ~checked)] = BLANK
    diagnosis[FaultKind.MISSING_RECORDS], lost = missing_records(columns, view, mate, partner_log)
    lost &= rulebook.checking.correct_faults
    miscopied = checked & (columns.station != view.own_station[partner_log])
    majority = hearsay.majority(columns, (partner_log == BLANK) & used[columns.log])
    locator = np.where(checked | lost, view.own_locator[partner_log], majority.locator)
    differs = differences(columns, view, witness, locator)
    extra = extras_expected(columns, np.where(checked | lost, partner_log, BLANK))
    if rulebook.checking.rover_km and rulebook.extra == "code":
        extra[checked & rovers.with_unrecorded_code(columns)[witness] & (columns.extra != b"")] = b""
    if rulebook.extra != "none":
        differs[(extra != b"") & (columns.extra != b"") & (extra != columns.extra)] |= Field.EXCHANGE
    facts = (witness, partner_log, miscopied, lost, majority, locator, extra, differs)
    return mate, Case(view, diagnosis, used, stray, home, *facts)


def _from_another_contest(columns: Columns, view: View, mate: Ints, period: Period) -> Mask:
    """Logs dated far from the contest whose serials do not show them to be this one's with a wrong date."""
    dated = np.bincount(columns.log[columns.timed], minlength=columns.log_count)
    stray = dated > 0
    stray[columns.log[columns.timed & near(period, columns.submitted.minute)]] = False
    rows = np.flatnonzero(stray[columns.log] & (mate != BLANK))
    agreeing = np.where(agreeing_serials(view, rows, mate[rows]) > 0, 1, -1)
    return stray & (np.bincount(columns.log[rows], agreeing, columns.log_count) <= 0)


def _judge_presence(columns: Columns, case: Case, ledger: Ledger) -> None:
    """Whether the partner's log, or any other, knows of the QSO."""
    checked, has_log = case.witness != BLANK, case.partner_log != BLANK
    ledger.decide(case.miscopied, Verdict.WRONG_CALL, Reason.MISCOPIED)
    if columns.rulebook.checking.exact_calls:
        ledger.decide(case.differs & Field.CALL != 0, Verdict.WRONG_CALL, Reason.PREFIX_OR_SUFFIX)
    ledger.decide(has_log & ~checked & ~case.lost, Verdict.NOT_IN_LOG)
    ledger.decide(checked, Verdict.CONFIRMED)
    ledger.decide(case.lost, Verdict.UNCHECKED, Reason.MISSING_RECORDS)
    if not case.used.all():
        unused = columns.log_of_partner(case.view, ~case.used) != BLANK
        ledger.decide(unused, Verdict.UNCHECKED, Reason.PARTNER_LOG_UNUSED)
    ledger.decide(hearsay.held_elsewhere(columns, case.view, ~case.miscopied), Verdict.UNCHECKED)


def _judge_fields(columns: Columns, case: Case, ledger: Ledger) -> None:
    rulebook = columns.rulebook
    has_log = case.partner_log != BLANK
    if rulebook.exchange.optional_without_log:
        screening.require_serial_and_extra(columns, ledger, has_log, case.extra != b"")
    if rulebook.scoring.one_way_percent:
        unseen = (case.witness != BLANK) & (columns.extra == b"") & ~saw_code(columns, case)[case.witness]
        ledger.decide(unseen, Verdict.INCOMPLETE, Reason.NO_EXCHANGE)
    ledger.decide(~has_log & (case.differs & Field.LOCATOR != 0), Verdict.WRONG_LOCATOR, Reason.MAJORITY)
    swapped = (case.view.received != columns.submitted.received) & (case.differs & Field.SERIAL != 0)
    ledger.decide(swapped, Verdict.WRONG_SERIAL, Reason.OWN_SERIALS_SWAPPED)
    for field, verdict in _FIELD_VERDICTS.items():
        ledger.decide(case.differs & field != 0, verdict)


def saw_code(columns: Columns, case: Case) -> Mask:
    seen: Mask = (columns.extra != b"") & (case.differs & Field.EXCHANGE == 0)
    return seen


def _judge_partners(columns: Columns, case: Case, ledger: Ledger) -> None:
    """The few rules under which a QSO is lost for the partner's sake."""
    rules = columns.rulebook.checking
    has_log = case.partner_log != BLANK
    barren = participation.too_few_to_give_points(columns, case.home_stations)
    ledger.decide(has_log & barren[case.partner_log], Verdict.NOT_ALLOWED, Reason.PARTNER_LACKS_HOME_QSOS)
    if rules.disqualification_annuls:
        banned = columns.by_log(lambda participant: participant.standing == Standing.DISQUALIFIED)
        naming = np.isin(columns.station, case.view.own_station[banned])
        ledger.decide(naming, Verdict.PARTNER_ERROR, Reason.PARTNER_DISQUALIFIED)
    if rules.both_lose:
        erred = (case.differs & ~int(Field.CALL) != 0) | np.isin(
            ledger.verdict, (Verdict.INCOMPLETE, Verdict.WRONG_CALL)
        )
        erred |= case.miscopied
        ledger.decide((case.witness != BLANK) & erred[case.witness], Verdict.PARTNER_ERROR)
