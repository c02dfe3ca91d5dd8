import pytest

from scoring.log import to_minute
from scoring.rulings import QsoRef, Ruling, RulingKind
from tests.scoring.builders import START, Contest

# JO60AA to JO65AA is five degrees: 556 km, and 557 points.
FAR = 557


@pytest.fixture
def contest():
    contest = Contest("iaru-r1-subregional")
    contest.a, contest.b = contest.station("OK1AAA", "JO60AA"), contest.station("OZ1BBB", "JO65AA")
    contest.ours, contest.theirs = contest.a.works(contest.b, 5)
    return contest


def on(station, kind, id=1, line=None, **values):
    return Ruling(
        id, station.id, kind, "A reason", qso=line and QsoRef.at_line(station.log(), line), **values
    )


def test_a_struck_qso_is_deleted_but_confirms_the_partner_and_frees_the_repeat(contest):
    contest.a.works(contest.b, 60)
    run = contest.run([on(contest.a, RulingKind.STRIKE, line=1)])
    assert (run.verdicts(contest.a), run.summary(contest.a).deleted_qsos) == (["struck", "confirmed"], 1)
    assert run.verdicts(contest.b) == ["confirmed", "dupe"]


@pytest.mark.parametrize("locator", ["JO69AA", "N65AA", "JO65"])
def test_a_reinstated_qso_scores_by_the_partners_real_locator(contest, locator):
    contest.ours["locator"] = locator
    summary = contest.run([on(contest.a, RulingKind.REINSTATE, line=1)]).summary(contest.a)
    assert (summary.score, summary.odx.locator) == (FAR, "JO65AA")


def test_a_qso_ruling_follows_its_qso_into_a_corrected_log(contest):
    ruling = on(contest.a, RulingKind.STRIKE, line=1)
    contest.a.logs(1, "DL1XX", "JO60AA", sent_serial=9)
    contest.a.records.reverse()
    contest.ours.update(minute=6, line=7)
    run = contest.run([ruling])
    assert (run.verdicts(contest.a), run.results.lost_rulings) == (["unique", "struck"], ())


def test_a_qso_ruling_that_fits_no_record_is_flagged(contest):
    gone = Ruling(4, contest.a.id, RulingKind.STRIKE, qso=QsoRef("DL1XX", to_minute(START) + 5, 8))
    run = contest.run([gone])
    assert (run.verdicts(contest.a), run.results.lost_rulings) == (["confirmed"], (4,))


def test_each_suggested_correction_mends_its_fault():
    contest = Contest()
    faulty = contest.station("OK1AAA", "JO60AA")
    for digit in range(4):
        partner = contest.station(f"OZ{digit}BBB", "JO65AA")
        partner.serial = 50
        ours, _ = faulty.works(partner, 30 * digit)
        ours.update(minute=ours["minute"] + 60, sent_serial=51, received_serial=ours["sent_serial"])
    faulty.header.update(call="OK1AAA/P", locator="JO50AA")
    faults = contest.run().summary(faulty).faults
    assert {fault.kind for fault in faults} == {"clock", "own_call", "own_locator", "swapped_serials"}
    mended = contest.run([fault.correction(faulty.id) for fault in faults]).summary(faulty)
    assert (mended.call, mended.score, mended.faults) == ("OK1AAA", 4 * FAR, ())


def test_an_excluded_log_is_scored_but_not_used_against_others(contest):
    contest.ours["received_serial"] = 9
    run = contest.run([on(contest.b, RulingKind.EXCLUDE)])
    assert run.verdicts(contest.a) + run.verdicts(contest.b) == ["unchecked", "confirmed"]


@pytest.mark.parametrize(("points", "score"), [(57, 500), (9999, 0)])
def test_deduction(contest, points, score):
    summary = contest.run([on(contest.a, RulingKind.DEDUCT, number=points)]).summary(contest.a)
    assert (summary.score, summary.claimed_score) == (score, FAR)


def test_the_later_of_two_rulings_on_the_section_stands(contest):
    rulings = [on(contest.a, RulingKind.CHECK_LOG, 1), on(contest.a, RulingKind.SET_SECTION, 2, text="MO")]
    assert contest.run(rulings[:1]).table("145 MHz SO") == [(1, "OZ1BBB", FAR)]
    assert contest.run(rulings[::-1]).table("145 MHz MO") == [(1, "OK1AAA", FAR)]


def test_disqualification_covers_every_band_and_spares_the_partners(contest):
    contest.station("OK1AAA/P", band="435 MHz").logs(3, "DL1XX", "JO60AA")
    run = contest.run([on(contest.a, RulingKind.DISQUALIFY)])
    assert [(row.call, row.score) for table in run.results.tables for row in table.rows] == [("OZ1BBB", FAR)]


def test_a_revocation_can_be_revoked(contest):
    rulings = [on(contest.a, RulingKind.DEDUCT, 1, number=57)]
    rulings += [on(contest.a, RulingKind.REVOKE, id, number=id - 1) for id in (2, 3)]
    assert [contest.run(rulings[:count]).summary(contest.a).score for count in (1, 2, 3)] == [500, FAR, 500]
