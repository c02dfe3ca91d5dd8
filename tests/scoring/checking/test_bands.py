"""QSOs, and whole logs, on the wrong band."""

import pytest

from scoring.faults import describe_fault
from scoring.rulings import QsoRef, Ruling, RulingKind, Stretch
from scoring.sentences import explain
from tests.scoring.builders import Contest

BANDS = ("435 MHz", "1.3 GHz")


@pytest.fixture
def contest():
    """Five stations work each other on 435 MHz, and hours later on 1.3 GHz. `logs` is by band and station."""
    contest = Contest("iaru-r1-subregional")
    contest.logs = [
        [contest.station(f"OK{n}AB{'CDEFG'[n]}", f"JO6{n}AA", band=band) for n in range(5)] for band in BANDS
    ]
    for number, logs in enumerate(contest.logs):
        for index, log in enumerate(logs):
            log.serial = 40 * number + 7 * index
        for first, one in enumerate(logs):
            for second, other in enumerate(logs[first + 1 :]):
                one.works(other, 300 * number + 50 * first + 10 * second)
    return contest


def others_verdicts(contest, run):
    return {verdict for logs in contest.logs for log in logs[1:] for verdict in run.verdicts(log)}


@pytest.mark.parametrize("rulings", [1, 2])
def test_swapped_headers_cost_only_their_owner_until_a_ruling(contest, rulings):
    own = [logs[0] for logs in contest.logs]
    own[0].header["band"], own[1].header["band"] = reversed(BANDS)
    run = contest.run()
    assert (others_verdicts(contest, run), run.verdicts(own[0])) == ({"confirmed"}, ["not_in_log"] * 4)
    mended = contest.run([run.summary(log).faults[0].correction(log.id) for log in own[:rulings]])
    assert [(mended.summary(log).band, mended.summary(log).qsos) for log in own] == [
        (band, 4) for band in BANDS
    ]


@pytest.mark.parametrize("source", [0, 1])
def test_a_misfiled_qso_is_blamed_on_the_log_whose_order_it_breaks(contest, source):
    right, wrong = contest.logs[source][0], contest.logs[1 - source][0]
    wrong.records.append(right.records.pop(1) | {"line": 5})
    run = contest.run()
    assert others_verdicts(contest, run) == {"confirmed"}
    assert run.verdicts(wrong)[:4] + run.verdicts(right) == ["confirmed"] * 7
    assert not run.qsos(wrong)[4].verdict.counts
    (fault,) = run.summary(wrong).faults
    assert (
        describe_fault(fault)
        == f"The QSO on line 5 belongs on {BANDS[source]}. The other station logged it there."
    )


def test_the_owner_is_told_where_the_partner_has_it(contest):
    low, high = contest.logs[0][0], contest.logs[1][0]
    high.records.append(low.records.pop(1) | {"line": 5})
    assert explain(contest.run().qsos(high)[4], contest.rulebook) == (
        "OK2ABE has this QSO at 14:10 on 435 MHz. You logged it on the wrong band."
    )


def test_where_nothing_shows_whose_slip_it_is_neither_gains():
    contest = Contest("iaru-r1-subregional")
    ours, theirs = ([contest.station(call, band=band) for band in BANDS] for call in ("S50AAA", "OK1BBB"))
    ours[0].works(theirs[1], 5)
    run = contest.run()
    assert run.verdicts(ours[0]) + run.verdicts(theirs[1]) == ["not_in_log"] * 2


def misfile(contest, *rows):
    """The first station has these QSOs of 435 MHz in its log for 1.3 GHz. Returns the two logs."""
    low, high = contest.logs[0][0], contest.logs[1][0]
    high.records[:0] = [low.records[row] for row in rows]
    low.records[:] = [record for row, record in enumerate(low.records) if row not in rows]
    for line, record in enumerate(high.records, 1):
        record["line"] = line
    return low, high


def moving(log, first, last, band=BANDS[0], number=1):
    stretch = Stretch.of_lines(log.log(), first, last)
    return Ruling(number, log.id, RulingKind.SET_BAND, text=band, stretch=stretch)


@pytest.mark.parametrize("rows", [(1,), (0, 1, 2)])
def test_the_suggested_ruling_moves_a_stretch_to_its_band(contest, rows):
    faultless = contest.run()
    low, high = misfile(contest, *rows)
    (fault,) = contest.run().summary(high).faults
    run = contest.run([fault.correction(high.id)])
    assert run.verdicts(high) == ["unclaimed"] * len(rows) + ["confirmed"] * 4
    assert (run.verdicts(low), others_verdicts(contest, run)) == (["confirmed"] * 4, {"confirmed"})
    assert run.results.tables == faultless.results.tables
    assert [run.faults(log) for log in (low, high)] == [[], []]


def test_slips_apart_are_moved_without_the_qsos_between_them(contest):
    low, high = misfile(contest, 1)
    high.records.append(low.records.pop(1) | {"line": 6})
    stretches = [fault.stretch for fault in contest.run().summary(high).faults]
    assert [(one.first_line, one.last_line) for one in stretches] == [(1, 1), (6, 6)]


def test_a_moved_qso_stays_struck(contest):
    low, high = misfile(contest, 0, 1)
    strike = Ruling(2, high.id, RulingKind.STRIKE, qso=QsoRef.at_line(high.log(), 2))
    assert contest.run([moving(high, 1, 2), strike]).verdicts(low) == ["confirmed"] * 3 + ["struck"]


def test_a_qso_that_the_other_log_holds_by_now_is_not_doubled(contest):
    low, high = misfile(contest, 0, 1)
    low.records.insert(0, high.records[1])
    assert contest.run([moving(high, 1, 2)]).verdicts(low) == ["confirmed"] * 4


def test_a_stretch_moved_to_a_band_without_a_log_costs_no_partner(contest):
    low, high = misfile(contest, 0, 1)
    low.sends_log = False
    run = contest.run([moving(high, 1, 2)])
    assert (run.summary(high).qsos, others_verdicts(contest, run)) == (4, {"confirmed", "unchecked"})
