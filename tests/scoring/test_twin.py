"""The compiled kernels against their slow twin."""

from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime
from random import Random

import pytest
from hypothesis import given, settings

from scoring.readers import read_paths
from scoring.rulebook import Period
from scoring.simulation import IARU_145, simulate_contest
from scoring.verdicts import Verdict
from tests.scoring import twin
from tests.scoring.both_ways import disagreements
from tests.scoring.dense_contests import END, FAULTS, START, dense_contest, dense_contests
from tests.shared_data import shared


@pytest.mark.parametrize(("entrants", "errors", "seed"), [(70, 1, 1), (40, 4, 2), (25, 8, 3), (8, 8, 4)])
def test_they_agree_on_simulated_contests(entrants, errors, seed):
    plan = replace(IARU_145, errors=errors, bands=("145 MHz", "435 MHz"), median_qsos=30)
    assert disagreements(simulate_contest(plan, entrants=entrants, seed=seed).logs) == []


def test_weighing_changes_nothing_where_the_twin_knows_every_fault():
    assert (
        disagreements(simulate_contest(replace(IARU_145, median_qsos=30), entrants=70).logs, changes="") == []
    )


@settings(max_examples=200)
@given(dense_contests)
def test_they_agree_on_dense_contests(logs):
    assert disagreements(logs) == []


def test_they_agree_on_real_logs():
    logs = [reading.log for reading in read_paths([shared("data/napoca-2016")])]
    period = Period(datetime(2016, 5, 7, 14, tzinfo=UTC), datetime(2016, 5, 8, 14, tzinfo=UTC))
    assert disagreements(logs, period) == []


def test_dense_contests_reach_every_iaru_verdict_and_fault():
    seen = Counter()
    for seed in range(300):
        logs = dense_contest(Random(seed))
        six_hours = [log.file for log in logs if log.section == "6H"]
        for log in twin.adjudicate(logs, START, END, six_hours).values():
            seen.update([*log.faults, *(record.verdict for record in log.records)])
    elsewhere = {"wrong_exchange", "wrong_mode", "partner_error", "struck", "unclaimed"}
    assert {name for name in seen if seen[name] >= 5} == {v.code for v in Verdict} - elsewhere | set(FAULTS)
