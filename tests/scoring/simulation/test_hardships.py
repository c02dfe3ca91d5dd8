"""The further faults and the cheats: that they are planted as described, and that the engine meets them."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.hardships import KINDS, judge, winning_cheats
from scoring.rulebook import parse_rulebook
from scoring.simulation import IARU_145, simulate_contest
from scoring.simulation.accuracy import judged_logs, measure
from scoring.simulation.cheats import TRICKS

FLAWLESS = replace(IARU_145, errors=0, sections=IARU_145.sections[:2])


def test_further_faults_change_only_the_logs_that_the_truth_names():
    plan = replace(FLAWLESS, bands=("145 MHz", "435 MHz"), exchange="code")
    before = {log.file: log for log in simulate_contest(plan, entrants=60).logs}
    contest = simulate_contest(replace(plan, more_faults=0.4), entrants=60)
    assert {truth.fault for truth in contest.truth.values()} == {
        *("", "clock", "own_locator", "sent_reports", "sent_serials", "own_exchange", "band"),
        *("missing_records", "not_borne_out"),
    }
    for log in contest.logs:
        truth = contest.truth[log.file]
        if not truth.fault and len(log.records) == len(before[log.file].records):
            changed = np.flatnonzero(log.records != before[log.file].records)
            assert set(changed) <= {expected.record for expected in truth.records}


def test_careless_entrants_make_six_times_the_mistakes():
    def miscopied(careless):
        truths = simulate_contest(replace(IARU_145, careless=careless), entrants=100).truth.values()
        return sum(item.verdict == "wrong_locator" for truth in truths for item in truth.records)

    assert 4 < miscopied(1) / miscopied(0) < 8


def test_an_unknown_trick_is_refused():
    with pytest.raises(ValueError, match="no trick 'bribes'"):
        simulate_contest(replace(FLAWLESS, cheat="bribes"), entrants=3)


@pytest.mark.parametrize("trick", [trick for trick in TRICKS if "unique" in trick or "puppet" in trick])
def test_a_cheat_that_wins_has_a_doubt(trick):
    plan, rules = KINDS["One band"]
    contest = simulate_contest(replace(plan, more_faults=0, cheat=trick), entrants=60)
    assert set(winning_cheats(contest, parse_rulebook(rules))) == {True}


@pytest.mark.parametrize("kind", KINDS)
def test_partners_keep_their_qsos_and_copying_errors_still_cost(kind):
    plan, rules = KINDS[kind]
    contest = simulate_contest(plan, entrants=120)
    found = measure(contest.truth, judged_logs(judge(contest, parse_rulebook(rules))))
    assert found.faults >= 8
    assert (found.faults_missed, found.faults_imagined) == ([], [])
    assert len(found.lost) <= 3  # At the ends of a stretch, a fault looks like a partner's slip.
    assert found.percent_right >= 99.5  # One or two of so few.
