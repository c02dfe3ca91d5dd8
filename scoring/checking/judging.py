"""A verdict for each record, from its mate or from what the other logs say."""

import numpy as np

from scoring.checking import hearsay, operating, participation, screening
from scoring.checking.columns import Columns
from scoring.checking.gathering import Case as Case
from scoring.checking.gathering import gather
from scoring.checking.ledger import Ledger
from scoring.checking.timing import judge_times
from scoring.jit import Mask
from scoring.log import BLANK
from scoring.results import Standing
from scoring.rulebook import Period
from scoring.verdicts import Field, Reason, Verdict

_FIELD_VERDICTS = {
    Field.LOCATOR: Verdict.WRONG_LOCATOR,
    Field.SERIAL: Verdict.WRONG_SERIAL,
    Field.REPORT: Verdict.WRONG_REPORT,
    Field.EXCHANGE: Verdict.WRONG_EXCHANGE,
    Field.MODE: Verdict.WRONG_MODE,
}


def cross_check(columns: Columns, period: Period, ledger: Ledger) -> Case:
    home = participation.home_stations(columns, ledger)
    usable = columns.by_log(lambda participant: participant.used) & ~participation.too_few_to_borrow(
        columns, home
    )
    mate, case = gather(columns, period, home, usable)
    checked = case.witness != BLANK
    case.differs[judge_times(columns, case.view, mate, checked, period, ledger)] |= Field.TIME
    _judge_presence(columns, case, ledger)
    _judge_fields(columns, case, ledger)
    operating.apply_shared_stations(columns, ledger)
    _judge_partners(columns, case, ledger)
    return case


def _judge_presence(columns: Columns, case: Case, ledger: Ledger) -> None:
    """Whether the partner's log, or any other, knows of the QSO."""
    checked, has_log = case.witness != BLANK, case.partner_log != BLANK
    ledger.decide(case.miscopied, Verdict.WRONG_CALL, Reason.MISCOPIED)
    if columns.rulebook.checking.exact_calls:
        ledger.decide(case.differs & Field.CALL != 0, Verdict.WRONG_CALL, Reason.PREFIX_OR_SUFFIX)
    ledger.decide(has_log & ~checked & ~case.lost, Verdict.NOT_IN_LOG)
    ledger.decide(checked & (case.view.band != columns.band), Verdict.NOT_IN_LOG, Reason.OWN_BAND)
    ledger.decide(checked, Verdict.CONFIRMED)
    ledger.decide(case.lost, Verdict.UNCHECKED, Reason.MISSING_RECORDS)
    if case.unsupported.any():
        unsupported = columns.log_of_partner(case.view, case.unsupported) != BLANK
        ledger.decide(unsupported, Verdict.UNCHECKED, Reason.NOT_BORNE_OUT)
    if not case.used.all():
        unused = columns.log_of_partner(case.view, ~case.used) != BLANK
        ledger.decide(unused, Verdict.UNCHECKED, Reason.PARTNER_LOG_UNUSED)
    credible = ~case.miscopied
    if columns.rulebook.checking.weigh_evidence:
        credible &= case.used[columns.log]
    ledger.decide(hearsay.held_elsewhere(columns, case.view, credible), Verdict.UNCHECKED)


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
    if rules.both_lose or rules.both_lose_for:
        erred = _erred(columns, case, ledger) & columns.claimed
        ledger.decide((case.witness != BLANK) & erred[case.witness], Verdict.PARTNER_ERROR)


def _erred(columns: Columns, case: Case, ledger: Ledger) -> Mask:
    """The records with an error that costs both stations the QSO."""
    rules = columns.rulebook.checking
    fields = sum(
        map(int, Field if rules.both_lose else {Field[name.upper()] for name in rules.both_lose_for})
    )
    erred: Mask = case.differs & (fields & ~int(Field.CALL)) != 0
    if fields & Field.CALL:
        erred |= case.miscopied | (ledger.verdict == Verdict.WRONG_CALL)
    if rules.both_lose:
        erred |= (ledger.verdict == Verdict.INCOMPLETE) | (case.view.band != columns.band)
    return erred
