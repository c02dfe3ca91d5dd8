import pytest

from scoring.log import BLANK, Mode


@pytest.mark.parametrize(
    ("damage", "verdict", "differs"),
    [
        ({"locator": "JO60AB"}, "wrong_locator", ("locator",)),
        ({"locator": "JO60AA12"}, "confirmed", ()),
        ({"received_serial": 2}, "wrong_serial", ("serial",)),
        ({"received_report": "57"}, "wrong_report", ("report",)),
        ({"received_report": "599"}, "confirmed", ()),
        ({"received_report": "59A"}, "confirmed", ()),
        ({"mode": Mode.CW, "exchange": "X"}, "confirmed", ()),
        ({"mode": Mode.MGM}, "not_allowed", ()),
        ({"locator": "JO60AB", "received_report": "57"}, "wrong_locator", ("locator", "report")),
    ],
)
def test_an_error_costs_only_its_maker(contest, two, damage, verdict, differs):
    a, b = two
    a.works(b, 5)[0].update(damage)
    run = contest.run()
    assert [(qso.verdict.code, qso.differs) for qso in run.qsos(a)] == [(verdict, differs)]
    assert [(qso.verdict.code, qso.partner.differs) for qso in run.qsos(b)] == [("confirmed", differs)]


@pytest.mark.parametrize("blank", [{"sent_serial": BLANK}, {"sent_serial": 0}, {"sent_report": ""}])
def test_what_the_partner_left_blank_is_not_judged(contest, two, blank):
    a, b = two
    a.works(b, 5)[1].update(blank)
    assert contest.run().verdicts(a) == ["confirmed"]


def test_the_start_minute_is_inside_and_the_end_minute_is_not(contest, two):
    a, _ = two
    for number, minute in enumerate((-1, 0, 1439, 1440)):
        a.logs(minute, f"DL{number}XX", "JO50AA")
    assert contest.run().verdicts(a) == ["outside_period", "unique", "unique", "outside_period"]


@pytest.mark.parametrize(("minute", "verdicts"), [(110, ["confirmed"] * 2), (111, ["wrong_time"] * 2)])
def test_with_nothing_to_tell_who_is_right_both_lose_beyond_ten_minutes(contest, two, minute, verdicts):
    a, b = two
    a.works(b, 100)[0]["minute"] = minute
    run = contest.run()
    assert run.verdicts(a) + run.verdicts(b) == verdicts


@pytest.mark.parametrize("newest_first", [False, True])
def test_only_the_time_that_does_not_fit_loses(contest, crowd, newest_first):
    centre, partners, records = crowd
    records[3][0]["minute"] += 60
    if newest_first:
        centre.records.reverse()
    run = contest.run()
    assert [qso.record.call for qso in run.qsos(centre) if qso.verdict.deleted] == [partners[3].call]
    assert run.verdicts(partners[3]) == ["confirmed"]


def test_the_earliest_survivor_counts_whatever_is_marked(contest, two):
    a, b = two
    a.works(b, 5)[0]["received_serial"] = 9
    a.works(b, 50)[0]["marked_dupe"] = True
    a.works(b, 90)[0]["received_serial"] = 9
    run = contest.run()
    assert run.verdicts(a) == ["wrong_serial", "confirmed", "dupe"]
    assert run.qsos(a)[2].earlier_line == 2
    assert run.verdicts(b) == ["confirmed", "dupe", "dupe"]


def test_deleted_points_leave_out_dupes(contest):
    a = contest.station("OK1AAA", "JO60AA")
    contest.station("DL1NIL", "JO61AG")
    a.logs(1, "DL1NIL", "JO61AG")  # 139 km exactly, so 140 points.
    a.logs(2, "DL1NEAR", "JO60AA")  # 1 point.
    a.logs(3, "DL1FAR", "JO65AA")  # 5 degrees are 556 km, so 557 points.
    a.logs(4, "DL1FAR", "JO65AA")
    summary = contest.run().summary(a)
    assert (summary.score, summary.claimed_score, summary.qsos, summary.deleted_qsos) == (558, 698, 2, 1)
    assert summary.deleted_points_percent == 20.06  # 140 / 698
    assert (summary.odx.call, summary.odx.km) == ("DL1FAR", 557)


def test_a_check_log_confirms_and_is_in_no_table(contest):
    a, b = contest.station("S50AAA", "JO60AA"), contest.station("OK1BBB", "JO60AA", section="CHECK LOG")
    a.works(b, 5)
    run = contest.run()
    assert run.verdicts(a) + run.verdicts(b) == ["confirmed"] * 2
    assert [row.call for table in run.results.tables for row in table.rows] == ["S50AAA"]
