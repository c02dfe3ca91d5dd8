"""QSOs, and whole logs, on the wrong band."""

import pytest

from scoring.faults import describe_fault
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
        describe_fault(fault) == f"The QSO in line 5 belongs on {BANDS[source]}, where the partner logged it."
    )
    assert fault.correction(wrong.id) is None


def test_the_owner_is_told_where_the_partner_has_it(contest):
    low, high = contest.logs[0][0], contest.logs[1][0]
    high.records.append(low.records.pop(1) | {"line": 5})
    assert explain(contest.run().qsos(high)[4], contest.rulebook) == (
        "OK2ABE has this QSO at 14:10 on 435 MHz; you logged it on the wrong band."
    )


def test_where_nothing_shows_whose_slip_it_is_neither_gains():
    contest = Contest("iaru-r1-subregional")
    ours, theirs = ([contest.station(call, band=band) for band in BANDS] for call in ("S50AAA", "OK1BBB"))
    ours[0].works(theirs[1], 5)
    run = contest.run()
    assert run.verdicts(ours[0]) + run.verdicts(theirs[1]) == ["not_in_log"] * 2
