"""The remembered browser, the mailed link, and what each kind of sender may do."""

import io
import zipfile
from datetime import timedelta

import pytest
from django.db import transaction
from django.test import Client
from django.utils import timezone

from contests.entering.senders.known import set_known_address
from contests.entering.senders.proving import forget_expired_keys
from contests.models import Device, Entry, PublicationKind, Sender, StationLink, Upload, Version
from tests.contests.entering.people import MY_STATION, Person, links_to
from tests.contests.helpers import confirm, drop, edi, import_logs, make_contest, publish_now
from tests.contests.publishing import body

OWNER = "owner@example.org"
CORRECTED = edi(worked=("S51BBB", "OE3CCC"))

ACTIONS = ("receipt", "listed", "replace", "download", "erase")
SENDERS = {
    "the browser that sent it": "receipt listed replace download erase",
    "a browser that has proved its address": "receipt listed replace download erase",
    "a browser with its private link": "replace",
    "the known sender of its call": "replace",
    "a browser that has only typed its address": "",
    "a browser that has proved another address": "",
    "the browser that sent it, once forgotten": "",
    "a new browser": "",
}


def test_each_sender_can_do_what_the_table_says_and_nothing_else(contest, organiser):
    own, typed = Person(OWNER), Person(OWNER)
    version = own.send(edi(RName="Secret Name"))
    link = version.entry.private_path
    typed.send(edi("S51BBB"))
    set_known_address("S50AAA", "known@example.org", organiser)
    forgotten = Person(OWNER).prove()
    cookie = forgotten.cookies["sender"].value
    forgotten.post(f"{MY_STATION}forget/")
    forgotten.cookies["sender"] = cookie
    people = [own, Person(OWNER).prove(), Person("link@example.org"), Person("known@example.org").prove()]
    people += [typed, Person("other@example.org").prove(), forgotten, Person(OWNER)]

    def downloads(person):
        answer = person.get(f"{MY_STATION}data/")
        if answer.status_code != 200:
            return False
        with zipfile.ZipFile(io.BytesIO(body(answer))) as archive:
            return any(b"Secret Name" in archive.read(name) for name in archive.namelist())

    def erases(person):
        person.post(f"{MY_STATION}erase/")
        return Version.objects.get(pk=version.pk).email == ""

    def replaces(person):
        to = link if person.email == "link@example.org" else "/upload/"
        return person.send(CORRECTED, to=to).status == "accepted"

    can = {
        "receipt": lambda person: link in person.get(version.upload.get_absolute_url()).text,
        "listed": lambda person: link in person.station(),
        "replace": replaces,
        "download": downloads,
        "erase": erases,
    }

    def tried(person, action):
        cookies = {name: morsel.value for name, morsel in person.cookies.items()}
        with transaction.atomic():
            done = can[action](person)
            transaction.set_rollback(True)
        person.cookies.clear()
        person.cookies.load(cookies)
        return done

    found = [" ".join(action for action in ACTIONS if tried(person, action)) for person in people]
    assert dict(zip(SENDERS, found, strict=True)) == SENDERS


def test_a_correction_can_be_dropped_on_the_home_page(contest):
    person = Person(OWNER)
    link = person.send(edi()).entry.private_path
    page = person.review(CORRECTED, to="/upload/")
    assert "will replace the log that you sent before" in page.text

    assert link in person.press_send(page).text
    assert Entry.objects.get().current.qsos == 2


def test_one_link_opens_every_contest_on_any_device(contest, organiser):
    april = make_contest(organiser, "april")
    import_logs(april, {"a.edi": edi(worked=("S51BBB", "OK1DDD"), RHBBS="Owner@Example.org")})
    import_logs(april, {"d.edi": edi("OK1DDD", ["OE3CCC"])})
    publish_now(april)
    publish_now(april, PublicationKind.FINAL)
    Person(OWNER).send(edi())
    make_contest(organiser, "june")

    page = Person(OWNER).prove().get(MY_STATION)

    rounds = {one.contest.slug: one for one in page.context["rounds"]}
    result = rounds["april"].lines[0].result
    assert (result.claimed_score, result.score) == (446, 112)
    assert {certificate.station for certificate in rounds["april"].certificates} == {"S50AAA"}
    assert (rounds["may"].lines[0].result, [one.slug for one in page.context["due"]]) == (None, ["june"])
    assert "OK1DDD" not in page.text


def test_a_mail_scanner_changes_nothing_and_uses_nothing_up(contest):
    person, scanner = Person(OWNER), Client()
    person.send(edi())
    (link,) = links_to(OWNER)
    for answer in (scanner.head(link), scanner.get(link, follow=True), scanner.get(MY_STATION)):
        assert "S50AAA" not in answer.text
    assert not Sender.objects.exclude(email="").exists()

    assert "S50AAA" in Person(OWNER).prove().station()


def test_a_link_ends_and_is_stored_only_as_a_digest(contest):
    person = Person(OWNER)
    person.send(edi())
    (link,) = links_to(OWNER)
    assert StationLink.objects.get().digest not in link
    StationLink.objects.update(expires_at=timezone.now())

    assert person.post(link).status_code == 404
    forget_expired_keys()
    assert not StationLink.objects.exists()


