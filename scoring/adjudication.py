"""The engine's front door: adjudicate(rulebook, entries, rulings) gives every verdict, and the tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from scoring import jit
from scoring.checking import counting, limits, participation, whereabouts
from scoring.checking.blanks import Filled
from scoring.checking.columns import Columns
from scoring.checking.judging import cross_check
from scoring.checking.outcomes import add_evidence, outcomes_of
from scoring.checking.screening import screen
from scoring.dating import period_for
from scoring.entries import Entry
from scoring.log import BLANK
from scoring.points import distances, with_reinstated, worth_of
from scoring.results import JudgedLog, Results
from scoring.roster import Participant, enrol
from scoring.rulebook import Period, Rulebook
from scoring.rulings import Ruling
from scoring.summaries import judged_logs
from scoring.tables import tables_of
from scoring.totals import Totals
from scoring.verdicts import Reason

if TYPE_CHECKING:
    from scoring.doubts import Doubts

COMPILE_FROM = 10_000
"""With fewer records than this, plain Python is done before numba has loaded."""


def adjudicate(
    rulebook: Rulebook,
    entries: Iterable[Entry],
    rulings: Iterable[Ruling] = (),
    *,
    period: Period | None = None,
    compiled: bool | None = None,
    evidence: bool = True,
) -> Results:
    """Without a `period`, the logs' dates decide. `compiled` changes the speed and never the results.

    Without `evidence` the verdicts, scores and tables come sooner, but no report can be made of them.
    """
    entries = list(entries)
    if not entries:
        return Results((), (), (), (), ())
    period = period or period_for(rulebook, (entry.log for entry in entries))
    roster = enrol(rulebook, entries, rulings, period)
    if not roster.participants:
        return Results((), (), (), roster.set_aside, roster.lost_rulings)
    columns = Columns(rulebook, roster.participants)
    with jit.compiled(False if compiled is None and len(columns) < COMPILE_FROM else compiled):
        logs, home_stations, doubts = _judge(columns, period, evidence)
    tables, notes = tables_of(rulebook, roster.participants, logs, home_stations)
    if doubts:
        logs = doubts.added_to(logs, tables)
    return Results(logs, tables, notes, roster.set_aside, roster.lost_rulings)


def claim(rulebook: Rulebook, entry: Entry, period: Period) -> JudgedLog:
    """One log by its own word: what it scores if every partner agrees. This never loads numba."""
    return claims(rulebook, [entry], period)[0]


def claims(rulebook: Rulebook, entries: Sequence[Entry], period: Period) -> list[JudgedLog]:
    """The `claim` of each. They share the work on the columns, which is most of a small log's time."""
    # The engine pools a station's logs, so its second goes in a second batch, and so on.
    batches: dict[int, dict[int, Participant]] = defaultdict(dict)
    seen: Counter[str] = Counter()
    for position, entry in enumerate(entries):
        roster = enrol(rulebook, [entry], (), period)
        if roster.set_aside:
            raise ValueError(roster.set_aside[0].message)
        (participant,) = roster.participants
        participant.entrant = participant.station  # Nor may a group's logs be pooled.
        seen[participant.station] += 1
        batches[seen[participant.station]][position] = participant
    claimed: dict[int, JudgedLog] = {}
    for batch in batches.values():
        claimed.update(zip(batch, _as_claimed(Columns(rulebook, list(batch.values())), period), strict=True))
    return [claimed[position] for position in range(len(entries))]


def _as_claimed(columns: Columns, period: Period) -> tuple[JudgedLog, ...]:
    with jit.compiled(False):
        ledger = screen(columns, period)
        earlier = counting.settle(columns, period, ledger, Filled.as_written(columns))
        worth = worth_of(columns, distances(columns), None)
        totals = Totals(columns, ledger, worth, earlier, None)
        return judged_logs(columns, None, outcomes_of(columns, ledger, worth, earlier), totals, totals, {})


def _judge(
    columns: Columns, period: Period, evidence: bool
) -> "tuple[tuple[JudgedLog, ...], list[int], Doubts | None]":
    ledger = screen(columns, period)
    distance = distances(columns)

    as_claimed = ledger.copy()
    earlier = counting.settle(columns, period, as_claimed, Filled.as_written(columns))
    claimed = Totals(columns, as_claimed, worth_of(columns, distance, None), earlier, None)

    case = cross_check(columns, period, ledger)
    filled = Filled.from_partners(columns, case)
    counting.apply_hindsight(columns, case, filled, ledger)
    counting.apply_rulings(columns, ledger, case.witness != BLANK)
    home_stations = participation.home_stations(columns, ledger).tolist()
    unranked = limits.unranked(columns, case, ledger)
    distance = whereabouts.without_added_km(columns, case, distance)
    distance = with_reinstated(columns, distance, case, np.flatnonzero(ledger.reason == Reason.REINSTATED))
    earlier = counting.settle(columns, period, ledger, filled)
    worth = worth_of(columns, distance, case)
    credible = ~case.miscopied & case.used[columns.log] & columns.claimed
    totals = Totals(columns, ledger, worth, earlier, credible, whereabouts.agreed_locators(columns, case))

    outcomes, doubts = outcomes_of(columns, ledger, worth, earlier), None
    if evidence:
        from scoring.doubts import Doubts, Inquiry  # Late, as a run for the tables alone starts sooner so.

        add_evidence(outcomes, columns, case)
        whereabouts.add_long_locators(outcomes, columns, case)
        doubts = Doubts(Inquiry(columns, period, case, ledger, worth, totals), outcomes)
    return judged_logs(columns, case, outcomes, totals, claimed, unranked), home_stations, doubts
