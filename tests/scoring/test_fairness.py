"""What must hold for any contest."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from scoring.calls import base_call
from scoring.simulation import simulate_contest
from scoring.simulation.accuracy import judged_logs, measure
from scoring.verdicts import COUNTS
from tests.scoring.both_ways import engine
from tests.scoring.dense_contests import SLIPS, dense_contest, dense_contests, randoms


def everything(results):
    """Entries are numbered as they come, so their files stand in for their numbers."""
    files = {0: ""} | {judged.summary.entry: judged.log.file for judged in results.logs}
    evidence = [name for name in results.logs[0].outcomes.dtype.names if name != "partner_entry"]
    logs = [
        (
            replace(judged.summary, entry=0),
            judged.outcomes[evidence].tolist(),
            [files[entry] for entry in judged.outcomes["partner_entry"]],
        )
        for judged in results.logs
    ]
    rows = [(table.name, replace(row, entries=())) for table in results.tables for row in table.rows]
    return logs, rows


def counted(results, without):
    return {
        (judged.log.file, base_call(call.decode()))
        for judged in results.logs
        if judged.log.file != without
        for call in judged.log.records["call"][COUNTS[judged.outcomes["verdict"]]]
    }


@given(randoms)
def test_the_order_of_the_logs_changes_nothing(random):
    logs = dense_contest(random)
    assume(logs)
    assert everything(engine(random.sample(logs, len(logs)))) == everything(engine(logs))


@settings(max_examples=30)
@given(dense_contests.filter(bool))
def test_compiling_changes_nothing(logs):
    assert everything(engine(logs, compiled=False)) == everything(engine(logs))


@given(dense_contests)
def test_pairing_is_one_to_one_and_a_qso_counts_on_one_band(logs):
    results = engine(logs)
    bands = {judged.summary.entry: judged.log.band for judged in results.logs}
    mates = {
        (judged.summary.entry, record["line"]): (outcome["partner_entry"], outcome["partner"]["line"])
        for judged in results.logs
        for record, outcome in zip(judged.log.records, judged.outcomes, strict=True)
        if outcome["partner"]["line"]
    }
    counting = {
        (judged.summary.entry, line)
        for judged in results.logs
        for line in judged.log.records["line"][COUNTS[judged.outcomes["verdict"]]]
    }
    for record, mate in mates.items():
        assert mates.get(mate, record) == record  # A record that is no evidence is nobody's witness.
        assert mate[0] != record[0]
        assert bands[mate[0]] == bands[record[0]] or not {record, mate} <= counting & mates.keys()


@pytest.mark.parametrize("field", ["call", "locator", "received_serial", "received_report"])
@settings(max_examples=50)
@given(random=randoms)
def test_an_error_in_what_one_station_received_costs_nobody_else(field, random):
    logs = dense_contest(random, slips=0, faults=0)
    before = engine(logs)
    careless = random.choice(logs)
    record = careless.records[random.randrange(len(careless.records))]
    record[field] = SLIPS[field](random, record[field])
    assert counted(engine(logs), careless.file) >= counted(before, careless.file)


def test_planted_errors_get_the_right_verdicts():
    contest = simulate_contest(entrants=400)
    accuracy = measure(contest.truth, judged_logs(engine(contest.logs)))
    assert accuracy.revealable.total() > 1000
    assert accuracy.percent_right >= 99.9, accuracy.misjudged
    assert accuracy.lost == []
    assert accuracy.faults >= 5
    assert accuracy.faults_missed == accuracy.faults_imagined == []
