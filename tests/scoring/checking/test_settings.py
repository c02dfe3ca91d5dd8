"""Other contests' ways of comparing, and what logs can say besides."""

import pytest

from scoring.log import Mode, Unclaimed
from scoring.sentences import explain
from tests.scoring.builders import Contest

NO_SERIALS = "exchange.serial = false"


def judged(changes="", theirs=None, **ours):
    contest = Contest(changes=changes)
    a, b = contest.station("S50AAA", "JN76AA"), contest.station("OK1BBB", "JO60AA")
    for record, damage in zip(a.works(b, 200), (ours, theirs or {}), strict=True):
        record.update(damage)
    run = contest.run()
    return run.qsos(a)[0], run.qsos(b)[0], contest.rulebook


def verdicts(*args, **ours):
    return " ".join(qso.verdict.code for qso in judged(*args, **ours)[:2])


@pytest.mark.parametrize(("late", "verdict"), [(60, "confirmed"), (-130, "confirmed"), (71, "wrong_time")])
def test_whole_hours_can_be_forgiven(late, verdict):
    assert verdicts("checking.forgive_whole_hours = true", minute=200 + late) == f"{verdict} {verdict}"


@pytest.mark.parametrize(
    ("digits", "received", "sent", "right"),
    [
        ("two", "599", "598", True),
        ("given", "599", "598", False),
        ("given", "59", "598", True),
        ("given", "57", "598", False),
        ("all", "59", "599", False),
        ("all", "5NN", "599", True),
    ],
)
def test_report_digits(digits, received, sent, right):
    found = verdicts(f'checking.report_digits = "{digits}"', {"sent_report": sent}, received_report=received)
    assert found == ("confirmed confirmed" if right else "wrong_report confirmed")


@pytest.mark.parametrize(
    ("field", "damage", "expected"),
    [
        ("serial", {"received_serial": 9}, "wrong_serial partner_error"),
        ("serial", {"locator": "JO60AB"}, "wrong_locator confirmed"),
        ("call", {"call": "OK1BBD"}, "wrong_call partner_error"),
        ("locator", {"call": "OK1BBD"}, "wrong_call confirmed"),
        ("mode", {"mode": Mode.CW}, "wrong_mode wrong_mode"),
    ],
)
def test_both_lose_for_chosen_fields(field, damage, expected):
    assert verdicts(f'checking.both_lose_for = ["{field}"]', **damage) == expected


def test_an_exchange_without_a_locator():
    changes = 'exchange.locator = false\nscoring.points_by = "qso"'
    assert verdicts(changes, locator="JO11XX") == verdicts(changes, locator="") == "confirmed confirmed"
    assert verdicts(changes, call="OK1BBD", locator="", received_serial=9) == "wrong_call confirmed"


@pytest.mark.parametrize(
    ("start", "duration", "verdict"),
    [(170, 28, "confirmed"), (198, 40, "confirmed"), (170, 15, "wrong_time")],
)
def test_a_qso_agrees_by_its_start_or_its_end(start, duration, verdict):
    assert verdicts(minute=start, duration=duration) == f"{verdict} {verdict}"


@pytest.mark.parametrize("kind", [kind for kind in Unclaimed if kind])
def test_an_unclaimed_record_confirms_a_contact_and_costs_nobody(kind):
    ours, theirs, rulebook = judged("checking.both_lose = true", unclaimed=kind, locator="JO11XX")
    # A moved QSO was not on this band. Its copy confirms the partner on the other: see test_bands.
    no_contact = kind in (Unclaimed.LISTENER, Unclaimed.MOVED)
    assert theirs.verdict.code == ("not_in_log" if no_contact else "confirmed")
    assert ("another band" if kind == Unclaimed.MOVED else "no penalty") in explain(ours, rulebook)


def test_a_claimed_record_of_the_same_qso_is_preferred(contest, two):
    a, b = two
    ours, _ = a.works(b, 5)
    a.records.append(ours | {"line": 2, "minute": 8})
    ours["unclaimed"] = Unclaimed.X_QSO
    assert contest.run().verdicts(a) == ["unclaimed", "confirmed"]


@pytest.mark.parametrize(
    ("damage", "paired"),
    [
        ({"call": "OK2BBD"}, True),
        ({"call": "OK1BBD", "minute": 210}, True),
        ({"call": "OK1BBD", "locator": "JO61AA"}, True),
        ({"call": "OK1BBD", "locator": "JO61AA", "minute": 206}, False),
        ({"call": "OK2BBD", "locator": "JO61AA"}, False),
        ({"call": "DL7XYZ"}, False),
        ({"call": "OK1BBD", "minute": 211}, False),
    ],
)
def test_a_miscopy_without_serials(damage, paired):
    assert verdicts(NO_SERIALS, **damage).split()[0] == ("wrong_call" if paired else "unique")


def test_a_miscopy_without_serials_is_explained():
    ours, _, rulebook = judged(NO_SERIALS, call="OK1BBD")
    assert explain(ours, rulebook) == (
        "You logged OK1BBD, but OK1BBB was in that locator. "
        "OK1BBB has a QSO with you at 17:20 that is not in your log."
    )


def test_without_serials_the_reports_tell_repeats_apart():
    contest = Contest(changes=NO_SERIALS)
    a, b = contest.station("S50AAA"), contest.station("OK1BBB")
    for ours, theirs, report in ((5, 7, "55"), (7, 9, "57")):
        a.works(b, ours, sent_report=report, received_report=report)[1]["minute"] = theirs
    assert contest.run().verdicts(a) == ["confirmed", "dupe"]


def test_a_neighbour_whom_others_worked_is_no_miscopy():
    contest = Contest(changes=NO_SERIALS)
    neighbour, b = contest.station("OK1BBD", "JO60AA", sends_log=False), contest.station("OK1BBB", "JO60AA")
    logs = [contest.station(f"S5{digit}AAA") for digit in range(3)]
    for number, log in enumerate(logs):
        log.works(neighbour, 30 * number)
    b.logs(0, logs[0].call, logs[0].locator)
    assert contest.run().verdicts(logs[0]) == ["unchecked"]
