import copy
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from contests.entering.uploads.actions import MAX_FILES, forget_abandoned_uploads
from contests.models import Entry, Mail, Upload, UploadedFile, Version
from tests.contests.helpers import SUBREGIONAL, confirm, drop, edi, make_contest, send, zip_of

CLUBS_AND_MULTIBAND = """
title = "Cup"
bands = { "145 MHz" = 1, "435 MHz" = 2 }
sections.A = { title = "Two metres", bands = ["145 MHz"], club_calls = false }
sections.B = { title = "Seventy", bands = ["435 MHz"] }
sections.D = { title = "All bands", combine = "sum" }
"""


def test_files_are_stored_before_anything_is_asked(contest, client):
    data = edi(worked=("S51BBB", "OE3CCC"))
    page = client.get(drop(data))

    assert bytes(UploadedFile.objects.get().data) == data
    assert not Entry.objects.exists()
    assert page.context["review"].ready[0].claim.score == 112 + 223
    assert 'value="private@example.org"' in page.text


def test_the_receipt_and_its_mail_give_the_private_link(contest):
    page = confirm(drop(edi()))

    entry, mail = Entry.objects.get(), Mail.objects.get()
    assert (entry.station, entry.band, entry.current.number) == ("S50AAA", "145 MHz", 1)
    assert entry.private_path in page.text
    assert entry.private_path in mail.body
    assert (mail.to, mail.subject) == ("sender@example.org", "Receipt for S50AAA: May")


def test_confirming_twice_makes_one_version(contest):
    address = drop(edi())
    browser = Client()
    browser.get(address)
    twin = copy.deepcopy(browser.cookies)  # The second click leaves before the first is answered.
    confirm(address, by=browser)
    browser.cookies = twin
    second = confirm(address, by=browser)

    assert (Version.objects.count(), Mail.objects.count()) == (1, 1)
    assert Entry.objects.get().private_path in second.text


def test_a_zip_of_two_bands_makes_two_entries_and_one_mail(contest):
    files = {"a/log.edi": edi(), "b/log.edi": edi(PBand="70cm")}
    confirm(drop(zip_of(files)), logs=2)

    stored = {version.entry.band: bytes(version.originals().get().data) for version in Version.objects.all()}
    assert stored == {"145 MHz": files["a/log.edi"], "435 MHz": files["b/log.edi"]}
    assert Mail.objects.count() == 1


def test_a_rovers_qsos_from_two_locators_are_one_log_and_other_qsos_are_two(organiser):
    make_contest(organiser, rulebook_text=f"{SUBREGIONAL}[checking]\nrover_km = 5\n")

    assert "Send only one of them" in confirm(drop(edi(), edi(PWWLo="JN74AA")), logs=2).text
    confirm(drop(edi(), edi(worked=["OE3CCC"], PWWLo="JN74AA")), logs=2)
    assert sorted(Version.objects.values_list("entry__location", flat=True)) == ["JN74AA", "JN75AA"]


def test_of_two_logs_for_one_band_one_must_be_left_out(contest):
    address = drop(edi(), edi(worked=("OE3CCC",)))
    assert "Send only one of them" in confirm(address, logs=2).text

    confirm(address, logs=2, log0__leave_out="on", log0__section="")
    assert Version.objects.get().claimed_score == 223


@pytest.mark.parametrize("to", ["/contests/may/upload/", "/upload/"])
@pytest.mark.parametrize(
    ("data", "words"),
    [(b"", "empty"), (b"\x89PNG\r\n\x1a\n" + bytes(99), "picture"), (edi(day="230902"), "another weekend")],
    ids=["empty", "picture", "weekend"],
)
def test_an_unusable_file_is_explained(contest, client, to, data, words):
    address = drop(data, to=to)

    assert words in client.get(address).text
    confirm(address)
    assert not Version.objects.exists()


def test_no_file_or_too_many_are_refused(contest, client):
    assert "Choose a log file" in client.post("/contests/may/upload/", follow=True).text
    assert drop(zip_of({f"{n}.edi": edi() for n in range(MAX_FILES + 1)})) == "/contests/may/"
    assert not Upload.objects.exists()


def test_the_home_page_finds_the_contest_or_asks(contest, organiser, client):
    assert send(edi(), to="/upload/").entry.contest == contest

    other = make_contest(organiser, "cup")
    address = drop(edi("S51BBB"), to="/upload/")
    assert "Which contest" in client.get(address).text
    client.post(address, {"contest": "cup"})
    confirm(address)
    assert other.entries.get().station == "S51BBB"


def test_a_missing_call_and_locator_are_asked_for(contest, client):
    address = drop(edi(PCall="", PWWLo=""))
    page = client.post(address, {"complete": "0", "log0-call": "s50aaa/p", "log0-locator": "nowhere"})
    assert "not a valid locator" in page.text

    client.post(address, {"complete": "0", "log0-call": "s50aaa/p", "log0-locator": "jn75aa"})
    confirm(address)
    version = Version.objects.get()
    assert (version.entry.station, version.log.call, version.claimed_score) == ("S50AAA", "S50AAA/P", 112)


