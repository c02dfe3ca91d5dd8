import pytest
from django.test import Client

from contests.common.formatting import number
from contests.desk.complaints.actions import answer_complaint, complain
from contests.models import Complaint, Entry, Mail, Preview
from contests.runs.previewing import work_out_preview
from tests.contests.helpers import publish_now
from tests.contests.scenes import POINTS, client_of


@pytest.fixture
def entry(scene):
    """S50AAA has lost two QSOs in preliminary results."""
    scene.replace("S50AAA", miscopied=["OE3CCC", "DL1EEE"])
    publish_now(scene.contest)
    return scene.entry("S50AAA")


def test_ones_own_report_has_a_dispute_button_beside_each_lost_qso(scene, entry, client):
    lines = [scene.line("S50AAA", call) for call in ("OE3CCC", "DL1EEE")]
    own, address = client.get(f"{entry.private_path}report/"), f"{entry.private_path}complain/"

    assert own.text.count(f'href="{address}?line=') == 2
    assert "no-store" in own["Cache-Control"]
    assert entry.token not in client.get(f"/contests/may/results/1/logs/{entry.pk}/").text
    assert f'value="{lines[0]}" checked' in client.get(f"{address}?line={lines[0]}").text

    client.post(address, {"line": lines, "text": "My recording has both."})
    assert (Complaint.objects.get().lines, Complaint.objects.get().subject) == (
        lines,
        "QSOs with OE3CCC, DL1EEE",
    )
    assert "DL1EEE: " in Mail.objects.get(to=scene.slovene.email).body
    page = client_of(scene.slovene).get(Complaint.objects.get().get_absolute_url())
    assert page.text.count("Reinstate…") == 2
    assert f"on line {lines[1]}" in client.post(address, {"line": lines[1], "text": "Again."}).text


def test_the_api_takes_complaints_about_what_there_is_and_gives_the_answer(scene, entry):
    def send(**body):
        return scene.api(None, "post", f"/api/v1{entry.private_path}complaints/", {"text": "Wrong."} | body)

    assert "nothing of that kind" in send(about="penalty")["error"]["message"]
    assert "at least one" in send()["error"]["message"]
    assert "no QSO on that line" in send(lines=[1])["error"]["message"]
    assert "New results" in send(about="section", publication=7)["error"]["message"]
    made = send(about="section", publication=1)
    assert send(about="section")["id"] == made["id"]
    scene.rule("S50AAA", "deduct", points=100)
    publish_now(scene.contest)
    penalty = Complaint.objects.get(pk=send(about="penalty")["id"])
    assert "Revoke…" in client_of(scene.organiser).get(penalty.get_absolute_url()).text
    assert (
        "Change the section…" in client_of(scene.slovene).get(f"{scene.desk}/complaints/{made['id']}/").text
    )

    scene.api(scene.slovene, "post", f"complaints/{made['id']}/answer", {"answer": "It is right."})

    own = scene.api(None, "get", f"/api/v1{entry.private_path}complaints/")["results"]
    assert [(one["about"], one["answer"]) for one in own] == [("section", "It is right."), ("penalty", "")]
    assert scene.api(None, "get", "/api/v1/entry/guess/complaints/")["error"]["code"] == "not_found"


def test_a_ruling_from_a_complaint_returns_to_it_with_the_half_typed_answer(scene, entry):
    line, client = scene.line("S50AAA", "OE3CCC"), client_of(scene.slovene)
    address = complain(entry, line, "Why?").get_absolute_url()
    rule = f"{scene.desk}/entries/{entry.pk}/rule/reinstate/"

    form = client.post(address, {"answer": "You are ri", "rule": f"{rule}?line={line}"}, follow=True)
    preview = client.post(rule, {"line": line, "reason": "Heard.", "back": form.context["back"]}).url
    work_out_preview(Preview.objects.get().pk)
    page = client.post(preview, client.get(preview).context["form"].initial, follow=True)

    assert (page.request["PATH_INFO"], "You are ri</textarea>" in page.text) == (address, True)
    assert "Points: 0" not in page.text
    scene.run()
    assert f"Points: {number(POINTS[2])} of" in client.get(address).text
    assert Complaint.objects.get().answered_at is None
    assert client.get(f"{rule}?back=//example.org/").context["back"] == ""


def test_a_complaint_does_not_pass_to_the_entrys_next_sender(scene, entry):
    complaint = complain(entry, scene.line("S50AAA", "OE3CCC"), "My own words.")
    Entry.objects.filter(pk=entry.pk).update(token="another", email="another@example.org")

    answer_complaint(Complaint.objects.get(pk=complaint.pk), scene.slovene, "No.")

    assert "My own words." not in Client().get("/entry/another/").text
    assert not Mail.objects.filter(to="another@example.org").exists()
