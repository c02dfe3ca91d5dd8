"""Which of the QSOs that pass the cross-check count: dupes, the six hours, and managers' rulings."""

import numpy as np

from scoring.checking import hearsay, operating, rovers, screening, whereabouts
from scoring.checking.blanks import Filled
from scoring.checking.columns import Columns
from scoring.checking.judging import Case
from scoring.checking.ledger import Ledger
from scoring.checking.matching import repeated
from scoring.jit import Ints, Mask, kernel
from scoring.log import BLANK, Mode, to_minute
from scoring.rulebook import Period
from scoring.rulings import RulingKind
from scoring.verdicts import COUNTS, Reason, Verdict

# By mode code: a mixed QSO is in the mode that was sent.
_SENT_IN = np.array([Mode[mode.name.split("_")[0]] for mode in Mode], np.int64)


def apply_hindsight(columns: Columns, case: Case, filled: Filled, ledger: Ledger) -> None:
    """The rules that a log escapes by itself, and that the other logs bring to bear."""
    if not np.array_equal(filled.mode, columns.mode):
        operating.apply_mode_rules(columns, ledger, filled.mode)
    whereabouts.judge_places(columns, case, ledger)
    if needed := columns.rulebook.counting.no_log_needs_logs:
        credible = ~case.miscopied & case.used[columns.log]
        rare = hearsay.holders(columns, credible)[columns.station] + ~credible < needed
        rare &= ~np.isin(columns.station, case.view.own_station, kind="table") & ~case.miscopied
        ledger.decide(rare & (ledger.verdict >= Verdict.CONFIRMED), Verdict.NOT_ALLOWED, Reason.TOO_FEW_LOGS)


def apply_rulings(columns: Columns, ledger: Ledger, checked: Mask) -> None:
    for log, participant in enumerate(columns.participants):
        for record, kind in participant.ruled.items():
            row = columns.starts[log : log + 1] + record
            if kind == RulingKind.STRIKE:
                ledger.overrule(row, Verdict.STRUCK)
            elif not COUNTS[ledger.verdict[row]].all():
                ledger.overrule(
                    row, Verdict.CONFIRMED if checked[row].all() else Verdict.UNCHECKED, Reason.REINSTATED
                )


def on_the_clock(columns: Columns) -> Mask:
    """By log: whether it may operate for only six hours."""
    codes = {code for code, section in columns.rulebook.sections.items() if section.six_hours}
    return np.array([not codes.isdisjoint(item.sections) for item in columns.participants], np.bool_)


def beyond_six_hours(columns: Columns, period: Period, log: Ints, minute: Ints) -> Mask:
    """Which of these moments of operating, each with its log, come after the entry's time has run out."""
    rules = columns.rulebook.six_hours
    clock = log
    if rules.across_bands:
        clock = np.unique([item.entrant for item in columns.participants], return_inverse=True)[1][log]
    start, end = (limit[log] for limit in screening.hours_by_log(columns, period))
    order = np.argsort(clock << 32 | np.maximum(minute, 0), kind="stable")
    return _overtime(order[(minute >= start)[order]], clock, minute, end, rules.minutes, rules.pause_minutes)


def _overtime(rows: Ints, clock: Ints, minute: Ints, end: Ints, allowed: int, pause: int) -> Mask:
    """The clock starts at the first QSO, and stops once, for the first long gap that begins in time."""
    never = np.iinfo(np.int32).max
    started, stopped, resumed = np.full((3, clock.max(initial=0) + 1), never)
    inside = minute[rows] < end[rows]
    np.minimum.at(started, clock[rows[inside]], np.flatnonzero(inside))
    rows = rows[np.arange(len(rows)) >= started[clock[rows]]]
    own, time = clock[rows], minute[rows]
    run = time - time[np.searchsorted(own, own)]
    gaps = np.flatnonzero((np.diff(own) == 0) & (np.diff(time) >= (pause or never)) & (run[:-1] < allowed))
    np.minimum.at(stopped, own[gaps], time[gaps])
    np.minimum.at(resumed, own[gaps], time[gaps + 1])
    over = np.zeros(len(minute), np.bool_)
    over[rows] = run - (resumed - stopped)[own] * (time >= resumed[own]) >= allowed
    return over


def settle(columns: Columns, period: Period, ledger: Ledger, filled: Filled) -> Ints:
    """Gives the verdicts that replace any other. Returns, for each dupe, the row that counts; else BLANK."""
    timed = np.flatnonzero(on_the_clock(columns)[columns.log] & filled.timed & columns.claimed)
    late = beyond_six_hours(columns, period, columns.log[timed], filled.minute[timed])
    ledger.overrule(timed[late], Verdict.OUTSIDE_SIX_HOURS)
    ledger.overrule(~columns.claimed, Verdict.UNCLAIMED)
    earlier = _repeats(columns, period, filled, COUNTS[ledger.verdict])
    earlier[~columns.claimed] = BLANK
    ledger.overrule(earlier != BLANK, Verdict.DUPE)
    return earlier


def _repeats(columns: Columns, period: Period, filled: Filled, survives: Mask) -> Ints:
    """A station counts once in each `turn`: a log, or a rover's place, in one stage of the contest."""
    rules, minute = columns.rulebook.counting, columns.submitted.minute
    rows, turn, worked = columns.by_time, columns.log, columns.station
    if columns.rulebook.checking.rover_km:
        turn, worked = rovers.sites_of(columns)
        rows = columns.in_time_order(turn)
    if rules.stage_starts:
        stage = np.searchsorted(rules.stage_starts, minute - to_minute(period.start), "right")
        turn = turn * (len(rules.stage_starts) + 1) + stage
    if rules.once_per == "mode":
        worked = worked * len(Mode) + _modes_worked(columns, filled)
    wait = rules.again_after_minutes or np.iinfo(np.int64).max
    stations = int(worked.max(initial=0)) + 1
    rows = rows[repeated(turn * stations + worked)[rows]]
    return _earlier_counting(rows, turn, worked, survives, minute, wait, stations)


def _modes_worked(columns: Columns, filled: Filled) -> Ints:
    """A mode that neither log gives is no new one: it is that of another QSO with the station."""
    mode = _SENT_IN[filled.mode]
    pairs, pair = np.unique(columns.log << 32 | columns.station, return_inverse=True)
    given = np.zeros(len(pairs), np.int64)
    np.maximum.at(given, pair, mode)
    return np.where(mode == Mode.NONE, given[pair], mode)


@kernel
def _earlier_counting(
    rows: Ints, turn: Ints, worked: Ints, survives: Mask, minute: Ints, wait: int, stations: int
) -> Ints:
    earlier, counting = np.full(len(turn), BLANK, np.int64), np.full(stations, BLANK, np.int64)
    for row in rows:
        last = counting[worked[row]]
        if last != BLANK and turn[last] == turn[row] and minute[row] - minute[last] < wait:
            earlier[row] = last
        elif survives[row]:
            counting[worked[row]] = row
    return earlier