def test_a_call_that_was_assumed_is_confirmed(contest, client):
    fields = {"CALL": "S51BBB", "QSO_DATE": "20240504", "TIME_ON": "1500", "BAND": "2m", "OPERATOR": "S50AAA"}
    fields |= {"GRIDSQUARE": "JN76AA", "MY_GRIDSQUARE": "JN75AA"}
    adif = "".join(f"<{key}:{len(value)}>{value}" for key, value in fields.items())
    address = drop(f"<EOH>{adif}<EOR>".encode())
    assert 'name="log0-call" value="S50AAA"' in client.get(address).text

    client.post(address, {"complete": "0", "log0-call": "S59A"})
    confirm(address)
    assert Entry.objects.get().station == "S59A"


def test_the_home_page_finds_the_contest_of_a_log_that_is_a_day_out(contest):
    version = send(edi(day="240503"), to="/upload/")

    assert (version.entry.contest, version.claimed_score) == (contest, 0)


def test_only_what_is_unclear_is_asked(contest, client):
    def asked(data):
        return [field.name for field in client.get(drop(data)).context["review"].ready[0].form.asked()]

    assert asked(edi()) == ["power_permit"]
    assert asked(edi(PSect="Gold", SAnte="")) == ["section", "antenna", "power_permit"]


def test_answers_stand_in_for_the_file_without_publishing_personal_data(contest):
    data = edi(PSect="Gold", SPowe="", RHBBS="")
    assert "give your power" in confirm(drop(data), log0__section="SO-LP", log0__power="").text

    version = send(data, log0__section="SO-LP", log0__power="50", log0__antenna="Dish me@example.org")
    assert (version.sections, version.log.power, version.log.antenna) == (["SO-LP"], 50, "Dish")
    assert not {"unclear_section", "no_power", "no_email"} & {finding["code"] for finding in version.findings}


@pytest.mark.parametrize("answers", [{"declaration": ""}, {"email": "nobody"}, {"log0__section": "6H"}])
def test_nothing_is_entered_without_good_answers(contest, answers):
    page = confirm(drop(edi(PBand="23cm")), **answers)

    assert "Nothing has been sent yet" in page.text
    assert not Version.objects.exists()


def test_the_rulebook_decides_the_questions_and_sections(organiser):
    make_contest(organiser, rulebook_text=CLUBS_AND_MULTIBAND)
    assert (
        "A club call cannot enter section A" in confirm(drop(edi()), log0__section="A", club_call="on").text
    )

    version = send(edi(), log0__section="A", log0__also=["D"])
    assert version.sections == ["A", "D"]
    assert {name for name, value in version.declared.items() if value is False} == {"club_call"}


def test_a_rover_has_an_entry_for_each_place(organiser):
    make_contest(organiser, rulebook_text=SUBREGIONAL + "checking.rover_km = 5")
    first, moved = send(edi()), send(edi(worked=["OE3CCC"], PWWLo="JN75AF"))
    next_door = send(edi(PWWLo="JN75AB"))  # 4.6 km from the first.

    assert first.entry != moved.entry
    assert (moved.status, next_door.status, next_door.entry) == ("accepted", "held", first.entry)


def test_markup_and_odd_bytes_stay_text(contest, client):
    version = send(edi(PSect="<b>\0", PClub="a\0b"), log0__antenna="<script>")
    review = client.get(drop(edi("OE3CCC", PSect="<b>x"), to=version.entry.private_path))

    assert "&lt;b&gt;x" in review.text
    assert "<b>x" not in review.text


def test_abandoned_uploads_are_forgotten(contest):
    send(edi())
    drop(edi("S51BBB"))
    Upload.objects.update(received_at=timezone.now() - timedelta(days=31))
    forget_abandoned_uploads()

    assert Upload.objects.get().confirmed_at


def test_a_band_that_the_weekends_contest_lacks_is_not_blamed_on_the_date(organiser, client):
    make_contest(organiser, rulebook_text='extends = "iaru-r1-145"')
    page = client.get(drop(edi(PBand="432"), to="/upload/")).text
    assert "May took place on these dates, but only on these bands: 145 MHz" in page


def test_a_finding_names_its_qso(contest, client):
    page = client.get(drop(edi(worked=("S51BBB", "OE3CCC")).replace(b"JN77AA", b"JN77"))).text
    assert "(15:00 OE3CCC)" in page


def test_the_receipt_says_that_the_power_is_over_the_sections_limit(contest):
    page = confirm(drop(edi()), log0__section="SO-LP", log0__power="500")
    assert "allows 100 W" in page.text
    assert "allows 100 W" in Mail.objects.get().body
