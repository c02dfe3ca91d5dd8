"""Where logs are at fault, so that they are not used against their partners there.

Each question of `testimony` is put to the mates and answered by `weighing`. A corrected log may pair further
records, so the two take turns.
"""

from dataclasses import replace

import numpy as np

from scoring.checking import misfiling, testimony
from scoring.checking.columns import Columns, View
from scoring.checking.fault_details import faults_by_log as faults_by_log
from scoring.checking.fault_details import rows_at_stake as rows_at_stake
from scoring.checking.miscopies import with_unheard_logs
from scoring.checking.pairing import Pairing
from scoring.checking.stretches import symptoms_of
from scoring.checking.symptoms import Diagnosis, corrected
from scoring.checking.testimony import Pairs, Question
from scoring.checking.timing import inside
from scoring.checking.weighing import Reputation, Run, Testimony, runs_within, weigh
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
        self.reputations: dict[FaultKind | None, Reputation] = {}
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
        garbled = self._garbled(pairs)
        for question in self.questions:
            on_trial = question is testimony.OWN_CALL and trial is not mate
            found = self._hear(question, self._pairs(trial, due) if on_trial else pairs, garbled)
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

    def _garbled(self, pairs: Pairs) -> Mask:
        """The rows of stretches that are wrong both ways, as their calls do not go with the rest."""
        pairs, said = testimony.of_other_qsos(pairs)
        garbled, rules = np.zeros(len(self.columns), np.bool_), self.columns.rulebook.checking
        for run in self._weigh(None, said):
            stretch = replace(
                pairs, rows=pairs.rows[run.start : run.stop], mates=pairs.mates[run.start : run.stop]
            )
            sent = (question.ask(stretch)[1] for question in self.questions if question.by_line)
            errors = sum(np.count_nonzero(field.rare) for field in sent)
            # As thin as a fault may be. With fewer, the log has only miscopied locators.
            garbled[stretch.rows] = 2 * rules.missing_one_in * errors >= len(stretch.rows)
        return garbled

    def _hear(self, question: Question, pairs: Pairs, garbled: Mask) -> Diagnosis:
        void: Diagnosis = []
        if question.by_line and garbled.any():
            spoilt = np.isin(self.columns.log[pairs.rows], self.columns.log[garbled], kind="table")
            theirs, said = question.ask(pairs.where(spoilt))
            void += symptoms_of(question, theirs, said, runs_within(said, garbled[theirs.rows]))
            pairs = pairs.where(~garbled[pairs.rows] & ~garbled[pairs.mates])
        pairs, said = question.ask(pairs)
        runs = self._weigh(question.kind, said)
        if question.mutual and runs:
            pairs, said = question.ask(pairs.where(_fit_to_testify(pairs, said, runs)))
            runs = self._weigh(question.kind, said)
        return [*symptoms_of(question, pairs, said, runs), *void]

    def _weigh(self, kind: FaultKind | None, said: Testimony) -> list[Run]:
        if kind not in self.reputations:
            self.reputations[kind] = Reputation(said, self.columns.log_count)
        return weigh(said, self.reputations[kind], self.columns.rulebook.checking)


def _fit_to_testify(pairs: Pairs, said: Testimony, runs: list[Run]) -> Mask:
    """On the logs with runs. A witness with the same fault is not heard where it agrees, or weighs more."""
    weight, accused = np.zeros(len(pairs.columns)), np.zeros(pairs.columns.log_count, np.bool_)
    for run in runs:
        weight[pairs.rows[run.start : run.stop]], accused[run.log] = run.weight, True
    limit = np.zeros(len(pairs.rows))
    limit[said.dissent] = weight[pairs.rows[said.dissent]]
    fit: Mask = accused[said.log] & (weight[pairs.mates] <= limit)
    return fit
