from dataclasses import replace

import pytest

from scoring.sentences import explain
from scoring.verdicts import Reason, Verdict
from tests.scoring.builders import Contest


def sentences(**damage):
    contest = Contest()
    a, b = contest.station("S50AAA", "JN76AA"), contest.station("OK1BBB", "JO60AA")
    a.works(b, 5)[0].update(damage)
    run = contest.run()
    return [explain(run.qsos(station)[0], contest.rulebook) for station in (a, b)]


@pytest.mark.parametrize(
    ("damage", "sentence"),
    [
        ({}, "OK1BBB's log agrees."),
        ({"received_serial": 12}, "You logged serial number 012, but OK1BBB sent 001."),
        ({"locator": "JO60AB"}, "You logged JO60AB, but OK1BBB was in JO60AA."),
        ({"locator": ""}, "You logged no locator."),
        ({"minute": -3}, "You logged 2024-09-07 13:57 UTC, before the contest started."),
        (
            {"call": "OK1BBD", "received_serial": 4},
            "You logged OK1BBD, but OK1BBB has this QSO at 14:05. One serial number and the locator agree.",
        ),
    ],
)
def test_sentence(damage, sentence):
    assert sentences(**damage)[0] == sentence


def test_the_other_side_hears_of_a_miscopy():
    assert (
        sentences(call="OK1BBD")[1]
        == "S50AAA logged your call as OK1BBD. You lose no points for that mistake."
    )


def test_times_on_different_days_show_their_dates():
    assert sentences(minute=700)[0].startswith(
        "You logged 2024-09-08 01:40, and OK1BBB logged 2024-09-07 14:05"
    )


def test_every_reason_and_verdict_has_its_own_sentence_that_can_be_translated():
    contest = Contest()
    a = contest.station("S50AAA")
    a.works(contest.station("OK1BBB"), 5)
    (qso,) = contest.run().qsos(a)
    only_with_a_reason = {"outside_period", "incomplete", "not_allowed", "wrong_call", "wrong_time"}
    cases = [replace(qso, reason=reason) for reason in Reason if reason]
    cases += [replace(qso, verdict=verdict) for verdict in Verdict if verdict.code not in only_with_a_reason]
    said = {explain(case, contest.rulebook, lambda template: f"<{template}>") for case in cases}
    assert len(said) == len(cases)
    assert all(sentence.startswith("<") and "{" not in sentence for sentence in said)
