"""Nobody loses a QSO for a fault in another's log, and that shelters no careless copying and no cheat."""

from itertools import combinations
from random import Random

import pytest

from scoring.faults import describe_fault
from scoring.log import Mode
from scoring.sentences import explain
from tests.scoring.checking.damage import DAMAGE, Scene, each, sort_by_call

TEXT = 'exchange.extra = "text"\n'
NO_SERIALS = TEXT + "exchange.serial = false"


def spoilt(name, where="all", partners=9, changes=TEXT):
    scene = Scene(partners, changes)
    DAMAGE[name][1](scene, scene.centre, where)
    return scene


def check(scene, **options):
    return scene.contest.run(compiled=True, **options)


@pytest.mark.parametrize("name", DAMAGE)
def test_partners_keep_their_qsos(name):
    for changes in (TEXT,) if "serials" in name or "renumbered" in name else (TEXT, NO_SERIALS):
        for where in ("all", "start", "middle", "end"):
            scene = spoilt(name, where, changes=changes)
            run = check(scene)
            assert scene.losses(run) == [], (where, changes)
            assert {DAMAGE[name][0], "not_borne_out"} & set(run.faults(scene.centre)), (where, changes)
            assert [run.faults(partner) for partner in scene.partners] == [[]] * 9
            assert all("{" not in describe_fault(fault) for fault in run.summary(scene.centre).faults)


AGREED = (
    "an hour ahead",
    "serials too high",
    "serials swapped",
    "one report",
    "elsewhere",
    "another exchange",
)


@pytest.mark.parametrize(("one", "other"), list(combinations(("a like call", *AGREED[::-1]), 2)))
def test_two_faults_in_one_log(one, other):
    scene = spoilt(one, "end", 12)
    DAMAGE[other][1](scene, scene.centre, "start")
    assert scene.losses(check(scene)) == []


def test_faults_in_both_partners():
    random = Random(2)
    for _ in range(20):
        scene = spoilt(random.choice(AGREED), random.choice(("all", "end")), 12)
        other = random.choice(scene.partners)
        DAMAGE[random.choice(AGREED)][1](scene, other, random.choice(("all", "start")))
        assert scene.losses(check(scene), but=[other]) == []


def test_a_file_sorted_by_call_is_read_by_time():
    scene = spoilt("elsewhere", "end", 12)
    sort_by_call(scene, scene.centre, "all")
    assert scene.losses(check(scene)) == []


@pytest.mark.parametrize("where", ["all", "middle"])
@pytest.mark.parametrize("name", [*AGREED, "a day behind", "a like call", "two clock steps"])
def test_the_suggested_corrections_mend_the_log(name, where):
    scene = spoilt(name, where, 12)
    faults = check(scene).summary(scene.centre).faults
    run = check(scene, rulings=[fault.correction(scene.centre.id) for fault in faults])
    assert (run.faults(scene.centre), scene.losses(run), run.results.lost_rulings) == ([], [], ())
    assert run.verdicts(scene.centre)[::2] == ["confirmed"] * 12


def test_a_stretch_in_another_locator_is_scored_from_there():
    scene = spoilt("elsewhere", "end")
    before = check(scene)
    after = check(scene, rulings=[before.summary(scene.centre).faults[0].correction(scene.centre.id)])
    scene.centre.header["locator"] = "JN75XX"
    here, there = ([qso.km for qso in run.qsos(scene.centre)] for run in (before, check(scene)))
    assert [qso.km for qso in after.qsos(scene.centre)] == here[:6] + there[6:]


def test_a_correction_whose_stretch_is_gone_is_reported():
    scene = spoilt("an hour ahead", "end")
    ruling = check(scene).summary(scene.centre).faults[0].correction(scene.centre.id)
    scene.centre.records.pop()
    assert check(scene, rulings=[ruling]).results.lost_rulings == (0,)


def test_a_whole_hour_is_suggested():
    scene = spoilt("an hour ahead")
    for record in scene.centre.records:
        record["minute"] += 119
    assert check(scene).summary(scene.centre).faults[0].correction(1).number == -180


