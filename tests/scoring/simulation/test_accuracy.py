import pytest

from scoring.simulation.accuracy import Judged, measure
from scoring.simulation.truth import Expected, LogTruth

TRUTH = {
    "a": LogTruth(
        "clock",
        True,
        (
            Expected(0, "wrong_call", True, "call"),
            Expected(1, "wrong_serial", True, "serial"),
            Expected(2, "wrong_report", False, "report"),
            Expected(3, "confirmed", True, "partner_call"),
            Expected(4, "confirmed", False, "partner_time"),
        ),
    )
}


def test_a_perfect_adjudication():
    verdicts = ["wrong_call", "wrong_serial", "unchecked", "confirmed", "confirmed", "unique"]
    accuracy = measure(TRUTH, [Judged("a", verdicts, ["clock"])])
    assert (accuracy.records, accuracy.errors, accuracy.revealable.total()) == (6, 3, 2)
    assert (accuracy.percent_right, accuracy.lost, accuracy.faults_missed) == (100, [], [])


def test_each_kind_of_miss_is_counted_apart():
    verdicts = ["not_in_log", "wrong_serial", "unchecked", "not_in_log", "wrong_time", "dupe"]
    accuracy = measure(TRUTH, [Judged("a", verdicts, ["own_call"])])
    assert accuracy.percent_right == 50
    assert [miss.expected.record for miss in accuracy.lost] == [3, 5]
    assert [miss.expected.record for miss in accuracy.lost_for_want_of_evidence] == [4]
    assert (accuracy.faults_missed, accuracy.faults_imagined) == ([("a", "clock")], [("a", "own_call")])


def test_a_log_that_was_not_judged_is_not_passed_over():
    with pytest.raises(ValueError, match="only one has a"):
        measure(TRUTH, [])
