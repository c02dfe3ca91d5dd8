"""Both ends in one database: the transport hands each request to the API of a second contest."""

import io
import json
import zipfile
from datetime import timedelta

import httpx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from contests.desk.held.actions import accept_version, refuse_version
from contests.exchange.forwarding import remote
from contests.exchange.forwarding.actions import continue_forwarding, forwardings_due, start_forwarding
from contests.models import Forwarding, Mail, Society, Version
from scoring.readers import read_file
from scoring.writers.cabrillo import write_cabrillo
from tests.contests.exchange.people import manager_of, move
from tests.contests.helpers import edi, import_logs, make_contest, publish_now, send

pytestmark = pytest.mark.django_db

PAGE = "https://robot.example.org/contests/iaru/"


@pytest.fixture
def iaru(organiser):
    contest = make_contest(organiser, "iaru")
    move(contest, logs_due=-1, manager_uploads_due=1)
    return contest


@pytest.fixture
def zrs(db):
    return manager_of("ZRS")


@pytest.fixture(autouse=True)
def answers(monkeypatch):
    """Responses to give before the real ones."""
    prepared = []

    def relay(request):
        if prepared:
            return prepared.pop(0)
        headers = {"Authorization": request.headers["Authorization"]}
        answer = Client().generic(
            "POST", request.url.path, request.read(), request.headers["Content-Type"], headers=headers
        )
        return httpx.Response(answer.status_code, content=answer.content)

    monkeypatch.setattr(remote, "resolve", lambda host, port: ["93.184.216.34"])
    monkeypatch.setattr(remote, "new_transport", lambda: httpx.MockTransport(relay))
    return prepared


@pytest.fixture
def forward(contest, iaru, organiser, zrs):
    def start(by=organiser, token=zrs[1]):
        move(contest, logs_due=-1)
        return work(start_forwarding(contest, by, None, PAGE, token))

    return start


def work(order):
    Forwarding.objects.update(retry_at=None)
    continue_forwarding(order.pk)
    order.refresh_from_db()
    return order


def said(order):
    return {row.entry.station: (row.outcome, row.message) for row in order.deliveries.all()}


def correct(version, data):
    """A later version stands at the national robot."""
    later = send(data)
    accept_version(later, version.entry.contest.organisers.get())


def post(token, data, **fields):
    fields = {"source": "a", "revision": 1, "call": "S50AAA", "locator": "JN75AA", "band": "144"} | fields
    fields["files"] = SimpleUploadedFile("log.edi", data)
    headers = {"Authorization": f"Bearer {token}"}
    return Client().post("/api/v1/exchange/contests/iaru/logs/", fields, headers=headers)


def test_the_societys_logs_arrive_with_what_their_senders_said(contest, iaru, forward):
    sent = send(edi(), log0__section="MO", log0__power="750")
    Version.objects.update(declared=sent.declared | {"youth": True, "shared_with": ["S59ZZZ"]})
    send(edi("OE3CCC"))
    import_logs(contest, {"checklogs/a.edi": edi("S52EEE")})
    move(contest, logs_due=-1)
    send(edi("S51BBB", ["S50AAA"]))
    mails = Mail.objects.count()
    assert said(forward()) == {
        "S50AAA": ("accepted", ""),
        "S51BBB": ("accepted", "This log arrived after the deadline, so it is a check log."),
        "OE3CCC": ("refused", "OE3CCC is not an entrant of your society."),
    }
    first, late = (entry.current for entry in iaru.entries.order_by("station"))
    assert (first.sections, first.header["power"], first.late, first.check_log) == (["MO"], 750, False, False)
    assert (first.declared["youth"], first.declared["shared_with"]) == (True, ["S59ZZZ"])
    assert (first.entry.email, bytes(first.originals().get().data)) == ("sender@example.org", edi())
    assert (late.late, late.check_log, Mail.objects.count()) == (True, True, mails)


def test_a_manager_forwards_only_their_own_entrants(forward, zrs):
    send(edi())
    send(edi("OE3CCC"))
    assert list(said(forward(by=zrs[0]))) == ["S50AAA"]


def test_a_correction_follows_as_a_later_version_and_repeats_add_nothing(iaru, forward, zrs):
    first = send(edi())
    order = forward()
    assert not forwardings_due().exists()
    correct(first, edi(worked=["OE3CCC"]))
    work(order)
    forward(by=zrs[0])
    versions = iaru.entries.get().versions.all()
    assert [(v.number, v.claimed_score, v.status) for v in versions] == [
        (1, 112, "accepted"),
        (2, 223, "accepted"),
    ]


def test_a_delayed_older_version_does_not_undo_a_newer_one(iaru, zrs):
    assert post(zrs[1], edi(worked=["OE3CCC"]), revision=5).status_code == 201
    assert post(zrs[1], edi(), revision=4).status_code == 200
    assert iaru.entries.get().versions.get().claimed_score == 223


def test_the_receiver_keeps_its_own_deadline_and_embargo(iaru, zrs):
    post(zrs[1], edi())
    move(iaru, manager_uploads_due=-1)
    assert post(zrs[1], edi(), revision=2).json()["late"] is False
    assert post(zrs[1], edi(worked=["OE3CCC"]), revision=3).json()["status"] == "held"
    for revision, status in ((1, 201), (2, 200)):
        answer = post(zrs[1], edi("S52EEE"), call="S52EEE", revision=revision)
        assert (answer.status_code, answer.json()["check_log"]) == (status, True)
    publish_now(iaru)
    answer = post(zrs[1], edi("S53FFF"), call="S53FFF").json()
    assert (answer["status"], answer["message"]) == ("held", "Results have already been published.")


