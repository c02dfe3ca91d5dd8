import pytest

from scoring.log import BLANK


def test_prefix_and_suffix_make_no_other_station(contest, two):
    a, b = two
    ours, _ = a.works(b, 5)
    ours["call"] = "DL/OK1BBB/P"
    (qso,) = contest.run().qsos(a)
    assert (qso.verdict.code, qso.differs) == ("confirmed", ("call",))


def test_bands_do_not_mix(contest):
    contest.rulebook = type(contest)("iaru-r1-subregional").rulebook
    a, b = contest.station("S50AAA"), contest.station("OK1BBB", band="435 MHz")
    a.works(b, 5)
    assert contest.run().verdicts(a) == ["unchecked"]


def test_agreeing_serials_beat_the_nearer_time(contest, two):
    a, b = two
    a.logs(8, b.call, b.locator, received_serial=77)
    _, theirs = a.works(b, 15)
    theirs["minute"] = 8
    run = contest.run()
    assert (run.verdicts(a), run.verdicts(b)) == (["not_in_log", "confirmed"], ["confirmed"])


@pytest.mark.parametrize(
    ("logged", "damage", "paired"),
    [
        ("OK1BBD", {}, True),
        ("KO1BBD", {"received_serial": 9}, True),  # A swap and a change are two edits, so two clues do.
        ("OK1BBD", {"received_serial": 9, "locator": "JO61AA"}, False),
        ("DL7XYZ", {}, True),
        ("DL7XYZ", {"locator": "JO61AA"}, False),
        ("OK1BBD", {"minute": 15}, True),
        ("OK1BBD", {"minute": 16}, False),
    ],
)
def test_miscopied_call(contest, two, logged, damage, paired):
    a, b = two
    ours, _ = a.works(b, 5)
    ours.update(call=logged, **damage)
    run = contest.run()
    assert run.verdicts(a) + run.verdicts(b) == (
        ["wrong_call", "confirmed"] if paired else ["unique", "not_in_log"]
    )


@pytest.mark.parametrize(
    "damage", [{"call": ""}, {"minute": None}, {"received_serial": BLANK}, {"locator": "JO60"}]
)
def test_an_incomplete_record_still_confirms_its_partner(contest, two, damage):
    a, b = two
    a.works(b, 5)[0].update(damage)
    run = contest.run()
    assert run.verdicts(a) + run.verdicts(b) == ["incomplete", "confirmed"]


@pytest.mark.parametrize("spread", [0, 1])
def test_hundreds_of_repeats_pair_by_their_serials(contest, two, spread):
    a, b = two
    for number in range(300):
        a.works(b, 5 + number * spread)
    b.records.reverse()
    qsos = contest.run().qsos(a)
    assert [qso.partner.record.sent_serial for qso in qsos] == list(range(1, 301))


def test_hundreds_of_repeats_with_nothing_in_common_still_pair_one_to_one(contest, two):
    a, b = two
    for number in range(200):
        a.logs(number, b.call, b.locator, received_serial=900)
        b.logs(1000 + number, a.call, a.locator, received_serial=900)
    assert sorted(qso.partner.record.line for qso in contest.run().qsos(a)) == list(range(1, 201))


def test_two_qsos_each_miscopied_on_another_side_are_not_mixed_up(contest, two):
    a, b = two
    a.works(b, 5)[0]["call"] = "OK1BBD"
    a.works(b, 500)[1]["call"] = "S50AAB"
    run = contest.run()
    assert (run.verdicts(a), run.verdicts(b)) == (["wrong_call", "confirmed"], ["confirmed", "wrong_call"])
