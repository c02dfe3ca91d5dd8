"""Which suspicions are worth a manager's time."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scoring.checking import hearsay
from scoring.checking.fault_details import rows_at_stake
from scoring.doubts.conduct import conduct
from scoring.doubts.headers import Headers
from scoring.doubts.inquiry import ALWAYS, Inquiry, Suspicion
from scoring.doubts.prices import Prices
from scoring.doubts.rivals import between_rivals
from scoring.doubts.rovers import roving
from scoring.doubts.signs import signs
from scoring.jit import Ints, Mask
from scoring.messages import _
from scoring.results import Doubt, JudgedLog, Table
from scoring.sentences import describe_fault
from scoring.verdicts import Outcomes, Reason, Verdict

_CALLS_NAMED = 5
_TRIFLE_PERCENT = 2  # Of the band's best points: a gain below this is not worth reading about.
# Faults that put even the log's counting QSOs in question.
_REPRICING = ("own_locator", "band", "not_borne_out")


class Doubts:
    """Made once the QSOs are judged, when it puts its signs on `outcomes`. The doubts need the tables too."""

    def __init__(self, inquiry: Inquiry, outcomes: Outcomes) -> None:
        self._inquiry, self._columns = inquiry, inquiry.columns
        self._qsos = np.add(inquiry.totals.qsos, inquiry.totals.deleted_qsos)
        columns, ledger = inquiry.columns, inquiry.ledger
        unique = np.flatnonzero(ledger.verdict == Verdict.UNIQUE)
        miscopied, meant = hearsay.likely_meant(columns, unique, inquiry.case.locator)
        outcomes["partner_call"][miscopied] = columns.call_bytes[columns.call[meant]]
        ruled = (ledger.verdict == Verdict.STRUCK) | (ledger.reason == Reason.REINSTATED)
        self._suspicions = []
        for suspicion in (*signs(inquiry, np.unique(miscopied)), *conduct(inquiry), *roving(inquiry)):
            if suspicion.sign:
                outcomes["signs"][suspicion.rows] |= int(suspicion.sign)
            # A QSO that a manager has ruled on is settled.
            if len(rows := suspicion.rows[~ruled[suspicion.rows]]):
                self._suspicions.append(replace(suspicion, rows=rows))

    def added_to(self, logs: tuple[JudgedLog, ...], tables: tuple[Table, ...]) -> tuple[JudgedLog, ...]:
        prices = Prices(self._inquiry, [judged.summary for judged in logs], tables)
        found: dict[int, dict[str, Doubt]] = defaultdict(dict)
        for log, doubt in (*self._faults(prices), *self._weighed(prices), *between_rivals(prices)):
            found[log].setdefault(doubt.key, doubt)
        headers = Headers(self._columns.rulebook, self._columns.participants)
        for log, judged in enumerate(logs):
            for doubt in headers.about(log):
                found[log][doubt.key] = replace(
                    doubt, at_stake=judged.summary.score, award=log in prices.lead
                )
        changed = list(logs)
        for log, doubts in found.items():
            dearest_first = tuple(sorted(doubts.values(), key=lambda doubt: -doubt.at_stake))
            changed[log] = replace(logs[log], summary=replace(logs[log].summary, doubts=dearest_first))
        return tuple(changed)

    def _faults(self, prices: Prices) -> Iterator[tuple[int, Doubt]]:
        inquiry = self._inquiry
        touched = rows_at_stake(self._columns, inquiry.case.diagnosis)
        for log, faults in inquiry.faults.items():
            seen: dict[str, int] = defaultdict(int)
            for fault, rows in zip(faults, touched[log], strict=True):
                own, theirs = rows[self._columns.log[rows] == log], rows[self._columns.log[rows] != log]
                lines = inquiry.lines(own) if fault.stretch else ()
                own = own if fault.kind in _REPRICING else own[~inquiry.counts[own]]
                price = prices.of(log, own) + prices.roughly(theirs)
                # A stretch's ends move as more logs come in, so it is known by its place among the log's.
                seen[fault.kind] += 1
                subject = str(seen[fault.kind]) if seen[fault.kind] > 1 else ""
                award = prices.decide_an_award(np.append(own, theirs))
                yield log, Doubt(fault.kind, describe_fault(fault), price, lines, subject, award)

    def _weighed(self, prices: Prices) -> Iterator[tuple[int, Doubt]]:
        decisive = {log: self._decisive(prices, log) for log in prices.lead}
        for suspicion in self._suspicions:
            awards = {log for log, codes in decisive.items() if suspicion.code in codes}
            for log in sorted(awards.union(np.flatnonzero(self._in_a_pattern(suspicion)).tolist())):
                rows = self._part(suspicion, log)
                price = prices.of(log, rows[self._inquiry.counts[rows]] if suspicion.gainful else rows)
                message, lines = self._words(suspicion, log, rows), self._inquiry.lines(rows)
                yield log, Doubt(suspicion.code, message, price, lines, award=log in awards)

    def _part(self, suspicion: Suspicion, log: int) -> Ints:
        first, end = np.searchsorted(suspicion.rows, self._columns.starts[log : log + 2])
        return suspicion.rows[first:end]

    def _decisive(self, prices: Prices, log: int) -> set[str]:
        """The suspicions that are each worth the log's lead; or else those that are worth it together."""
        parts = [(one, self._part(one, log)) for one in self._suspicions if one.gainful]
        parts = [(one, rows[self._inquiry.counts[rows]]) for one, rows in parts if len(rows)]
        if each := {one.code for one, rows in parts if prices.of(log, rows) >= prices.lead[log]}:
            return each
        small = {one.code: rows for one, rows in parts if one.adds_up and len(rows)}
        if (
            len(small) > 1
            and prices.of(log, np.unique(np.concatenate([*small.values()]))) >= prices.lead[log]
        ):
            return set(small)
        return set()

    def _in_a_pattern(self, suspicion: Suspicion) -> Mask:
        inquiry, rows = self._inquiry, suspicion.rows
        qsos, points = inquiry.by_log(rows), inquiry.by_log(rows[inquiry.counts[rows]], inquiry.worth.points)
        found = np.zeros(self._columns.log_count, np.bool_)
        for pattern in suspicion.patterns:
            found |= (
                (qsos >= pattern.qsos)
                & (100 * qsos >= pattern.qsos_percent * self._qsos)
                & (100 * points >= pattern.points_percent * inquiry.points)
                & (2 * points * self._qsos >= 3 * pattern.dearer * qsos * inquiry.points)
            )
        if suspicion.gainful and suspicion.patterns != ALWAYS:
            found &= 100 * points >= _TRIFLE_PERCENT * inquiry.best_on_band
        # A log that is not ranked gains nothing.
        return found & inquiry.entered

    def _words(self, suspicion: Suspicion, log: int, rows: Ints) -> str:
        dearest = self._columns.call[rows[np.argsort(-self._inquiry.worth.points[rows], kind="stable")]]
        calls = [self._columns.calls[call] for call in dict.fromkeys(dearest.tolist())]
        shown = ", ".join(calls[:_CALLS_NAMED])
        if len(calls) > _CALLS_NAMED:
            shown = _("{calls} and others", calls=shown)
        return suspicion.words.filled(count=len(rows), qsos=int(self._qsos[log]), calls=shown)
