"""Where a station was, by its logs for other bands, and by its locator's last characters."""

from collections import defaultdict

import numpy as np

from scoring.checking import hearsay
from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.checking.ledger import Ledger
from scoring.exchanges import SUBSQUARES
from scoring.jit import Floats, Ints
from scoring.locators import distance
from scoring.log import BLANK
from scoring.verdicts import Field, Outcomes, Reason, Verdict


def judge_places(columns: Columns, case: Case, ledger: Ledger) -> None:
    if not columns.rulebook.checking.weigh_evidence:
        return
    rows, there = against_other_bands(columns, case)
    if len(rows):
        # As with any locator, it takes a log that its partners bear out. And a /P may be another place.
        stated = case.view.own_locator
        agreeing = (case.witness != BLANK) & (columns.locator == stated[case.partner_log])
        borne_out = np.bincount(case.partner_log[agreeing], minlength=columns.log_count) > 0
        sure = borne_out[there] & (columns.call[rows] == case.view.own_call[there])
        case.locator[rows[sure]] = stated[there[sure]]
        _wrong(case, ledger, rows[sure], Reason.LOCATOR_OF_OTHER_BAND)
    _wrong(case, ledger, _wrong_past_six(columns, case), Reason.LONG_LOCATOR)


def _wrong(case: Case, ledger: Ledger, rows: Ints, reason: Reason) -> None:
    case.differs[rows] |= Field.LOCATOR
    ledger.decide(rows, Verdict.WRONG_LOCATOR, reason)


def _agreed(columns: Columns, case: Case) -> Ints:
    """The rows that have a mate, and the locator that its log gives."""
    return np.flatnonzero(
        (case.witness != BLANK) & (columns.locator == columns.submitted.sent_locator[case.witness])
    )


def against_other_bands(columns: Columns, case: Case) -> tuple[Ints, Ints]:
    """Rows that alone put a station where none of its logs for other bands does, and one of those logs."""
    rulebook, view = columns.rulebook, case.view
    may_move = rulebook.checking.rover_km or rulebook.counting.move_between_bands
    if may_move or not (rulebook.exchange.locator and columns.several_bands):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    logs = np.flatnonzero(case.used & (view.own_locator != BLANK))
    log_of = np.full(len(columns.stations), BLANK)
    log_of[view.own_station[logs]] = logs
    heard = (case.partner_log == BLANK) & (log_of[columns.station] != BLANK) & (columns.locator != BLANK)
    rows = np.flatnonzero(heard & (case.locator == BLANK))

    def spots(station: Ints, locator: Ints) -> tuple[Ints, Ints]:
        """Each station with its locator as one number, and with its square."""
        return station << 32 | locator, station << 32 | locator - locator % SUBSQUARES

    # Any place will do that a log gives, or that its partners show it to have sent.
    moved = np.flatnonzero(view.sent_locator != view.own_locator[columns.log])
    stated, stated_square = spots(
        np.concatenate((view.own_station, view.own_station, view.sent_station[moved])),
        np.concatenate((view.own_locator, columns.submitted.own_locator, view.sent_locator[moved])),
    )
    logged, logged_square = spots(columns.station[rows], columns.locator[rows])
    fits = np.isin(logged, np.append(stated, stated_square)) | np.isin(logged_square, stated)
    rows = rows[~fits]
    rows = rows[hearsay.Votes(columns, rows, columns.locator).seconded == 0]
    return rows, log_of[columns.station[rows]]


def _wrong_past_six(columns: Columns, case: Case) -> Ints:
    """Where locators are used in full: rows that differ from the partner's in characters that both give."""
    if columns.rulebook.exchange.locator_length <= 6:
        return np.empty(0, np.int64)
    differing = defaultdict(list)
    for row in _agreed(columns, case).tolist():
        log = int(case.partner_log[row])
        logged, stated = (
            columns.places[columns.place[row]],
            columns.places[columns.sent_place[case.witness[row]]],
        )
        if not (logged.startswith(stated) or stated.startswith(logged)):
            differing[log, logged].append(row)
    # Two stations that agree on other characters were sent them.
    alone = (rows for rows in differing.values() if len(set(columns.log[rows].tolist())) == 1)
    return np.array([row for rows in alone for row in rows], np.int64)


def add_long_locators(outcomes: Outcomes, columns: Columns, case: Case) -> None:
    """Where six characters agree, the evidence needs the rest."""
    for row in np.flatnonzero(outcomes["reason"] == Reason.LONG_LOCATOR).tolist():
        outcomes["expected_locator"][row] = columns.places[columns.sent_place[case.witness[row]]]


def without_added_km(columns: Columns, case: Case, km: Floats) -> Floats:
    """Adding characters to the partner's locator, or leaving some out, does not lengthen the path."""
    rulebook, places = columns.rulebook, columns.places
    if rulebook.exchange.locator_length <= 6 or not rulebook.checking.weigh_evidence:
        return km
    rows, km = _agreed(columns, case), km.copy()
    for row, stated in zip(rows.tolist(), columns.sent_place[case.witness[rows]].tolist(), strict=True):
        if len(places[columns.place[row]]) != len(places[stated]):
            km[row] = min(km[row], distance(places[columns.sent_place[row]], places[stated]))
    return km


def agreed_locators(columns: Columns, case: Case) -> Ints:
    """By row: where the partner's log puts it, else where most other logs do, else where this one does."""
    if not (columns.rulebook.checking.weigh_evidence and columns.rulebook.scoring.home_locator_logs):
        return columns.locator
    rows = np.flatnonzero(~case.miscopied & case.used[columns.log] & (columns.locator != BLANK))
    votes, agreed = hearsay.Votes(columns, rows, columns.locator, by_band=False), columns.locator.copy()
    agreed[rows] = np.where(votes.against > votes.seconded, votes.other, agreed[rows])
    return np.where(case.locator != BLANK, case.locator, agreed)
