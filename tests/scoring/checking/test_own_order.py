"""A log's own order is a witness too, and a fault may be spread too thinly to make a stretch."""

import pytest

from tests.scoring.checking.damage import DAMAGE, Scene


def outcome(scene):
    run = scene.contest.run()
    return run.faults(scene.centre), scene.losses(run)


def swap(record, field):
    record[f"sent_{field}"], record[f"received_{field}"] = (
        record[f"received_{field}"],
        record[f"sent_{field}"],
    )


@pytest.mark.parametrize("written", [10, 12, 51])
def test_one_mistyped_sent_serial_costs_the_partner_nothing(written):
    scene = Scene()
    scene.centre.records[10]["sent_serial"] = written  # Between 10 and 12.
    assert outcome(scene) == (["sent_serials"], [])


def test_a_serial_that_the_partner_miscopied_as_well_is_lost():
    scene = Scene()
    scene.centre.records[10]["sent_serial"], scene.theirs[5]["received_serial"] = 51, 17
    assert outcome(scene) == ([], ["wrong_serial"])


def test_one_partner_shows_swapped_serials_where_the_received_ones_count_up():
    scene = Scene(4)
    for number, record in enumerate(scene.centre.records[1::2]):
        record["received_serial"] = 100 + 7 * number
    scene.centre.records[4]["received_serial"] = scene.theirs[2]["sent_serial"] = 40
    for partner in (*scene.partners[:2], scene.partners[3]):
        partner.sends_log = False
    scene.partners = scene.partners[2:3]
    DAMAGE["serials swapped"][1](scene, scene.centre, "all")
    assert outcome(scene) == (["swapped_serials"], [])


def test_two_partners_who_each_slip_by_an_hour_show_no_clock():
    scene = Scene()
    for number, partner in enumerate(scene.partners[:2]):
        theirs = scene.theirs[number]
        at = partner.records.index(theirs)
        partner.records[at : at + 1] = [
            theirs | {"call": "DL1XX", "minute": theirs["minute"] - 2, "sent_serial": 0},
            theirs | {"minute": theirs["minute"] - 60},
            theirs | {"call": "DL2YY", "minute": theirs["minute"] + 2, "sent_serial": 0},
        ]
    assert scene.contest.run().faults(scene.centre) == []


def test_one_report_for_a_short_stretch():
    scene = Scene()
    for record, heard in zip(scene.theirs[3:9], ("599", "53", "55", "59", "52", "59"), strict=True):
        record["received_report"] = heard
    for record in scene.centre.records[6:17]:
        record["sent_report"] = "55"
    assert outcome(scene) == (["sent_reports"], [])


def test_reports_in_each_others_column_where_most_are_59():
    scene = Scene(24)
    for number in range(2, 24, 4):
        sender, receiver = (scene.centre.records[2 * number], scene.theirs[number])[
            :: 1 if number < 12 else -1
        ]
        sender["sent_report"] = receiver["received_report"] = f"5{1 + number // 4}"
    for record in scene.centre.records:
        swap(record, "report")
    assert outcome(scene) == (["sent_reports"], [])


@pytest.mark.parametrize(("one_in", "faults", "lost"), [(4, ["missing_records"], 0), (15, [], 4)])
def test_records_lost_all_over_a_log(one_in, faults, lost):
    scene = Scene(60)
    del scene.centre.records[4 :: 2 * one_in]
    assert outcome(scene) == (faults, ["not_in_log"] * lost)


def test_a_blank_call_needs_no_more_clues_than_a_like_one():
    scene = Scene()
    scene.centre.records[10].update(call="", locator="JO11XX")
    assert outcome(scene) == ([], [])


def test_the_qso_at_which_a_clock_starts_to_drift():
    scene = Scene()
    for record, ahead in zip(scene.centre.records[10::2], (12, 22, 23, 23, 24, 24, 25), strict=True):
        record["minute"] += ahead
    assert outcome(scene) == (["clock"], [])