def test_a_log_that_came_another_way_is_replaced_only_by_a_manager(iaru, zrs, organiser):
    import_logs(iaru, {"a.edi": edi(), "checklogs/b.edi": edi("S52EEE")})
    assert post(zrs[1], edi()).status_code == 200
    assert post(zrs[1], edi("S52EEE"), call="S52EEE").json()["status"] == "accepted"
    assert post(zrs[1], edi(worked=["OE3CCC"]), source="b").json()["status"] == "held"
    refuse_version(Version.objects.last(), organiser, note="Not his.")
    answer = post(zrs[1], edi(worked=["OE3CCC"]), source="b")
    assert (answer.status_code, answer.json()["error"]["message"][-8:]) == (409, "Not his.")


def test_answers_that_completed_the_file_go_with_it(iaru, zrs):
    post(zrs[1], edi(PWWLo="JN75", PBand=""), exchange="1357")
    header = Version.objects.get().header
    assert (header["locator"], header["band"], header["exchange"]) == ("JN75AA", "145 MHz", "1357")


def test_a_national_section_is_understood_by_its_title(iaru, zrs):
    post(zrs[1], edi(PSect="E"), sections=["E"], section_titles=["Multi-operator, multi-band"])
    assert Version.objects.get().sections == ["MO"]
    assert "Choose one of" in post(zrs[1], edi(PSect="Q"), sections=["Q"], revision=2).json()["message"]


@pytest.mark.parametrize(
    ("data", "fields", "reason"),
    [
        (edi(day="230101"), {}, "another weekend"),
        (b"%PDF-1.4", {}, "PDF"),
        (edi("OE3CCC"), {}, "no log of this call"),
        (edi(), {"declared": '{"youth": "very"}'}, "youth"),
        (edi(), {"declared": "[1]"}, "declared"),
        (edi(), {"power": "nan"}, "power"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_says_why(iaru, zrs, data, fields, reason):
    assert reason in post(zrs[1], data, **fields).json()["error"]["message"]
    assert not iaru.uploads.exists()


def test_faults_and_throttling_are_waited_out(forward, answers):
    send(edi())
    answers += [httpx.Response(503), httpx.Response(429, headers={"Retry-After": "60"})]
    order = forward()
    assert "503" in order.error
    assert not forwardings_due().exists()
    assert work(order).retry_at > timezone.now() + timedelta(seconds=30)
    assert (said(work(order)), order.error) == ({"S50AAA": ("accepted", "")}, "")


def test_a_log_that_the_receiver_fails_on_lets_the_others_pass(forward, answers):
    send(edi())
    send(edi("S52EEE"))
    answers.append(httpx.Response(500))
    assert said(work(forward())).keys() == {"S50AAA", "S52EEE"}
    assert Version.objects.last().header["call"] == "S50AAA"


@pytest.mark.parametrize(
    ("status", "reason"), [(401, "token"), (302, "redirects"), (404, "No contest"), (200, "No")]
)
def test_a_hopeless_answer_stops_it_until_it_is_started_again(forward, answers, zrs, status, reason):
    send(edi())
    answers.append(httpx.Response(status, json={"error": {"message": f"Bad\0 {zrs[1]}"}}))
    order = forward()
    assert (order.sealed_token, reason in order.error, zrs[1] in order.error) == ("", True, False)
    assert order.error in Mail.objects.get(to="organiser@example.net").body
    assert said(forward()) == {"S50AAA": ("accepted", "")}


def test_the_token_is_never_shown_stored_in_clear_or_kept_for_good(contest, iaru, client, zrs, caplog):
    send(edi())
    client.force_login(zrs[0])
    form = {"address": PAGE, "token": zrs[1]}
    assert "after the deadline" in client.post("/organise/may/forward/", form).text
    assert not Forwarding.objects.exists()
    move(contest, logs_due=-1)
    pages = client.post("/organise/may/forward/", form | {"address": "http://x"}).text
    pages += client.post("/organise/may/forward/", form, follow=True).text
    order = work(Forwarding.objects.get())
    assert "1 / 1" in client.get(order.get_absolute_url()).text
    assert zrs[1] not in pages + caplog.text + str(Forwarding.objects.values())
    client.force_login(manager_of("DARC")[0])
    assert client.post(order.get_absolute_url()).status_code == 404
    Forwarding.objects.update(started_at=timezone.now() - timedelta(days=31))
    assert work(order).sealed_token == ""


def test_the_zip_holds_a_managers_own_entrants_as_edi(contest, client, zrs, django_user_model):
    send(edi())
    send(edi("OE3CCC"))
    send(edi("S52EEE/P"), log0__section="MO")
    send(write_cabrillo(read_file("a", edi("S53FFF"))[0].log), log0__section=":check")
    move(contest, logs_due=-1)
    client.force_login(zrs[0])
    archive = zipfile.ZipFile(io.BytesIO(client.get("/organise/may/forward/logs.zip").getvalue()))
    names = ["logs/S50AAA_145MHz.edi", "logs/S52EEE-P_145MHz.edi", "checklogs/S53FFF_145MHz.edi"]
    assert archive.namelist() == [*names, "index.json"]
    assert [log["file"] for log in json.loads(archive.read("index.json"))["logs"]] == names
    assert archive.read(names[0]) == edi()
    assert {b"PSect=MO", b"RName=Private Name"} <= set(archive.read(names[1]).splitlines())
    assert b"PSect=CHECKLOG" in archive.read(names[2])
    other = Society.objects.get(code="OEVSV")
    assert client.get("/organise/may/forward/logs.zip", {"society": other.pk}).status_code == 302
    client.force_login(django_user_model.objects.create_user("nobody@example.net"))
    assert client.get("/organise/may/forward/logs.zip").status_code == 403