def test_no_correction_is_suggested_where_partners_agree_on_none():
    scene = spoilt("times made up")
    (fault,) = check(scene).summary(scene.centre).faults
    assert (fault.kind, fault.correction(1)) == ("clock", None)


@pytest.mark.parametrize("name", [*AGREED, "records lost"])
@pytest.mark.parametrize(
    ("field", "value", "verdict"),
    [("locator", "JN76AX", "wrong_locator"), ("exchange", "HOMY", "wrong_exchange")],
)
def test_careless_copying_of_a_faulty_log_still_costs(name, field, value, verdict):
    scene = spoilt(name, "end")
    scene.theirs[6][field] = value
    assert scene.losses(check(scene)) == [verdict]


def test_a_miscopy_is_explained_by_the_corrected_serial():
    scene = spoilt("serials too high")
    scene.theirs[4]["received_serial"] = 77
    (qso,) = (qso for qso in check(scene).qsos(scene.partners[4]) if not qso.verdict.counts)
    assert explain(qso, scene.contest.rulebook) == (
        "You logged serial number 077, but S50AAA sent 009. "
        "S50AAA's log has an error (sent serial numbers). The corrected value is shown here."
    )


@pytest.mark.parametrize("stale", [(1, 4, 7), (0, 2, 4, 6, 8), (0, 1, 5, 9), (2, 6, 7, 11)])
def test_a_locator_from_an_old_database_is_the_partners_error(stale):
    scene = Scene(12)
    for number in stale:
        scene.theirs[number]["locator"] = "JN65XX"
    run = check(scene)
    assert (run.faults(scene.centre), scene.losses(run)) == ([], ["wrong_locator"] * len(stale))


def test_a_clock_is_not_cleared_by_being_wrong_once_more():
    scene = Scene(8)
    for number in (2, 5, 6, 7):
        scene.centre.records[2 * number]["minute"] += 60
    assert check(scene).faults(scene.centre) == ["clock"]


def test_guessed_codes_do_not_void_the_exchange():
    scene = Scene(6, TEXT)
    for number, record in enumerate(scene.theirs):
        record["exchange"] = f"GUESS{number}"
    assert scene.losses(check(scene)) == ["wrong_exchange"] * 6


def test_partners_who_agree_with_a_log_cannot_be_outvoted_in_a_stretch():
    scene = Scene(12)
    for number in (3, 4, 6, 7):
        scene.theirs[number]["locator"] = "JN65XX"
    assert check(scene).verdicts(scene.partners[5]).count("wrong_locator") == 0


def test_logs_from_nowhere_excuse_no_invented_qso():
    scene = Scene()
    cheat, last = scene.partners[0], scene.centre.records[-1]
    del scene.centre.records[0]
    cheat.records.remove(scene.theirs[0])
    puppets = [scene.contest.station(f"HA{digit}FAKE", "KN07AA") for digit in range(4)]
    for number, station in enumerate([cheat, *puppets], 1):
        station.logs(
            last["minute"] + number, "S50AAA", "JN76AA", received_serial=last["sent_serial"] + number
        )
    run = check(scene)
    assert (run.faults(scene.centre), scene.losses(run)) == ([], ["not_in_log"])


def test_a_log_from_nowhere_makes_no_miscopy_of_a_unique():
    scene = Scene(changes=NO_SERIALS)
    unique = scene.centre.records[1]
    puppet = scene.contest.station(unique["call"][:-1] + "Y", unique["locator"])
    puppet.logs(unique["minute"], "S50AAA", "JN76AA")
    assert check(scene).verdicts(scene.centre)[1] == "unique"


