"""Who may replace a log, and what happens after the deadline and after publication."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from contests.common.refusal import RefusedError
from contests.desk.held.actions import accept_version, refuse_version
from contests.models import Entry, Mail, Upload, Version
from tests.contests.helpers import SUBREGIONAL, confirm, drop, edi, make_contest, publish_now, scores, send

CORRECTED = edi(worked=("S51BBB", "OE3CCC"))


def standing():
    return Entry.objects.get(station="S50AAA").current


def test_the_private_link_replaces_a_log(contest):
    first = send(edi())
    second = send(CORRECTED, to=first.entry.private_path)

    assert (standing(), second.number) == (second, 2)
    assert bytes(first.originals().get().data) == edi()


@pytest.mark.parametrize("email", ["owner@example.org", "stranger@example.org"])
def test_without_the_link_an_upload_is_held_and_learns_nothing(contest, client, email):
    first = send(
        edi(worked=("OK1DDD",), SAnte="Secret dish"), email="owner@example.org", log0__antenna="Secret"
    )
    address = drop(edi("S50AAA/P"))
    seen = client.get(address).text + confirm(address, email=email).text + Mail.objects.last().body

    assert (standing(), Version.objects.last().hold) == (first, "no_link")
    for secret in (first.entry.token, "OK1DDD", "Secret", *({"owner@example.org"} - {email})):
        assert secret not in seen


def test_the_owner_does_not_see_a_held_strangers_upload(contest, client):
    path = send(edi()).entry.private_path
    send(CORRECTED, email="stranger@example.org")
    page = client.get(path)

    assert "Your log is still in use" in page.text
    assert [version.number for version in page.context["versions"]] == [1]


def test_one_entrys_link_does_not_replace_another(contest):
    first, other = send(edi()), send(edi("S51BBB"))

    assert send(CORRECTED, to=other.entry.private_path).status == "held"
    assert standing() == first


def test_a_late_new_log_is_a_check_log(contest, pass_deadline):
    send(edi("S51BBB", ("S50AAA",)))
    pass_deadline()
    late = send(edi())

    assert (late.status, late.late, late.check_log) == ("accepted", True, True)
    assert scores(publish_now(contest).run) == {"S51BBB": 112}


def test_a_late_replacement_waits_while_the_timely_version_stands(contest, organiser, pass_deadline):
    first = send(edi())
    pass_deadline()
    second = send(CORRECTED, to=first.entry.private_path)
    assert (second.hold, standing()) == ("late", first)

    accept_version(second, organiser)
    assert scores(publish_now(contest).run) == {"S50AAA": 112 + 223}


@pytest.mark.parametrize(("minutes_ago", "late"), [(6, False), (4, True), (90, True)])
def test_files_dropped_in_time_may_be_confirmed_a_little_later(contest, pass_deadline, minutes_ago, late):
    address = drop(edi())
    Upload.objects.update(received_at=timezone.now() - timedelta(minutes=minutes_ago))
    pass_deadline()
    confirm(address)

    assert standing().late is late


def test_after_publication_every_log_is_held(contest, organiser):
    first = send(edi())
    dropped_before = drop(edi("S51BBB"))
    publish_now(contest)
    confirm(dropped_before, email="new@example.org")
    new = Version.objects.last()

    assert (new.hold, new.entry.current) == ("published", None)
    assert send(CORRECTED, to=first.entry.private_path).hold == "published"

    accept_version(new, organiser, as_check_log=True)
    entry = Entry.objects.get(station="S51BBB")
    assert entry.current.check_log
    assert entry.private_path in Mail.objects.filter(to="new@example.org").last().body


def test_handing_an_entry_over_shuts_the_old_link(contest, organiser, client):
    first = send(edi(), email="impostor@example.org")
    old_path = first.entry.private_path
    accept_version(send(CORRECTED, email="owner@example.org"), organiser)
    entry = Entry.objects.get()

    assert client.get(old_path).status_code == 404
    assert entry.token not in client.get(first.upload.get_absolute_url()).text
    assert [mail.to for mail in Mail.objects.filter(body__contains=entry.token)] == ["owner@example.org"]
    assert "replaced" in Mail.objects.filter(to="impostor@example.org").last().subject


def test_a_refusal_is_mailed_and_final(contest, organiser):
    first, held = send(edi()), send(CORRECTED)
    refuse_version(held, organiser, note="Not yours.")

    assert "Not yours." in Mail.objects.last().body
    with pytest.raises(RefusedError):
        accept_version(held, organiser)
    assert standing() == first


def test_a_lost_link_goes_to_the_entrys_address_once(contest, client):
    entry = send(edi(), email="owner@example.org").entry
    for call in ("s50aaa/p", "S50AAA", "S59ZZZ"):
        assert entry.token not in client.post("/contests/may/lost-link/", {"call": call}).text

    mail = Mail.objects.get(subject__startswith="Your private link")
    assert mail.to == "owner@example.org"
    assert entry.private_path in mail.body


def test_private_pages_are_not_cached_or_passed_on(contest, client):
    version = send(edi())
    for path in (version.entry.private_path, version.upload.get_absolute_url()):
        headers = client.get(path).headers
        assert "no-store" in headers["Cache-Control"]
        assert headers["Referrer-Policy"] == "strict-origin"


@pytest.mark.django_db(transaction=True)
def test_uploads_and_double_clicks_at_the_same_moment(contest):
    addresses = [drop(edi()) for _ in range(3)]

    def click(address):
        try:
            return confirm(address).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(click, addresses * 2)) == {200}
    versions = Version.objects.order_by("number").values_list("number", "status")
    assert list(versions) == [(1, "accepted"), (2, "held"), (3, "held")]


def shown(client, address):
    """The section, power and antenna that the page has filled in."""
    form = client.get(address).context["review"].ready[0].form
    return [form[name].value() for name in ("section", "power", "antenna")]


def test_a_correction_keeps_the_senders_answers_unless_its_file_has_changed_there(contest, client):
    answers = {"log0__section": "SO-LP", "log0__power": "80", "log0__antenna": "Dish"}
    link = send(edi(), **answers).entry.private_path

    assert shown(client, drop(CORRECTED, to=link)) == ["SO-LP", 80, "Dish"]
    assert shown(client, drop(edi(PSect="MO", SPowe="500"), to=link)) == ["MO", 500, "Dish"]
    assert shown(client, drop(CORRECTED)) == ["SO", 100, "Yagi"]  # Without the link.
    send(edi(), to=link, log0__section=":check")
    assert shown(client, drop(CORRECTED, to=link))[0] == ":check"


def test_a_file_without_its_station_is_filled_in_from_the_link(contest, client):
    address = drop(edi(PCall="", PWWLo=""), to=send(edi()).entry.private_path)
    form = client.get(address).context["review"].incomplete[0].missing
    assert [field.value() for field in form] == ["S50AAA", "JN75AA"]


def test_a_withdrawn_log_leaves_the_contest_and_its_call_is_free_again(contest, client):
    typo = send(edi("S50AAB"), email="typo@example.org")
    link = typo.entry.private_path
    send(edi(), to=link)
    assert client.get(f"{link}withdraw/").status_code == 405

    assert "has been withdrawn" in client.post(f"{link}withdraw/", follow=True).text

    assert (client.get(link).status_code, Mail.objects.last().to) == (404, "typo@example.org")
    assert "S50AAB" not in client.get("/contests/may/received/").text
    assert bytes(typo.originals().get().data) == edi("S50AAB")
    owner = send(edi("S50AAB", ["OE3CCC"]), email="owner@example.org")
    assert (owner.status, owner.entry.email) == ("accepted", "owner@example.org")
    assert owner.entry.token not in client.get(typo.upload.get_absolute_url()).text
    assert "Version 1" not in client.get(owner.entry.private_path).text
    assert scores(publish_now(contest).run) == {"S50AAA": 112, "S50AAB": 223}


def test_after_the_deadline_a_log_cannot_be_withdrawn(contest, client, pass_deadline):
    first = send(edi())
    pass_deadline()
    assert "no longer be withdrawn" in client.post(f"{first.entry.private_path}withdraw/", follow=True).text
    assert standing() == first


def test_where_rovers_are_allowed_a_corrected_locator_is_not_a_second_place(organiser):
    contest = make_contest(organiser, rulebook_text=f"{SUBREGIONAL}[checking]\nrover_km = 5\n")
    link = send(edi(PWWLo="JN74AA")).entry.private_path

    assert send(edi(), to=link).number == 2
    assert send(edi(worked=["OE3CCC"], PWWLo="JN74AA"), to=link).number == 1
    assert scores(publish_now(contest).run) == {"S50AAA": 112 + 334}
