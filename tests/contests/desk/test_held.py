"""No log is accepted blind, and the desk's side of two senders under one call."""

import re

from contests.desk.inbox.items import inbox_of
from contests.entering.senders.known import known_address
from contests.models import PublicationKind, Status, Version
from contests.models.desk import Trial
from contests.results.decisions.differences import differences
from contests.runs import previewing
from tests.contests.helpers import import_logs, publish_now, send
from tests.contests.scenes import CALLS, FULL, POINTS, Scene, client_of, log_of


def hold(scene, call, **faults):
    import_logs(scene.contest, {"again.edi": log_of(call, **faults)}, accept=False)
    return Version.objects.filter(status=Status.HELD).last()


def test_moved_lines_are_no_difference_and_each_edit_is_one(scene):
    scene.replace("S50AAA", without=["OK1DDD"])
    held = hold(scene, "S50AAA", remarks=5, without=["S51BBB"], miscopied=["DL1EEE"], SPowe="50")

    found = differences(scene.entry("S50AAA").current, held)

    assert [
        (one.before and one.before.call, one.after and one.after.call, one.fields) for one in found.qsos
    ] == [
        ("S51BBB", None, []),
        (None, "OK1DDD", []),
        ("DL1EEE", "DL1EEE", ["received_serial"]),
    ]
    assert [(one.name, one.before, one.after) for one in found.header] == [("power", "100 W", "50 W")]


def test_a_log_edited_after_the_results_is_shown_up_can_be_undone_and_is_named_as_the_cause(scene, client):
    def cause():
        publish_now(scene.contest, PublicationKind.FINAL)
        row = client.get("/api/v1/contests/may/changes/").json()["results"][0]
        assert row["cause"].removeprefix("145 MHz: ") in client.get("/contests/may/results/").text
        return row["call"], row["cause"]

    scene.replace("S50AAA", miscopied=["DL1EEE"])
    publish_now(scene.contest)
    publish_now(scene.contest, PublicationKind.FINAL)
    honest, held, desk = (
        scene.entry("S50AAA").current,
        hold(scene, "S50AAA", SPowe="50"),
        client_of(scene.slovene),
    )

    page = desk.get(f"{scene.desk}/held/").text

    assert re.findall("<mark>(.*?)</mark>", page) == ["59 541", "59 041"]
    assert "make 1 more QSO count" in page
    answer = scene.api(scene.slovene, "get", f"versions/{held.pk}")
    assert [(one["verdict_before"], one["verdict_after"]) for one in answer["qsos"]] == [
        ("wrong_serial", "confirmed")
    ]
    change, full = answer["changes"][0], FULL["S50AAA"]
    assert (change["score_before"], change["score_after"], change["rank_after"]) == (
        full - POINTS[4],
        full,
        1,
    )
    assert answer["borne_out"] == ""

    desk.post(f"{scene.desk}/held/{held.pk}/", {"decision": "accept", "in_use": honest.pk})
    call, words = cause()
    assert (call, "replaced by one sent on" in words, "QSOs changed: 1," in words) == ("S50AAA", True, True)

    assert "Use this log again" in desk.get(f"{scene.desk}/held/{honest.pk}/").text
    desk.post(f"{scene.desk}/held/{honest.pk}/", {"decision": "restore"})
    assert scene.scores()["S50AAA"] == full - POINTS[4]
    assert "restored the log" in cause()[1]


def test_a_decision_is_refused_if_another_log_has_come_into_use(scene):
    compared, held = scene.entry("S50AAA").current_id, hold(scene, "S50AAA", SPowe="50")
    other = hold(scene, "S50AAA", SPowe="60")
    scene.api(scene.slovene, "post", f"versions/{other.pk}/decision", {"decision": "accept"})

    answer = scene.api(
        scene.slovene, "post", f"versions/{held.pk}/decision", {"decision": "accept", "in_use": compared}
    )

    assert "Compare the two again" in answer["error"]["message"]


def test_in_a_large_contest_a_worker_tries_the_log(scene, monkeypatch):
    monkeypatch.setattr(previewing, "_SMALL", 0)
    address = f"versions/{hold(scene, 'S50AAA', swapped=True).pk}"
    assert scene.api(scene.organiser, "get", address)["state"] == "pending"

    previewing.work_out_trial(previewing.trials_to_work_out().get().pk)

    assert scene.api(scene.organiser, "get", address)["support"]["score"] == 0


def test_after_the_deadline_the_partners_tell_two_senders_apart_and_one_click_settles_it(contest):
    forged = send(log_of("S50AAA", miscopied=CALLS, without=["S51BBB"]), email="impostor@example.org")
    real = send(log_of("S50AAA"), email="real@example.org")
    scene = Scene(contest, without=["S50AAA"])
    desk, address = client_of(scene.slovene), f"{scene.desk}/held/{real.pk}/"
    assert [item.kind for item in inbox_of(scene.slovene)] == ["two_senders"]
    assert ("bear it out" in desk.get(address).text, Trial.objects.exists()) == (False, False)

    scene.close_logs()
    page = desk.get(address)

    found = page.context["found"]
    assert (found.support.confirmed, found.support_in_use.confirmed, found.borne_out) == (5, 0, "this")
    assert page.text.index("This log") < page.text.index("The partners bear it out")
    desk.post(address, {"decision": "accept", "in_use": forged.pk})
    assert (scene.scores(), scene.entry("S50AAA").email) == (FULL, "real@example.org")


def test_a_manager_joins_two_senders_bands_or_keeps_them_apart(scene):
    def waiting():
        return [item.kind for item in inbox_of(scene.slovene)]

    first = scene.entry("S50AAA")
    second = send(log_of("S50AAA", PBand="432 MHz"), email="friend@example.org").entry
    desk, address = client_of(scene.slovene), f"{scene.desk}/entries/{second.pk}/pool/"
    assert waiting() == ["pooling"]
    assert "friend@example.org" in desk.get(f"{scene.desk}/pooling/").text

    desk.post(address)
    assert (waiting(), scene.contest.entries.get(pk=second.pk).party != first.party) == ([], True)
    desk.post(address, {"join": first.pk})
    assert scene.contest.entries.get(pk=second.pk).party == first.party
    scene.api(scene.slovene, "put", f"entries/{second.pk}/pool", {"join": None})
    assert (waiting(), scene.contest.entries.get(pk=second.pk).party != first.party) == ([], True)


def test_the_known_sender_is_for_the_calls_home_society_to_name(scene):
    def name(user, call):
        address = f"{scene.desk}/entries/{scene.entry(call).pk}/known-sender/"
        client_of(user).post(address, {"address": f"{user.pk}@example.org"})
        return known_address(call) == f"{user.pk}@example.org"

    assert not name(scene.organiser, "S50AAA")  # Or anybody with a contest could take any call, everywhere.
    assert name(scene.slovene, "S50AAA")
    assert name(scene.organiser, "DL1EEE")  # Its society has no manager here.
