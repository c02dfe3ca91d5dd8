from dataclasses import replace
from datetime import date

import pytest

from scoring.adjudication import claim, claims
from scoring.entries import Declarations, Entry
from scoring.rulebook import builtin_names, load_rulebook
from scoring.simulation import plan_for, simulate_contest


@pytest.mark.parametrize("name", builtin_names())
def test_logs_claimed_together_do_not_touch_each_other(name):
    rulebook = load_rulebook(name)
    period = rulebook.period.on(date(2024, 5, 4))
    plan = replace(plan_for(rulebook, period), bands=tuple(rulebook.bands)[:2], median_qsos=10)
    logs = simulate_contest(plan, entrants=8).logs
    calls = tuple(log.call for log in logs)
    entries = [
        Entry(replace(logs[0], operators=calls), declared=Declarations(group=calls[-1])),
        Entry(replace(logs[1], records=logs[1].records[:0])),
        *map(Entry, logs),
    ]

    for entry, together in zip(entries, claims(rulebook, entries, period), strict=True):
        alone = claim(rulebook, entry, period)
        assert together.summary == alone.summary
        assert together.outcomes.tolist() == alone.outcomes.tolist()