def test_another_site_cannot_act_with_the_cookie(contest):
    person = Person(OWNER)
    version = person.send(edi())
    Person("attacker@example.org").post(MY_STATION, {"email": "attacker@example.org"})
    victim = Client(enforce_csrf_checks=True)
    victim.cookies = person.cookies
    planted = drop(CORRECTED)
    paths = [
        MY_STATION,
        f"{MY_STATION}forget/",
        f"{MY_STATION}erase/",
        *links_to("attacker@example.org"),
        planted,
    ]
    paths += [f"{MY_STATION}logs/{version.pk}/{verb}/" for verb in ("use", "withdraw")]
    paths += [f"{version.entry.private_path}{rest}" for rest in ("withdraw/", "join/1/")]

    assert {victim.post(path, {"email": OWNER}).status_code for path in paths} == {403}
    cookie = person.cookies["sender"]
    assert (cookie["httponly"], cookie["samesite"], cookie["path"]) == (True, "Lax", "/entry/")


def test_an_upload_that_a_stranger_made_tells_them_nothing_of_who_sent_it(contest):
    person, attacker = Person(OWNER), Client()
    token = person.send(edi(), log0__antenna="Secret dish").entry.token
    planted = drop(edi(SAnte="", RHBBS=""))
    page = person.get(planted)
    assert "Secret dish" in page.text
    seen = attacker.get(planted).text
    person.press_send(page)
    seen += attacker.get(planted).text + confirm(planted, by=attacker).text

    for secret in (token, OWNER, "Secret dish"):
        assert secret not in seen


def test_a_planted_cookie_does_not_outlive_the_proof(contest):
    attacker, victim = Person("attacker@example.org"), Person(OWNER)
    Person(OWNER).send(edi())
    attacker.send(edi("S51BBB"))
    victim.cookies["sender"] = attacker.cookies["sender"].value
    victim.prove()

    assert "S50AAA" not in attacker.station()


def test_a_shared_computer_keeps_nothing_but_the_receipt_for_a_while(contest):
    person = Person(OWNER)
    version = person.send(edi(), shared="on")
    receipt, token = version.upload.get_absolute_url(), version.entry.token
    assert token in person.get(receipt).text
    assert (person.cookies["sender"]["max-age"], Device.objects.count()) == ("", 0)
    assert token not in person.station()
    assert person.review(CORRECTED).context["review"].ready[0].fate.hold == "no_link"

    Upload.objects.update(confirmed_at=timezone.now() - timedelta(minutes=11))
    assert token not in person.get(receipt).text


def test_on_a_shared_computer_my_log_does_not_go_to_whom_it_remembers(contest):
    computer = Person(OWNER).prove()
    token = computer.send(edi("S51BBB"), email="guest@example.org", shared="on").entry.token

    assert token not in Person(OWNER).prove().station()


def test_proving_on_a_club_computer_takes_only_ones_own_logs(contest):
    computer = Person(OWNER)
    theirs = computer.send(edi("S51BBB"), email="other@example.org").entry.token
    mine = computer.send(edi()).entry.token
    computer.prove(shared="on")

    page = Person(OWNER).prove().station()
    assert (mine in page, theirs in page) == (True, False)
    assert Device.objects.get(shared=True).expires_at < timezone.now() + timedelta(hours=1)


def test_a_lost_phone_can_be_forgotten_with_the_links_in_its_mail(contest):
    phone = Person(OWNER)
    phone.send(edi())
    phone.prove()
    Person(OWNER).prove().post(f"{MY_STATION}forget/", {"everywhere": ""})

    assert "S50AAA" not in phone.station()
    assert phone.post(links_to(OWNER)[-1]).status_code == 404


def test_a_held_log_is_its_senders_to_use_or_withdraw(contest):
    Person(OWNER).send(edi())
    program, stranger = Person(OWNER), Person("stranger@example.org")
    held, theirs = program.send(CORRECTED), stranger.send(CORRECTED)
    phone = Person(OWNER).prove()
    for person, version in ((program, held), (stranger, theirs)):
        person.post(f"{MY_STATION}logs/{version.pk}/use/")
    assert phone.post(f"{MY_STATION}logs/{theirs.pk}/withdraw/").status_code == 404
    assert Entry.objects.get().current.number == 1

    phone.post(f"{MY_STATION}logs/{held.pk}/use/")
    stranger.post(f"{MY_STATION}logs/{theirs.pk}/withdraw/")
    assert Entry.objects.get().current == held
    assert Version.objects.get(pk=theirs.pk).status == "withdrawn"


@pytest.mark.parametrize("path", ["/", "/contests/may/", "/contests/may/results/1/"])
def test_public_pages_are_the_same_for_a_sender(contest, client, path):
    person = Person(OWNER)
    person.send(edi())
    publish_now(contest)
    theirs, anybodys = person.get(path, follow=True), client.get(path, follow=True)

    assert (theirs.status_code, theirs.content, theirs.cookies) == (200, anybodys.content, {})
    assert theirs.get("Cache-Control") == anybodys.get("Cache-Control")
