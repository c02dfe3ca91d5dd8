"""Where logs are at fault, so that they are not used against their partners there.

Each question of `testimony` is put to the mates and answered by `weighing`. A corrected log may pair further
records, so the two take turns.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scoring.checking import misfiling, testimony
from scoring.checking.columns import Columns, View
from scoring.checking.fault_details import faults_by_log as faults_by_log
from scoring.checking.fault_details import rows_at_stake as rows_at_stake
from scoring.checking.miscopies import with_unheard_logs
from scoring.checking.pairing import Pairing
from scoring.checking.symptoms import Diagnosis, Symptom, corrected
from scoring.checking.testimony import Pairs, Question
from scoring.checking.timing import inside
from scoring.checking.weighing import Reputation, Run, Testimony, weigh
from scoring.jit import Ints, Mask
from scoring.log import BLANK
from scoring.rulebook import Period
from scoring.verdicts import FaultKind

# A corrected clock can reveal miscopied calls, and they can reveal a wrong own call.
_ROUNDS = 3


def pair_and_diagnose(columns: Columns, period: Period) -> tuple[Ints, View, Diagnosis]:
    """The mates, the view that the faults give, and the faults. `Pairing` alone gives those as submitted."""
    misdated = _misdated(columns, period)
    pairing = Pairing(columns, misdated)
    mate = pairing.mates(columns.submitted)
    hearing = _Hearing(columns, misdated)
    diagnosis = hearing.diagnosis(columns.submitted, mate, pairing.naming)
    view = corrected(columns, diagnosis)
    for _ in range(_ROUNDS):
        before, mate = mate, pairing.mates(view)
        if np.array_equal(before, mate):
            break
        diagnosis = hearing.diagnosis(view, mate, pairing.naming)
        view = corrected(columns, diagnosis)
    return np.where(view.band == view.band[mate], mate, BLANK), view, diagnosis


def _misdated(columns: Columns, period: Period) -> Mask:
    """The logs with several records outside the contest, and fewer inside."""
    outside = np.bincount(
        columns.log[columns.timed & ~inside(period, columns.submitted.minute)], minlength=columns.log_count
    )
    misdated: Mask = (outside > 1) & (2 * outside > np.diff(columns.starts))
    return misdated


class _Hearing:
    """Hears all logs once, and after that only those whose mates have changed or that were at fault."""

    def __init__(self, columns: Columns, misdated: Mask) -> None:
        self.columns, self.misdated = columns, misdated
        self.heard = columns.by_log(lambda participant: participant.used)[columns.log]
        self.questions = testimony.questions(columns)
        self.reputations: dict[FaultKind, Reputation] = {}
        self.last: tuple[Ints, Diagnosis] | None = None

    def diagnosis(self, view: View, mate: Ints, naming: Mask) -> Diagnosis:
        columns = self.columns
        mate = misfiling.across_bands(columns, view, mate)
        trial = with_unheard_logs(columns, view, mate, naming)
        due = np.full(columns.log_count, self.last is None)
        if self.last:
            due[columns.log[(mate != self.last[0]) | (trial != mate)]] = True
            due[[symptom.log for symptom in self.last[1]]] = True
        pairs, diagnosis = self._pairs(mate, due), []
        for question in self.questions:
            on_trial = question is testimony.OWN_CALL and trial is not mate
            found = self._hear(question, self._pairs(trial, due) if on_trial else pairs)
            if question is testimony.SWAPPED_SERIALS:
                pairs = replace(pairs, view=corrected(columns, found))
            diagnosis += found
        self.last = mate, diagnosis
        return diagnosis + misfiling.single_slips(columns, pairs.view, mate, diagnosis)

    def _pairs(self, mate: Ints, due: Mask) -> Pairs:
        columns = self.columns
        rows = columns.in_sequence[due[columns.log]]
        rows = rows[(mate[rows] != BLANK) & self.heard[mate[rows]]]
        return Pairs(columns, columns.submitted, rows, mate[rows], self.misdated)

    def _hear(self, question: Question, pairs: Pairs) -> Diagnosis:
        pairs, said = question.ask(pairs)
        if question.kind not in self.reputations:
            self.reputations[question.kind] = Reputation(said, self.columns.log_count)
        reputation, rules = self.reputations[question.kind], self.columns.rulebook.checking
        runs = weigh(said, reputation, rules)
        if question.mutual and runs:
            pairs, said = question.ask(pairs.where(_fit_to_testify(pairs, said, runs)))
            runs = weigh(said, reputation, rules)
        return list(_symptoms(question, pairs, said, runs))


def _fit_to_testify(pairs: Pairs, said: Testimony, runs: list[Run]) -> Mask:
    """On the logs with runs. A witness with the same fault is not heard where it agrees, or weighs more."""
    weight, accused = np.zeros(len(pairs.columns)), np.zeros(pairs.columns.log_count, np.bool_)
    for run in runs:
        weight[pairs.rows[run.start : run.stop]], accused[run.log] = run.weight, True
    limit = np.zeros(len(pairs.rows))
    limit[said.dissent] = weight[pairs.rows[said.dissent]]
    fit: Mask = accused[said.log] & (weight[pairs.mates] <= limit)
    return fit


def _symptoms(question: Question, pairs: Pairs, said: Testimony, runs: list[Run]) -> Iterator[Symptom]:
    # A clock that stays within the tolerance harms nobody, and is worth a word only if it is off throughout.
    harmful = set(said.log[said.dissent[said.rare > 0]].tolist()) if runs else set()
    for previous, run in zip([None, *runs], runs, strict=False):
        if run.log in harmful or (run.opens_log and run.closes_log):
            kept = _unless_affix(pairs, said, run) if question is testimony.OWN_CALL else run
            earlier = previous.stop if previous and previous.log == run.log and run.follows else run.start
            if kept and (symptom := _symptom(question, pairs, said, kept, earlier)):
                yield symptom


def _unless_affix(pairs: Pairs, said: Testimony, run: Run) -> Run | None:
    """Partners leave a prefix or suffix out at random, so a stretch matters only where that costs."""
    columns = pairs.columns
    if said.value is None or columns.station_of_call[run.value] != columns.submitted.own_station[run.log]:
        return run
    start, stop = np.searchsorted(said.log, (run.log, run.log + 1)).tolist()
    within = slice(*np.searchsorted(said.dissent, (start, stop)))
    dissent, showing = said.dissent[within], said.dissent[within][said.value[within] == run.value]
    if 2 * len(showing) <= stop - start:
        return run if columns.rulebook.checking.exact_calls else None
    return replace(
        run, start=start, stop=stop, opens_log=True, closes_log=True, dissent=dissent, showing=showing
    )


def _symptom(question: Question, pairs: Pairs, said: Testimony, run: Run, earlier: int) -> Symptom | None:
    """`earlier` is where the previous run stops, if this one follows it; else this one's start."""
    columns, rules = pairs.columns, pairs.columns.rulebook.checking
    low, high = columns.starts[run.log : run.log + 2].tolist()
    first, last = np.searchsorted(said.log, (run.log, run.log + 1)).tolist()

    def place(statement: int) -> int:
        return int(columns.position[pairs.rows[statement]])

    start = low if run.opens_log else place(run.start)
    stop = high if run.closes_log else place(run.stop - 1) + 1
    rows = columns.in_sequence[start:stop]
    # Nobody can say on which side of the fault's ends the rows between two statements lie.
    before = columns.in_sequence[place(earlier - 1) + 1 if earlier > first else low : start]
    after = columns.in_sequence[stop : place(run.stop) if run.stop < last else high]
    void = np.concatenate((before, after)) if question.voidable else rows[:0]

    statements, whole = run.stop - run.start, run.opens_log and run.closes_log
    # A partner who miscopied the call itself has no say on which other call it was.
    voters = statements - (len(run.dissent) - len(run.showing)) * (question is testimony.OWN_CALL)
    agreed = run.value is not None and 100 * len(run.showing) >= rules.fault_percent * voters
    agreed &= not question.varies or len(run.showing) == len(run.dissent)
    if run.value is not None and not agreed:
        if question.in_header and 2 * len(run.showing) <= last - first:
            return None
        if question is testimony.OWN_CALL:
            return None
    # Who agrees with the log as it stands keeps that, unless the header is wrong from end to end.
    wrong = np.ones(len(rows), np.bool_)
    if not (agreed and whole and question.in_header):
        places = columns.position[pairs.rows[run.start : run.stop]] - start
        erring = run.dissent[said.rare[np.searchsorted(said.dissent, run.dissent)] > 0]
        wrong[places] = False
        wrong[places[np.concatenate((erring, run.showing)) - run.start]] = True
    touched = rows[wrong]
    if agreed:
        changed = touched
    elif question.voidable:
        changed, void = rows[:0], np.concatenate((void, touched))
    else:
        changed = pairs.rows[run.showing]
    value = run.value if agreed or not question.voidable else None
    showing = run.dissent if value is None else run.showing
    return Symptom(
        kind=question.kind,
        log=run.log,
        agreeing=len(showing),
        out_of=voters,
        rows=rows,
        whole=whole,
        value=_rounded(value, said.slack) if question.kind == FaultKind.CLOCK else value,
        weight=run.weight,
        corrected=changed,
        void=void,
        spared=pairs.mates[showing],
    )


def _rounded(minutes: int | None, slack: int) -> int | None:
    """Clocks are set wrong by whole hours, and partners' own are a little off."""
    if minutes is None:
        return None
    hours = 60 * round(minutes / 60)
    return hours if hours and abs(minutes - hours) <= slack else minutes
