"""From a run of statements to a symptom: the log's rows that it covers, and what becomes of each."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scoring.checking.symptoms import Symptom
from scoring.checking.testimony import OWN_CALL, Pairs, Question
from scoring.checking.weighing import Run, Testimony
from scoring.jit import Ints
from scoring.verdicts import FaultKind


def symptoms_of(question: Question, pairs: Pairs, said: Testimony, runs: list[Run]) -> Iterator[Symptom]:
    # A clock that stays within the tolerance harms nobody, and is worth a word only if it is off throughout.
    harmful = set(said.log[said.dissent[said.rare > 0]].tolist()) if runs else set()
    for number, found in enumerate(runs):
        run = _unless_affix(pairs, said, found) if question is OWN_CALL else found
        if run is None or not (run.log in harmful or (run.opens_log and run.closes_log)):
            continue
        first, last = np.searchsorted(said.log, (run.log, run.log + 1)).tolist()
        # A partner who miscopied the call itself has no say on which other call it was.
        voters = run.stop - run.start - (len(run.dissent) - len(run.showing)) * (question is OWN_CALL)
        agreed = 100 * len(run.showing) >= pairs.columns.rulebook.checking.fault_percent * voters
        agreed &= run.value is not None and (not question.varies or len(run.showing) == len(run.dissent))
        known_from_elsewhere = question.in_header and 2 * len(run.showing) <= last - first
        if run.value is not None and not agreed and (known_from_elsewhere or question is OWN_CALL):
            continue
        room = (
            max(first, runs[number - 1].stop if number else 0),
            min(last, runs[number + 1].start if number + 1 < len(runs) else last),
        )
        if question.voidable and not agreed:
            run = _widened(said, run, room, (first, last))
            voters = run.stop - run.start
        earlier = room[0] if run.follows else _drifting_from(said, run, room[0])
        yield _symptom(question, pairs, said, run, agreed, voters, earlier)


def _drifting_from(said: Testimony, run: Run, limit: int) -> int:
    """A clock may have drifted to its offset. This is the first of the statements that lead up to the run."""
    start, at = run.start, int(np.searchsorted(said.dissent, run.start)) - 1
    if said.slack and said.value is not None and run.value:
        while (
            start > limit and at >= 0 and said.dissent[at] == start - 1 and 0 < said.value[at] / run.value < 1
        ):
            start, at = start - 1, at - 1
    return start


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


def _widened(said: Testimony, run: Run, room: tuple[int, int], log: tuple[int, int]) -> Run:
    """Where partners agree on nothing, the disagreements next to the run are as good as those in it."""
    start, stop = run.start, run.stop
    low, high = np.searchsorted(said.dissent, (start, stop)).tolist()
    while start > room[0] and low and said.dissent[low - 1] == start - 1:
        start, low = start - 1, low - 1
    while stop < room[1] and high < len(said.dissent) and said.dissent[high] == stop:
        stop, high = stop + 1, high + 1
    run = replace(run, start=start, stop=stop, dissent=said.dissent[low:high], value=None)
    return replace(run, opens_log=start == log[0], closes_log=stop == log[1])


def _symptom(
    question: Question, pairs: Pairs, said: Testimony, run: Run, agreed: bool, voters: int, earlier: int
) -> Symptom:
    """The statements from `earlier` to the run's start may belong to it too."""
    rows, margins = _rows(pairs, said, run, earlier)
    whole = run.opens_log and run.closes_log
    # Who agrees with the log as it stands keeps that, unless the header is wrong from end to end.
    wrong = rows if agreed and whole and question.in_header else _without_sound(pairs, said, run, rows)
    corrected, void = wrong if agreed else pairs.rows[run.showing], rows[:0]
    if question.voidable:
        corrected, void = (corrected, margins) if agreed else (void, np.concatenate((margins, wrong)))
    showing = run.dissent if run.value is None else run.showing
    return Symptom(
        kind=question.kind,
        log=run.log,
        agreeing=len(showing),
        out_of=voters,
        rows=rows,
        whole=whole,
        value=_rounded(run.value, said.slack) if question.kind == FaultKind.CLOCK else run.value,
        agreed=agreed,
        corrected=corrected,
        void=void,
        spared=pairs.mates[showing],
    )


def _rows(pairs: Pairs, said: Testimony, run: Run, earlier: int) -> tuple[Ints, Ints]:
    """The rows of the run, and those beside it of which nobody can say whether they belong to it."""
    columns = pairs.columns
    low, high = columns.starts[run.log : run.log + 2].tolist()
    first, last = np.searchsorted(said.log, (run.log, run.log + 1)).tolist()

    def place(statement: int) -> int:
        return int(columns.position[pairs.rows[statement]])

    start = low if run.opens_log else place(run.start)
    stop = high if run.closes_log else place(run.stop - 1) + 1
    before = columns.in_sequence[place(earlier - 1) + 1 if earlier > first else low : start]
    after = columns.in_sequence[stop : place(run.stop) if run.stop < last else high]
    return columns.in_sequence[start:stop], np.concatenate((before, after))


def _without_sound(pairs: Pairs, said: Testimony, run: Run, rows: Ints) -> Ints:
    """Without those on which the partner agrees with the log, or nearly enough to keep the QSO."""
    position = pairs.columns.position
    places = position[pairs.rows[run.start : run.stop]] - position[rows[0]]
    erring = run.dissent[said.rare[np.searchsorted(said.dissent, run.dissent)] > 0]
    wrong = np.ones(len(rows), np.bool_)
    wrong[places] = False
    wrong[places[np.concatenate((erring, run.showing)) - run.start]] = True
    return rows[wrong]


def _rounded(minutes: int | None, slack: int) -> int | None:
    """Clocks are set wrong by whole hours, and partners' own are a little off."""
    if minutes is None:
        return None
    hours = 60 * round(minutes / 60)
    return hours if hours and abs(minutes - hours) <= slack else minutes
