"""Logs that are wrong as a whole cost their partners nothing."""

import pytest

from scoring.results import Fault
from tests.scoring.builders import Contest


def partners_verdicts(run, partners):
    return [verdict for partner in partners for verdict in run.verdicts(partner)]


def swap(record):
    record["sent_serial"], record["received_serial"] = record["received_serial"], record["sent_serial"]


@pytest.mark.parametrize(
    ("offset", "own_verdict"),
    [(120, "wrong_time"), (-1440, "outside_period"), (7, "confirmed"), (525_600, "outside_period")],
)
def test_clock(contest, crowd, offset, own_verdict):
    centre, partners, records = crowd
    for ours, _ in records:
        ours["minute"] += offset
    run = contest.run()
    assert run.summary(centre).faults == (Fault("clock", 8, 8, minutes=offset),)
    assert run.verdicts(centre) == [own_verdict] * 8
    assert partners_verdicts(run, partners) == ["confirmed"] * 8


def test_five_minutes_are_no_fault(contest, crowd):
    centre, _, records = crowd
    for ours, _ in records:
        ours["minute"] += 5
    assert contest.run().faults(centre) == []


def test_records_after_the_clock_was_put_right_are_left_alone(contest, crowd):
    centre, partners, records = crowd
    for ours, _ in records[:6]:
        ours["minute"] -= 120
    run = contest.run()
    assert run.verdicts(centre) == ["wrong_time"] * 6 + ["confirmed"] * 2
    assert partners_verdicts(run, partners) == ["confirmed"] * 8


def test_a_sound_log_whose_partners_all_kept_local_time_is_not_blamed(contest):
    local = [contest.station(f"YO{digit}LOC", f"KN1{digit}AA") for digit in range(3)]
    small = contest.station("S50AAA")
    for number, station in enumerate(local):
        for other in range(4):
            station.works(contest.station(f"OK{number}{'BCDE'[other] * 3}"), 10 * other)
        station.works(small, 50 + number)
        for record in station.records:
            record["minute"] += 180
    run = contest.run()
    assert (run.faults(small), run.verdicts(small)) == ([], ["confirmed"] * 3)


@pytest.mark.parametrize("damage", [lambda record: record.update(minute=record["minute"] + 120), swap])
def test_a_miscopied_call_is_found_in_a_faulty_log(contest, crowd, damage):
    _, partners, records = crowd
    for ours, _ in records:
        damage(ours)
    records[0][0]["call"] = "OK0BBX"
    assert contest.run().verdicts(partners[0]) == ["confirmed"]


@pytest.mark.parametrize(("agreeing", "found"), [(6, True), (5, False)])
def test_without_weighing_an_own_locator_needs_three_quarters(contest, crowd, agreeing, found):
    contest.rulebook = Contest(changes="checking.weigh_evidence = false").rulebook
    centre, partners, records = crowd
    for _, theirs in records[:agreeing]:
        theirs["locator"] = "JN75XX"
    run = contest.run()
    assert run.summary(centre).faults == ((Fault("own_locator", 6, 8, value="JN75XX"),) if found else ())
    assert run.verdicts(partners[0]) == ["confirmed" if found else "wrong_locator"]
    assert run.verdicts(centre) == ["confirmed"] * 8


def test_own_call(contest, crowd):
    centre, partners, _ = crowd
    centre.header["call"] = "S50AAB"
    run = contest.run()
    assert run.summary(centre).faults == (Fault("own_call", 8, 8, value="S50AAA"),)
    assert partners_verdicts(run, [centre, *partners]) == ["confirmed"] * 16


@pytest.mark.parametrize("also", ["clock", "own_locator", "swapped_serials"])
def test_own_call_with_a_second_fault(contest, crowd, also):
    centre, partners, records = crowd
    centre.header.update(call="S50AAB", locator="JN75XX" if also == "own_locator" else centre.locator)
    for ours, _ in records:
        ours["minute"] += 120 * (also == "clock")
        if also == "swapped_serials":
            swap(ours)
    run = contest.run()
    assert set(run.faults(centre)) == {"own_call", also}
    assert partners_verdicts(run, partners) == ["confirmed"] * 8


def test_swapped_serials(contest, crowd):
    centre, partners, records = crowd
    for ours, _ in records:
        swap(ours)
    records[0][1]["received_serial"] = 55
    run = contest.run()
    assert (run.faults(centre), run.verdicts(centre)) == (["swapped_serials"], ["wrong_serial"] * 8)
    assert partners_verdicts(run, partners) == ["wrong_serial"] + ["confirmed"] * 7


def test_missing_records(contest, crowd):
    centre, partners, records = crowd
    del centre.records[2:7]
    records[5][1]["locator"] = "JN75XX"
    records[6][1]["received_serial"] = 1  # A serial that the log gave to somebody else.
    run = contest.run()
    assert run.summary(centre).faults == (Fault("missing_records", 4, 8),)
    assert partners_verdicts(run, partners[2:7]) == ["unchecked"] * 3 + ["wrong_locator", "not_in_log"]


def test_two_missing_records_are_not_in_the_log(contest, crowd):
    centre, partners, _ = crowd
    del centre.records[2:4]
    assert partners_verdicts(contest.run(), partners[2:4]) == ["not_in_log"] * 2


def test_a_rulebook_can_leave_correction_to_the_manager(contest, crowd):
    centre, partners, records = crowd
    contest.rulebook = Contest(changes="[checking]\ncorrect_faults = false").rulebook
    for ours, _ in records:
        swap(ours)
    run = contest.run()
    assert (run.faults(centre), partners_verdicts(run, partners)) == (
        ["swapped_serials"],
        ["wrong_serial"] * 8,
    )


def test_a_log_from_another_weekend_is_used_against_nobody(contest, crowd):
    centre, partners, records = crowd
    for number, (ours, _) in enumerate(records):
        ours.update(minute=-80_000 + 97 * number, sent_serial=40 + number, received_serial=60)
    run = contest.run()
    assert partners_verdicts(run, partners) == ["unchecked"] * 8
    assert not run.summary(centre).used_for_checking


def test_a_mistyped_time_beside_the_gap_does_not_hide_missing_records(contest, crowd):
    centre, partners, records = crowd
    records[1][0]["minute"] += 600
    del centre.records[2:6]
    assert partners_verdicts(contest.run(), partners[2:6]) == ["unchecked"] * 4
