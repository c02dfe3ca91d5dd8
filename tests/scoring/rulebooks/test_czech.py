"""The Czech activity and subregional contests, with scores worked out from their rules."""

from scoring.adjudication import claim
from scoring.awards import year_awards
from scoring.log import BLANK
from scoring.series import year_tables
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, log_strangers, north, other_call, points


def activity(*locators, **fields):
    contest = Contest("ok-activity", hours=3)
    station = contest.station("OK1AAA", "JO70FD", section="SINGLE")
    for at, locator in enumerate(locators):
        station.logs(at, other_call(at, "OK2"), locator, **fields)
    return contest, station


def test_activity_two_in_the_own_square_and_one_more_for_each_ring():
    # JN79 lies just south of JO70, across a field's edge. IO91 is eight squares west, and KN09 three east.
    contest, station = activity("JO70AA", "JO60XX", "JN79AA", "JN89AA", "JN88AA", "KN09AA", "IO91AA")
    run = contest.run()
    assert points(run, station) == [2, 3, 3, 3, 4, 5, 10]
    assert run.summary(station).score == 30 * 7


def test_activity_the_own_square_is_a_multiplier_without_a_qso_in_it():
    contest, station = activity("JO60AA", "JO60BB")
    summary = contest.run().summary(station)
    assert (summary.score, summary.multipliers) == (6 * 2, {"squares": ("JO60", "JO70")})


def test_activity_the_claim_takes_no_serial_a_square_alone_and_the_closing_minute_but_no_dupe():
    contest, station = activity("JO60AA", "JO80", received_serial=BLANK)
    station.logs(90, station.records[0]["call"] + "/P", "JO60AA")
    station.logs(180, "OK1END", "JO70AA")
    station.logs(181, "OK1LATE", "JO50AA")
    assert claim(contest.rulebook, contest.entries()[0], contest.period).summary.score == (3 + 3 + 2) * 3


def test_activity_foreigners_are_dx_and_lists_follow_from_the_power():
    contest = Contest("ok-activity")
    for call, power, degrees in (("OK1AA", 750, 4), ("OK1BB", 100, 3), ("OL1CC", 5, 2), ("OK1DD", None, 1)):
        entrant(contest, call, degrees, power=power, section="SINGLE")
    entrant(contest, "OM3EE", 1, power=5, section="MULTI")
    # One QSO n squares north scores 2 + n, times its square and the own one.
    assert [
        (table.name, [(row.rank, row.call, row.score) for row in table.rows])
        for table in contest.run().results.tables
    ] == [
        ("145 MHz SO", [(1, "OK1AA", 12), (2, "OK1BB", 10), (3, "OL1CC", 8), (4, "OK1DD", 6)]),
        ("145 MHz SO LP", [(1, "OK1BB", 10), (2, "OL1CC", 8)]),
        ("145 MHz SO QRP", [(1, "OL1CC", 8)]),
        *((f"145 MHz MO-DX{code}", [(1, "OM3EE", 6)]) for code in ("", " LP", " QRP")),
    ]


def test_activity_all_rounds_add_up_and_three_get_a_diploma_where_more_than_15_are_ranked():
    for ranked, diplomas in ((15, 1), (16, 3)):
        contest = Contest("ok-activity")
        for number in range(ranked):
            entrant(contest, other_call(number, "OK1"), *[0] * (number + 1), power=5)
        tables = year_tables(contest.rulebook, [contest.run().results.tables] * 12)
        assert [(table.name, table.rows[0].score) for table in tables] == [
            (f"145 MHz SO{code}", 12 * 2 * ranked) for code in ("", " LP", " QRP")
        ]
        assert len(year_awards(contest.rulebook, tables, [{}] * 12)) == diplomas


def test_subregional_ranks_only_ok_and_forgives_a_suffix_and_a_third_digit():
    contest = Contest("ok-subregional")
    own, foreign = contest.station("OK1AAA", HOME, power=100), contest.station("OE3BBB/P", north(2))
    own.works(foreign, 5, sent_report="599")[0].update(call="OE3BBB", received_report="598")
    six_hours = log_strangers(contest.station("OK1CCC", HOME, section="MO-6H"), 1, 1, 1, 1, step=100)
    log_strangers(
        six_hours, 2, 3, 4, start=600, step=50
    )  # After the pause, 300, 350 and 400 minutes have run.
    run = contest.run()
    assert [(table.name, [(row.call, row.score) for row in table.rows]) for table in run.results.tables] == [
        ("145 MHz SO", [("OK1AAA", 223)]),
        ("145 MHz SO LP", [("OK1AAA", 223)]),
        ("145 MHz MO-6H", [("OK1CCC", 4 * 112 + 223 + 334)]),
    ]
    assert run.summary(foreign).section == "CHECKLOG"


def test_subregional_a_log_with_over_30_percent_of_its_times_wrong_is_unranked():
    for wrong, ranked in ((3, True), (4, False)):
        contest = Contest("ok-subregional")
        own = contest.station("OK1AAA", HOME)
        partners = [contest.station(other_call(number, "OK2"), north(1)) for number in range(10)]
        for number, partner in enumerate(partners):
            ours, _ = own.works(partner, 60 * number + 30)
            ours["minute"] += 12 + 4 * number if number % 3 == 0 and number < 3 * wrong else 0
            partner.works(partners[number - 1], 700 + number)
        calls = [call for _, call, _ in contest.run().table("145 MHz SO")]
        assert ("OK1AAA" in calls) == ranked
