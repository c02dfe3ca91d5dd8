"""Rulebooks that ask a log to hold some of the organiser's own stations."""

from collections import Counter

import numpy as np

from scoring.checking.columns import Columns
from scoring.checking.ledger import Ledger
from scoring.jit import Ints, Mask
from scoring.results import Standing
from scoring.sections import is_home
from scoring.verdicts import Verdict

_UNREAL = (Verdict.OUTSIDE_PERIOD, Verdict.INCOMPLETE, Verdict.NOT_IN_LOG)


def different(values: Ints) -> Ints:
    """Asked for counts, numpy sorts; otherwise it hashes, which is several times slower here."""
    return np.unique(values, return_counts=True)[0]


def home_stations(columns: Columns, ledger: Ledger) -> Ints:
    """How many different home stations each log holds, in QSOs that the verdicts so far leave real."""
    rulebook, home = columns.rulebook, columns.rulebook.home
    if not (home.qsos_to_borrow or home.qsos_to_give_points or home.qsos_to_rank):
        return np.zeros(columns.log_count, np.int64)
    held = columns.by_call(lambda call: is_home(rulebook, call), np.arange(len(columns)))
    held &= (columns.station != columns.submitted.own_station[columns.log]) & columns.claimed
    if rulebook.checking.weigh_evidence:
        held &= ~np.isin(ledger.verdict, _UNREAL)
    holder = np.arange(columns.log_count)
    if rulebook.counting.home_over_all_bands:
        holder = np.unique([item.entrant for item in columns.participants], return_inverse=True)[1]
    pairs = different((holder[columns.log] << 32 | columns.station)[held])
    return np.bincount(pairs >> 32, minlength=columns.log_count)[holder]


def too_few_to_borrow(columns: Columns, held: Ints) -> Mask:
    borrowed = columns.by_log(lambda participant: participant.standing == Standing.BORROWED)
    return borrowed & (held < columns.rulebook.home.qsos_to_borrow)


def too_few_to_give_points(columns: Columns, held: Ints) -> Mask:
    """A multi-band entry adds up its bands. A borrowed log is no entry, and so has no threshold here."""
    needed = columns.rulebook.home.qsos_to_give_points
    if not needed:
        return np.zeros(columns.log_count, np.bool_)
    keys = [
        [
            (participant.entrant, code)
            for code, section in participant.sections.items()
            if section.combine != "no" and not columns.rulebook.counting.home_over_all_bands
        ]
        for participant in columns.participants
    ]
    totals: Counter[tuple[str, str]] = Counter()
    for log, sections in enumerate(keys):
        totals.update(dict.fromkeys(sections, int(held[log])))
    most = np.array(
        [max([held[log], *(totals[key] for key in sections)]) for log, sections in enumerate(keys)]
    )
    return (most < needed) & columns.by_log(lambda participant: participant.standing != Standing.BORROWED)
