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
from scoring.checking.weighing import Run, Testimony, weigh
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
    diagnosis = _diagnose(columns, columns.submitted, mate, misdated)
    view = corrected(columns, diagnosis)
    for _ in range(_ROUNDS):
        before, mate = mate, pairing.mates(view)
        changed = np.zeros(columns.log_count, np.bool_)
        changed[columns.log[before != mate]] = True
        if not changed.any():
            break
        diagnosis = _diagnose(columns, view, mate, misdated)
        view = corrected(columns, diagnosis)
    return np.where(view.band == view.band[mate], mate, BLANK), view, diagnosis


def _misdated(columns: Columns, period: Period) -> Mask:
    """The logs with several records outside the contest, and fewer inside."""
    outside = np.bincount(
        columns.log[columns.timed & ~inside(period, columns.submitted.minute)], minlength=columns.log_count
    )
    misdated: Mask = (outside > 1) & (2 * outside > np.diff(columns.starts))
    return misdated


def _diagnose(columns: Columns, view: View, mate: Ints, misdated: Mask) -> Diagnosis:
    mate = misfiling.across_bands(columns, view, mate)
    heard = columns.by_log(lambda participant: participant.used)[columns.log]

    def pairs_of(mate: Ints) -> Pairs:
        rows = columns.in_sequence[((mate != BLANK) & heard[mate])[columns.in_sequence]]
        return Pairs(columns, columns.submitted, rows, mate[rows], misdated)

    pairs, diagnosis = pairs_of(mate), []
    for question in testimony.questions(columns):
        trial = with_unheard_logs(columns, view, mate) if question is testimony.OWN_CALL else mate
        found = _hear(question, pairs if trial is mate else pairs_of(trial))
        if question is testimony.SWAPPED_SERIALS:
            pairs = replace(pairs, view=corrected(columns, found))
        diagnosis += found
    return diagnosis + misfiling.single_slips(columns, pairs.view, mate, diagnosis)


def _hear(question: Question, pairs: Pairs) -> Diagnosis:
    pairs, said = question.ask(pairs)
    found = list(_symptoms(question, pairs, said))
    if not (question.mutual and found):
        return found
    # A witness with the same fault is not heard where it agrees, nor where more speaks against it.
    weight, limit = np.zeros(len(pairs.columns)), np.zeros(len(pairs.rows))
    for symptom in found:
        weight[symptom.rows] = symptom.weight
    limit[said.dissent] = weight[pairs.rows[said.dissent]]
    return list(_symptoms(question, *question.ask(pairs.where(weight[pairs.mates] <= limit))))


def _symptoms(question: Question, pairs: Pairs, said: Testimony) -> Iterator[Symptom]:
    columns = pairs.columns
    runs = weigh(said, columns.rulebook.checking)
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
    sound = np.setdiff1d(np.arange(run.start, run.stop), _erring(said, run), assume_unique=True)
    # Who agrees with the log as it stands keeps that, unless the header is wrong from end to end.
    touched = rows if agreed and whole and question.in_header else np.setdiff1d(rows, pairs.rows[sound])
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


def _erring(said: Testimony, run: Run) -> Ints:
    """The statements that show the fault, or differ from the log by enough to cost a QSO."""
    return np.union1d(run.showing, run.dissent[said.rare[np.searchsorted(said.dissent, run.dissent)] > 0])


def _rounded(minutes: int | None, slack: int) -> int | None:
    """Clocks are set wrong by whole hours, and partners' own are a little off."""
    if minutes is None:
        return None
    hours = 60 * round(minutes / 60)
    return hours if hours and abs(minutes - hours) <= slack else minutes