@pytest.mark.parametrize("kept", [0, 1, 2])
def test_a_forged_log_convicts_nobody(kept):
    """It has the forger's own QSOs, and a rival's with made-up details."""
    scene = Scene()
    rival = scene.centre.records[10] | {"sent_serial": 77, "received_serial": 88, "sent_report": "33"}
    scene.centre.records[:] = [*scene.centre.records[: 2 * kept : 2], rival]
    scene.centre.header["locator"] = "JN55AA"
    for record in scene.theirs[:kept]:
        record["locator"] = "JN55AA"
    run = check(scene)
    assert (scene.losses(run, but=scene.partners[:kept]), bool(run.faults(scene.centre))) == ([], True)


@pytest.mark.parametrize(
    ("locators", "faults"),
    [
        (("JO42QR", "JO70GA"), []),  # Two other stations, each miscopied as this one.
        (("KN35IN", "JO70GA"), []),
        (("KN35IN", "KN35IN"), ["not_borne_out"]),
        (("KN35IM", "KN45IN"), ["not_borne_out"]),  # Slips in the locator.
        (("JO42QR", "JO42QR"), ["not_borne_out"]),  # The header is the forger's.
        (("JO42QR", "JO43QR"), ["not_borne_out"]),
    ],
)
def test_only_records_of_the_same_place_contradict_a_log(crowd, contest, locators, faults):
    _, partners, _ = crowd
    small = contest.station("YO6MM", "KN35IN")
    small.logs(500, "YO3HRN", "KN34HS")
    for number, locator in enumerate(locators):
        partners[number].logs(600 + 100 * number, "YO6MM", locator, received_serial=48 + 18 * number)
    assert contest.run().faults(small) == faults


def test_a_log_without_a_confirmed_qso_takes_none_from_a_confirmed_log():
    scene = Scene()
    unique = scene.centre.records[1]
    scene.contest.station(unique["call"], unique["locator"]).logs(5, "DL9XYZ", "JO50AA")
    assert check(scene).verdicts(scene.centre)[1] == "unchecked"


def test_a_log_cut_to_the_contests_hours_has_lost_nothing():
    scene = Scene()
    del scene.centre.records[:12]
    for number, record in enumerate(scene.theirs[:6]):
        record["minute"] = number - 30
    assert check(scene).faults(scene.centre) == []


def test_last_months_log_vouches_for_no_unique():
    scene = Scene()
    unique = scene.centre.records[1]
    scene.contest.station("HA1OLD").logs(-40_000, unique["call"], unique["locator"])
    assert check(scene).verdicts(scene.centre)[1] == "unique"


def test_where_both_lose_they_do_and_the_fault_is_still_shown():
    scene = spoilt("serials too high", changes="[checking]\nboth_lose = true\ncorrect_faults = false")
    run = check(scene)
    assert (run.faults(scene.centre), scene.losses(run)) == (["sent_serials"], ["wrong_serial"] * 9)
    assert run.verdicts(scene.centre)[::2] == ["partner_error"] * 9


def test_a_stored_contest_keeps_its_verdicts():
    scene = spoilt("serials too high", changes="checking.weigh_evidence = false")
    run = check(scene)
    assert (run.faults(scene.centre), scene.losses(run)) == ([], ["wrong_serial"] * 9)


def test_between_two_small_logs_a_missing_qso_is_not_in_the_log(contest, two):
    a, b = two
    a.works(contest.station("DL1CCC"), 5)
    a.logs(10, b.call, b.locator)
    b.logs(20, "HA1DDD", "KN07AA")
    assert contest.run().verdicts(a) == ["confirmed", "not_in_log"]


@pytest.mark.parametrize("where", ["all", "middle"])
def test_a_stretch_of_wrong_modes_is_mended(where):
    scene = Scene(changes="checking.compare_modes = true")
    each(lambda *_: {"mode": Mode.CW})(scene, scene.centre, where)
    before = check(scene)
    (fault,) = before.summary(scene.centre).faults
    assert ("wrong_mode" in before.verdicts(scene.centre), scene.losses(before)) == (True, [])
    run = check(scene, rulings=[fault.correction(scene.centre.id)])
    assert (run.faults(scene.centre), run.verdicts(scene.centre)[::2]) == ([], ["confirmed"] * 12)
