from scoring.export import doubt_fields
from scoring.log import Mode
from scoring.results import Doubt, Summary
from scoring.rulings import QsoRef, Ruling, RulingKind
from scoring.storage import from_json, to_json
from tests.scoring.doubts.crowd import crowd, doubts
from tests.scoring.rulebooks.meridian import north


def signs(contest, station):
    return [qso.signs for qso in contest.run().qsos(station)[5:]]


def test_an_honest_crowd_has_no_doubts():
    contest, stations, _ = crowd()
    assert [doubts(contest, station) for station in stations] == [{}] * 6


def test_one_unique_is_a_doubt_only_where_it_decides_an_award():
    contest, (first, _, middle, *_), _ = crowd()
    for station in (first, middle):
        station.logs(200, f"I9X{station.call[-1]}", north(3))
    assert doubts(contest, middle) == {}
    assert doubt_fields(doubts(contest, first)["many_uniques"]) == {
        "code": "many_uniques",
        "message": "1 of 6 QSOs are with stations that no other log for this band holds: I9XA.",
        "key": "many_uniques",
        "at_stake": 334,
        "award": True,
        "lines": [6],
    }


def test_a_qso_that_a_manager_has_struck_is_no_longer_in_doubt():
    contest, (first, *_), _ = crowd()
    first.logs(200, "I9XA", north(3))
    strike = Ruling(1, first.id, RulingKind.STRIKE, qso=QsoRef.at_line(first.log(), 6))
    assert contest.run([strike]).summary(first).doubts == ()


def test_either_of_two_tied_winners_would_lose_by_one_qso():
    contest, (first, *_, last), _ = crowd()
    first.logs(200, "I9XA", north(1))
    last.logs(200, "I9XC", north(4))
    assert [doubts(contest, station)["many_uniques"].award for station in (first, last)] == [True, True]


def test_a_winner_whose_lead_is_greater_than_its_uniques_has_no_doubt():
    contest, (first, *_, last), _ = crowd()
    last.entry["check_log"] = True
    first.logs(200, "I9XA", north(3))  # 334 of a lead of 779.
    assert doubts(contest, first) == {}


def test_small_signs_add_up_to_an_award():
    contest, (first, *_, last), records = crowd()
    last.entry["check_log"] = True
    first.logs(200, "I9XA", north(3))  # 334 of a lead of 779.
    records[4, 0]["mode"] = Mode.MGM  # 445 more.
    assert {code: doubt.award for code, doubt in doubts(contest, first).items()} == dict.fromkeys(
        ("other_mode", "many_uniques"), True
    )


def test_a_prefix_that_brings_a_country():
    for changes, expected in (('scoring.multipliers = ["countries"]', ["other_prefix"]), ("", [])):
        contest, (first, *_), records = crowd(changes=changes)
        records[0, 1]["call"] = "T7/I1BBB"
        assert list(doubts(contest, first)) == expected


def test_an_exchange_that_other_logs_dispute():
    contest, stations, _ = crowd(changes='exchange.extra = "text"', exchange="AA")
    for serial, (station, text) in enumerate(zip(stations, ("XX", "BB", "BB"), strict=False), 1):
        station.logs(200, "I9XA", north(3), received_serial=serial, exchange=text)
    assert doubts(contest, stations[0])["other_exchange"].lines == (6,)


def test_the_price_includes_the_multiplier_that_a_qso_brings():
    contest, (first, *_), _ = crowd(changes='scoring.multipliers = ["squares"]')
    first.logs(200, "I9XA", north(0))
    assert doubts(contest, first)["many_uniques"].at_stake == (1671 + 1) * 6 - 1671 * 5


def test_logging_an_invented_station_twice_does_not_vouch_for_it():
    contest, (first, *_), _ = crowd()
    for minute in (200, 300):
        first.logs(minute, "I9XA", north(3))
    assert doubts(contest, first)["many_uniques"].lines == (6,)


def test_far_and_foreign_are_signs_on_the_qso():
    contest, (_, _, middle, *_), _ = crowd()
    middle.logs(200, "I9XA", "JM77AA")  # Sicily, 557 km.
    middle.logs(210, "SM9XB", "JO76AA")  # Sweden, 1,557 km.
    middle.logs(220, "G9XC", north(3))
    assert signs(contest, middle) == [(), ("far",), ("foreign_locator",)]
    assert doubts(contest, middle)["far"].at_stake == 1557


def test_a_ring_of_invented_logs_vouches_for_nothing():
    contest, (_, _, cheat, *_), _ = crowd()
    ring = [contest.station(f"I9X{letter}", north(5), section="CHECK") for letter in "ABC"]
    for number, puppet in enumerate(ring):
        cheat.works(puppet, 200 + 20 * number)
        puppet.works(ring[number - 1], 300 + 20 * number)
        puppet.logs(400, "I8ZZ", north(4), received_serial=number + 1)
    cheat.logs(410, "I8ZZ", north(4), received_serial=4)
    for letter in "ACEG":
        cheat.logs(500 + ord(letter), f"I8{letter * 2}", north(1))
    found = doubts(contest, cheat)
    assert (found["unsupported_logs"].lines, found["unsupported_logs"].at_stake) == ((6, 7, 8), 3 * 334)
    assert found["many_uniques"].lines == (9, 10, 11, 12, 13)


def test_a_qso_that_a_tiny_log_lacks():
    contest, (first, *_), _ = crowd()
    contest.station("I9XA", north(3)).logs(50, "I8ZZ", north(1))
    first.logs(200, "I9XA", north(3), received_serial=2)
    assert doubts(contest, first)["not_in_unsupported_log"].at_stake == 334


