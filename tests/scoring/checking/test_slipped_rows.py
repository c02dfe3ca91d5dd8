"""Logs whose lines do not go with their calls: a column that slipped, or somebody else's file."""

import pytest

from tests.scoring.builders import Contest
from tests.scoring.checking.damage import LETTERS, Scene

NO_SERIALS = "exchange.serial = false"


def busy(changes="", gaps=(2,)):
    """A station that works 30 partners, these minutes apart in turn. Each has its own serial and locator."""
    contest = Contest(changes=changes)
    centre, partners, minute = contest.station("S50AAA", "JN76AA"), [], 200
    for number in range(30):
        letter = LETTERS[number % 22]
        partner = contest.station(f"OK{number % 10}{letter * 3}", f"JO{40 + number}{letter}A")
        partner.serial, minute = 100 + 3 * number, minute + gaps[number % len(gaps)]
        ours, theirs = centre.works(partner, minute)
        ours["sent_report"] = theirs["received_report"] = "55" if number % 7 == 0 else "59"
        partners.append(partner)
    return contest, centre, partners


def slip(records, field):
    """Each takes the value of the one before, and the first the last's."""
    values = [record[field] for record in records]
    for record, value in zip(records, values[-1:] + values, strict=False):
        record[field] = value


def losses(run, partners):
    return [qso.verdict.code for partner in partners for qso in run.qsos(partner) if not qso.verdict.counts]


@pytest.mark.parametrize("changes", ["", NO_SERIALS])
def test_calls_that_slipped_cost_only_their_owner(changes):
    contest, centre, partners = busy(changes)
    slip(centre.records[10:25], "call")
    run = contest.run()
    assert losses(run, partners) == []
    assert [qso.verdict.counts for qso in run.qsos(centre)] == [True] * 10 + [False] * 15 + [True] * 5


def test_a_slipped_call_with_a_miscopied_serial_is_still_found():
    contest, centre, partners = busy()
    slip(centre.records[10:25], "call")
    centre.records[15]["received_serial"] = 999
    assert losses(contest.run(), partners) == []


@pytest.mark.parametrize("changes", ["", NO_SERIALS])
def test_a_partners_error_outside_the_slipped_stretch_still_costs(changes):
    contest, centre, partners = busy(changes)
    slip(centre.records[15:], "call")
    partners[2].records[0]["received_report"] = "41"
    assert losses(contest.run(), partners) == ["wrong_report"]


def test_wrong_locators_shelter_nobody_while_the_serials_agree():
    contest, centre, partners = busy()
    slip(centre.records[10:25], "locator")
    partners[16].records[0]["received_report"] = "41"
    run = contest.run()
    assert (run.faults(centre), losses(run, partners)) == ([], ["wrong_report"])


def test_times_that_slipped_are_the_logs_fault():
    contest, centre, partners = busy(gaps=(2, 20, 1, 3, 7, 1))
    times = [record["minute"] for record in centre.records]
    for record, minute in zip(centre.records[10:], times[9:], strict=False):
        record["minute"] = minute
    run = contest.run()
    assert (run.faults(centre), losses(run, partners)) == (["clock"], [])


def test_a_small_log_with_a_drifting_clock_is_not_taken_for_forged():
    scene = Scene(4, NO_SERIALS)
    for record, ahead in zip(scene.centre.records[::2], (15, 26, 37, 48), strict=True):
        record["minute"] += ahead
    run = scene.contest.run()
    assert (run.faults(scene.centre), scene.losses(run)) == (["clock"], [])


def test_two_stations_whose_files_were_mixed_up_convict_nobody():
    contest, centre, partners = busy()
    other = contest.station("DL1ZZZ", "JO31XX")
    for number, partner in enumerate(partners[::5]):
        other.works(partner, 600 + 9 * number)
    centre.records, other.records = other.records[:2], centre.records
    assert losses(contest.run(), partners) == []
