"""Which suspicions are worth a manager's time, and what each doubt's price is."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scoring.checking import hearsay
from scoring.checking.fault_details import rows_at_stake
from scoring.doubts.conduct import conduct
from scoring.doubts.headers import Headers
from scoring.doubts.inquiry import ALWAYS, Inquiry, Suspicion, _
from scoring.doubts.races import Race, races
from scoring.doubts.rovers import roving
from scoring.doubts.signs import signs
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.results import Doubt, JudgedLog, Row, Table, round_half_up
from scoring.sentences import describe_fault
from scoring.verdicts import DELETED, Outcomes, Verdict

_CALLS_NAMED = 5
_TRIFLE_PERCENT = 2  # Of the band's best points: a gain below this is not worth reading about.
# Faults that put even the log's counting QSOs in question.
_REPRICING = ("own_locator", "band", "not_borne_out")
_UNCONFIRMED_LEAD = _("On confirmed QSOs alone, {rival} would be ahead of this entry in {table}.")
_AGAINST_RIVAL = _("{rival} would be ahead in {table}, but for QSOs that it lost on this log's word alone.")


class Doubts:
    """Made once the QSOs are judged, when it puts its signs on `outcomes`. The doubts need the tables too."""

    def __init__(self, inquiry: Inquiry, outcomes: Outcomes) -> None:
        self._inquiry, self._columns = inquiry, inquiry.columns
        columns, unique = inquiry.columns, np.flatnonzero(inquiry.ledger.verdict == Verdict.UNIQUE)
        miscopied, meant = hearsay.likely_meant(columns, unique, inquiry.case.locator)
        outcomes["partner_call"][miscopied] = columns.call_bytes[columns.call[meant]]
        found = (*signs(inquiry, np.unique(miscopied)), *conduct(inquiry), *roving(inquiry))
        self._suspicions = [suspicion for suspicion in found if len(suspicion.rows)]
        for suspicion in self._suspicions:
            if suspicion.sign:
                outcomes["signs"][suspicion.rows] |= int(suspicion.sign)
        self._log_of = {participant.entry: log for log, participant in enumerate(columns.participants)}
        self._qsos = np.add(inquiry.totals.qsos, inquiry.totals.deleted_qsos)

    def added_to(self, logs: tuple[JudgedLog, ...], tables: tuple[Table, ...]) -> tuple[JudgedLog, ...]:
        columns = self._columns
        self._summaries = [judged.summary for judged in logs]
        run = list(races(columns.rulebook, columns.participants, tables))
        lead, lag = self._gaps(run, holders=True), self._gaps(run, holders=False)
        found: dict[int, list[Doubt]] = defaultdict(list)
        for log, doubt in (*self._faults(lead, lag), *self._weighed(lead), *self._between_rivals(run)):
            found[log].append(doubt)
        headers = Headers(columns.rulebook, columns.participants)
        for log, summary in enumerate(self._summaries):
            for doubt in headers.about(log):
                found[log].append(replace(doubt, at_stake=summary.score, award=log in lead))
        changed = list(logs)
        for log, doubts in found.items():
            doubts.sort(key=lambda doubt: -doubt.at_stake)
            once = tuple({doubt.key: doubt for doubt in doubts}.values())
            changed[log] = replace(logs[log], summary=replace(logs[log].summary, doubts=once))
        return tuple(changed)

    def _gaps(self, run: list[Race], *, holders: bool) -> dict[int, float]:
        """By log: the fewest points by which it leads, or trails, in a race for an award."""
        gaps: dict[int, float] = {}
        for race in run:
            for log in self._logs(race.holder if holders else race.chaser):
                gaps[log] = min(gaps.get(log, np.inf), self._gap(race, log))
        return gaps

    def _gap(self, race: Race, log: int) -> float:
        """A tie is undone by one point."""
        return max(race.gap_on(self._columns.rulebook, self._columns.participants[log].log.band), 1)

    def _logs(self, row: Row) -> list[int]:
        return [self._log_of[entry] for entry in row.entries]

    def _price(self, rows: Ints) -> int:
        """What the scores would lose without those of these rows that count, and gain with the others."""
        inquiry, owner, price = self._inquiry, self._columns.log[rows], 0
        for log in set(owner.tolist()):
            own = rows[owner == log]
            counting, lost = own[inquiry.counts[own]], own[DELETED[inquiry.ledger.verdict[own]]]
            summary = self._summaries[log]
            price += int(inquiry.worth.points[lost].sum()) * max(summary.multiplier, 1)
            if summary.score == summary.points:
                price += int(inquiry.worth.points[counting].sum())
            elif len(counting):
                price += max(summary.score - round_half_up(inquiry.totals.score(log, counting).exact), 0)
        return price

    def _lines(self, rows: Ints) -> tuple[int, ...]:
        return tuple(sorted(self._columns.records["line"][rows].tolist()))

    def _faults(self, lead: dict[int, float], lag: dict[int, float]) -> Iterator[tuple[int, Doubt]]:
        inquiry = self._inquiry
        touched = rows_at_stake(self._columns, inquiry.case.diagnosis)
        for log, faults in inquiry.faults.items():
            for fault, rows in zip(faults, touched[log], strict=True):
                own = self._columns.log[rows] == log
                lines = self._lines(rows[own]) if fault.stretch else ()
                rows = rows[~own | ~inquiry.counts[rows] | (fault.kind in _REPRICING)]
                owner = self._columns.log[rows]
                award = any(
                    self._price(rows[owner == one]) >= min(lead.get(one, np.inf), lag.get(one, np.inf))
                    for one in set(owner.tolist()) & (lead.keys() | lag.keys())
                )
                # A stretch's ends move as more logs come in, so its identity is what is wrong in it.
                wrong = str(fault.value or fault.minutes or fault.serials or "") if fault.stretch else ""
                earlier = [one for one in faults[: faults.index(fault)] if one.kind == fault.kind]
                subject = f"{wrong}#{len(earlier) + 1}" if earlier else wrong
                yield log, Doubt(fault.kind, describe_fault(fault), self._price(rows), lines, subject, award)

    def _weighed(self, lead: dict[int, float]) -> Iterator[tuple[int, Doubt]]:
        decisive = {log: self._decisive(log, gap) for log, gap in lead.items()}
        for suspicion in self._suspicions:
            awards = {log for log, codes in decisive.items() if suspicion.code in codes}
            for log in sorted(awards.union(np.flatnonzero(self._in_a_pattern(suspicion)).tolist())):
                yield log, self._doubt(suspicion, log, self._part(suspicion, log), log in awards)

    def _part(self, suspicion: Suspicion, log: int) -> Ints:
        first, end = np.searchsorted(suspicion.rows, self._columns.starts[log : log + 2])
        return suspicion.rows[first:end]

    def _decisive(self, log: int, lead: float) -> set[str]:
        """The suspicions that are each worth the lead; or else those that are worth it together."""
        parts = [(one, self._part(one, log)) for one in self._suspicions if one.gainful]
        parts = [(one, rows[self._inquiry.counts[rows]]) for one, rows in parts]
        if each := {one.code for one, rows in parts if self._price(rows) >= lead}:
            return each
        small = {one.code: rows for one, rows in parts if one.adds_up and len(rows)}
        together = len(small) > 1 and self._price(np.unique(np.concatenate([*small.values()]))) >= lead
        return set(small) if together else set()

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

    def _doubt(self, suspicion: Suspicion, log: int, rows: Ints, award: bool) -> Doubt:
        dearest = rows[np.argsort(-self._inquiry.worth.points[rows], kind="stable")]
        calls = list(
            dict.fromkeys(self._columns.calls[call] for call in self._columns.call[dearest].tolist())
        )
        named = ", ".join(calls[:_CALLS_NAMED]) + (", …" if len(calls) > _CALLS_NAMED else "")
        message = suspicion.words.format(count=len(rows), qsos=self._qsos[log], calls=named)
        priced = rows[self._inquiry.counts[rows]] if suspicion.gainful else rows
        return Doubt(suspicion.code, message, self._price(priced), self._lines(rows), award=bool(award))

    def _between_rivals(self, run: list[Race]) -> Iterator[tuple[int, Doubt]]:
        """What needs no sign: a lead that nobody confirms, and one that the holder's own log gave it."""
        inquiry, case = self._inquiry, self._inquiry.case
        for race in run:
            words = {"rival": race.chaser.call, "table": race.table.name}
            theirs = np.concatenate([self._rows(log) for log in self._logs(race.chaser)])
            behind = self._lead_is_unconfirmed(race)
            for log in self._logs(race.holder):
                rows = self._rows(log)
                if behind and (
                    price := self._price(rows := rows[inquiry.counts[rows] & ~inquiry.borne_out[rows]])
                ):
                    message = _UNCONFIRMED_LEAD.format(**words)
                    yield log, Doubt("unconfirmed_lead", message, price, self._lines(rows), award=True)
                lost = theirs[
                    (case.partner_log[theirs] == log) & np.isin(inquiry.ledger.verdict[theirs], _ON_ONE_WORD)
                ]
                if len(lost) and (price := self._price(lost)) >= self._gap(race, log):
                    lines = self._lines(case.witness[lost][case.witness[lost] != BLANK])
                    message = _AGAINST_RIVAL.format(**words)
                    yield log, Doubt("against_rival", message, price, lines, race.chaser.station, award=True)

    def _rows(self, log: int) -> Ints:
        return np.arange(self._columns.starts[log], self._columns.starts[log + 1])

    def _lead_is_unconfirmed(self, race: Race) -> bool:
        """Whether the chaser leads on confirmed points, and the holder has too many others for chance."""
        inquiry, sides = self._inquiry, []
        for row in (race.holder, race.chaser):
            rows = np.concatenate([self._rows(log) for log in self._logs(row)])
            rows = rows[inquiry.counts[rows]]
            points, confirmed = inquiry.worth.points[rows], inquiry.borne_out[rows]
            score = row.score * points[confirmed].sum() / max(points.sum(), 1)
            sides.append((score, np.count_nonzero(~confirmed), max(len(rows), 1)))
        (ours, open_here, here), (theirs, open_there, there) = sides
        share = (open_here + open_there) / (here + there)
        standard_error = math.sqrt(share * (1 - share) * (1 / here + 1 / there))
        return bool(ours < theirs and open_here / here - open_there / there > 2 * standard_error)


_ON_ONE_WORD = (
    *(Verdict.NOT_IN_LOG, Verdict.WRONG_TIME, Verdict.WRONG_SERIAL, Verdict.WRONG_REPORT),
    *(Verdict.WRONG_MODE, Verdict.PARTNER_ERROR),
)