def test_a_small_log_that_two_stations_worked_has_support():
    contest, (first, second, *_), _ = crowd()
    small = contest.station("I9XA", north(5))
    first.works(small, 200)
    assert signs(contest, first) == [("unsupported_log",)]
    second.works(small, 210)
    assert signs(contest, first) == [()]


def test_a_locator_that_another_log_disputes_is_a_sign():
    contest, (first, second, third, *_), _ = crowd()
    for minute, (station, degrees) in enumerate(((second, 2), (third, 2), (first, 3))):
        station.logs(200 + minute, "I9XA", north(degrees), received_serial=minute + 1)
    assert (signs(contest, first), signs(contest, second)) == ([("other_locator",)], [()])
    assert doubts(contest, first)["other_locator"].at_stake == 334


def test_two_spellings_of_one_call_are_guesses():
    contest, (first, *_), _ = crowd()
    for call in ("I9XA", "I9XB"):
        first.logs(200, call, north(3), sent_serial=6, received_serial=17)
    assert signs(contest, first) == [("guessed",)] * 2


def test_a_long_qso_with_a_station_that_others_worked_too():
    contest, (_, _, middle, *_, last), _ = crowd()
    for minute, station in enumerate((middle, last)):
        station.logs(200 + minute, "DL9XA", north(9), received_serial=minute + 1)
    last.entry["check_log"] = True
    # 779 km, nearly four times the average of its other QSOs, puts its 1,004 before the first's 1,671.
    assert doubts(contest, middle)["dear_unchecked"].at_stake == 779


def test_a_lead_that_rests_on_many_unchecked_qsos():
    contest, (_, second, third, *_), _ = crowd()
    for number, letter in enumerate("ACEGIKMO"):
        for turn, station in enumerate((second, third)):
            station.logs(200 + 20 * number, f"I9X{letter * 2}", north(2), received_serial=turn + 1)
    assert doubts(contest, second)["unconfirmed_lead"].at_stake == 8 * 112


def test_a_log_that_ends_in_a_run_of_unconfirmed_qsos():
    contest, (first, second, *_), _ = crowd()
    for number, letter in enumerate("ACE"):
        for turn, station in enumerate((first, second)):
            station.logs(200 + 20 * number, f"I9X{letter * 2}", north(1), received_serial=turn + 1)
    assert doubts(contest, first)["unconfirmed_tail"].lines == (6, 7, 8)


def test_one_serial_goes_to_one_station():
    contest, (first, second, *_), _ = crowd()
    for station in (first, second):
        station.logs(200, "I9XA", north(3), received_serial=17)
    assert signs(contest, first) == signs(contest, second) == [("serial_out_of_order",)]


def test_a_winner_by_its_own_word_against_the_rival():
    contest, (first, *_), records = crowd()
    records[0, 5]["sent_report"] = "55"
    doubt = doubts(contest, first)["against_rival"]
    assert (doubt.key, doubt.at_stake, doubt.lines) == ("against_rival:I5FFF", 557, (5,))


def test_a_mode_that_the_partner_contradicts():
    contest, (first, *_), records = crowd()
    records[1, 0]["mode"] = Mode.MGM
    assert doubts(contest, first)["other_mode"].lines == (1,)


def test_a_qso_with_ones_own_operator():
    contest, (_, _, middle, *_), _ = crowd()
    middle.header.update(section="MO", operators=("I9XA", "I9XB"))
    middle.logs(200, "I9XB/P", north(3))
    assert doubts(contest, middle)["own_operator"].lines == (6,)


def test_leaving_out_the_first_qsos_of_six_hours():
    contest, (first, *_), _ = crowd()
    first.header["section"] = "6H"
    del first.records[0]  # At minute 10, which leaves 20 as the first.
    for minute in (130, 240, 350, 371, 375, 379):
        first.logs(minute, f"I9X{chr(65 + minute % 26)}", north(1))
    assert doubts(contest, first)["six_hours"].at_stake == 3 * 112


def test_serials_must_start_from_one_and_rise_where_the_rules_say_so():
    for changes, numbers, expected in (
        ("", (1, 2, 3, 4, 5), []),
        ("", (1, 2, 4, 5, 6), []),
        ("", (41, 42, 43, 44, 45), ["first_serial"]),
        ("", (1, 7, 3, 3, 9), ["serial_steps"]),
        ("counting.serials_from_one = false", (41, 42, 43, 44, 45), []),
    ):
        contest, (first, *_), records = crowd(changes=changes)
        for other, number in enumerate(numbers, 1):
            records[0, other]["sent_serial"] = records[other, 0]["received_serial"] = number
        assert list(doubts(contest, first)) == expected


def test_a_doubt_keeps_its_key_when_more_logs_come_in():
    contest, (first, second, *_), _ = crowd()
    for number in range(6):
        first.logs(200 + 20 * number, f"I9X{'ACEGIK'[number] * 2}", north(3))
    before = doubts(contest, first)["many_uniques"]
    second.logs(400, "I9XAA", north(3), received_serial=2)
    after = doubts(contest, first)["many_uniques"]
    assert (after.key, after.at_stake) == (before.key, before.at_stake - 334)


def test_a_summary_stored_before_doubts_had_a_price_opens():
    contest, (first, *_), _ = crowd()
    stored = {**to_json(contest.run().summary(first)), "doubts": [{"code": "power", "message": "Too much."}]}
    del stored["unranked"]
    assert from_json(Summary, stored).doubts == (Doubt("power", "Too much."),)
