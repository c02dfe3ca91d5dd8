"""What the page before sending fills in, asks once, and warns of."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from contests.models import Entry, Version
from tests.contests.entering.people import Person
from tests.contests.helpers import SUBREGIONAL, edi, make_contest

BARE = {"PSect": "", "SPowe": "", "SAnte": "", "RHBBS": ""}


@pytest.fixture
def person(db):
    return Person("owner@example.org")


def asked(page):
    return [[box.name for box, _said in card.asked] for card in page.context["review"].ready]


def test_a_regulars_log_takes_one_drop_and_one_press(contest, organiser, person):
    answers = {"section": "SO-LP", "power": "80", "antenna": "Dish", "club": "S59X", "shared_with": ""}
    person.send(edi(**BARE), **{f"log0__{name}": value for name, value in answers.items()})
    make_contest(organiser, "june")
    bare = edi(PWWLo="", **BARE)

    assert "we have your log" in person.press_send(person.review(bare, to="/contests/june/upload/")).text

    version = Version.objects.last()
    log = version.log
    assert (version.entry.contest.slug, version.sections, version.email) == ("june", ["SO-LP"], person.email)
    assert (log.locator, log.power, log.antenna, log.club) == ("JN75AA", 80, "Dish", "S59X")
    stranger = Person("x@example.org").review(bare, to="/contests/june/upload/").text
    assert not any(word in stranger for word in ("Dish", "S59X", person.email))


def test_what_is_filled_in_can_be_changed_and_the_file_outranks_it(contest, organiser, person):
    person.send(edi(PClub="S59X"), log0__section=":check")
    make_contest(organiser, "june")
    page = person.review(edi(PWWLo="", SPowe="500"), to="/contests/june/upload/")
    person.press_send(page, log0__locator="jn74aa", log0__club="")

    version = Version.objects.last()
    assert (version.log.locator, version.log.power, version.log.club) == ("JN74AA", 500, "")
    assert (version.sections, version.claimed_score) == (["SO"], 223)


def test_another_band_does_not_get_this_ones_power_and_antenna(contest, person):
    person.send(edi(PClub="S59X"))
    log = person.review(edi(PBand="432", **BARE)).context["review"].ready[0].submission.log

    assert (log.power, log.antenna, log.club) == (None, "", "S59X")


def test_a_question_for_all_bands_is_asked_once_and_a_band_can_still_differ(organiser, person):
    make_contest(organiser, rulebook_text=f"{SUBREGIONAL}clubs.table = true")
    page = person.review(*(edi(PBand=band, PSect="Gold", PWWLo="JN75") for band in ("144", "432", "1296")))
    assert asked(page)[:2] == [["section", "club", "locator", "power_permit"], []]

    answers = {"log0__section": "MO", "log0__club": "S59X", "log0__locator": "JN75AB", "log2__section": "SO"}
    person.press_send(page, declaration="on", log1__club="S59Y", **answers)

    sent = [(one.sections, one.log.club, one.log.locator) for one in Version.objects.all()]
    assert sent == [(["MO"], "S59X", "JN75AB"), (["MO"], "S59Y", "JN75AB"), (["SO"], "S59X", "JN75AB")]


def test_a_missing_locator_is_asked_once_for_several_files(contest, person):
    page = person.review(edi(PWWLo=""), edi(PWWLo="", PBand="432"), edi("S51BBB", PWWLo=""))
    assert [len(cards) for cards in page.context["review"].questions] == [2, 1]


def test_a_warning_that_the_answers_bring_is_shown_beside_its_box_before_sending(contest, person):
    page = person.press_send(person.review(edi(SPowe="500")), declaration="on", log0__section="SO-LP")
    assert not Entry.objects.exists()
    (said,) = [said for box, said in page.context["review"].ready[0].asked if box.name == "power"]
    assert "allows 100 W" in said[0]

    assert "we have your log" in person.press_send(page).text


def test_all_that_the_private_page_warns_of_was_said_before(contest, person):
    data = edi(worked=("S51BBB", "S51BBB", "OE3CCC"), SPowe="", SAnte="").replace(b"JN77AA", b"")
    page = person.review(data)
    person.press_send(page, declaration="on")

    findings = Version.objects.get().findings
    assert len(findings) >= 4
    said = [message for box in page.context["review"].ready[0].beside.values() for message in box]
    said += [finding["message"] for finding in page.context["review"].ready[0].advice]
    assert {finding["message"] for finding in findings} <= set(said)
    assert page.text.count("0 points") == 2


def test_the_sender_sees_what_will_be_public_and_can_take_it_out(contest, person):
    page = person.review(edi(PExch="Hill farm", SAntH="10 m on my barn", SAnte="Yagi Private Name"))
    public = page.text.partition("What will be public")[2].partition("</details>")[0]
    assert all(word in public.lower() for word in ("hill farm", "barn", "yagi"))
    assert "Private" not in public

    person.press_send(page, declaration="on", log0__exchange_text="", log0__antenna_height="10 m")
    log = Version.objects.get().log
    assert (log.exchange, log.antenna_height) == ("", "10 m")


def test_a_postcode_name_and_street_in_other_fields_are_neither_shown_nor_stored(organiser, person):
    make_contest(organiser, rulebook_text=f'{SUBREGIONAL}exchange.extra = "postcode"\nhome.countries = ["G"]')
    own = {"RName": "Jan Secret", "RAdr1": "12 Secretlane", "RPoCo": "OX1 7ZZ", "PExch": "OX17ZZ"}
    page = person.review(edi("G0AAA", PClub="Team Secret Jan", SAnte="9 el at 12 Secretlane", **own))
    person.press_send(page, declaration="on")

    header = Version.objects.get().header
    assert header["exchange"] == "OX"
    assert "Secret" not in page.text + str(header)


def test_the_api_names_the_club_and_says_when_a_band_stands_apart(contest, client):
    def post(data, **answers):
        files = {"files": SimpleUploadedFile("log.edi", data), "declaration": "true"}
        return client.post("/api/v1/contests/may/logs/", files | answers).json()["logs"][0]

    link = post(edi(PClub="Old"), club="New")["private_link"]
    assert Version.objects.last().log.club == "New"
    assert post(edi(PBand="432", PClub="Old"), club="none", private_link=link)["apart"] is False
    assert Version.objects.last().log.club == ""
    assert post(edi(PBand="1296"))["apart"] is True


def test_the_power_that_is_typed_decides_a_class(organiser, person):
    rules = f"{SUBREGIONAL}entrants.sections_by_power = true"
    make_contest(organiser, rulebook_text=rules)
    page = person.review(edi(SPowe=""))
    assert "depends on your power" in page.text
    person.press_send(page, declaration="on", log0__power="50")

    assert Version.objects.get().sections == ["SO-LP"]


def test_a_typed_log_needs_no_locator_where_none_is_exchanged(organiser, person):
    rules = 'title = "Plain"\nbands = { "145 MHz" = 1 }\nsections.A = { title = "All" }\n'
    make_contest(organiser, rulebook_text=f'{rules}exchange.locator = false\nscoring.points_by = "qso"')
    typed = {"call": "S50AAA", "band": "145 MHz", "section": "A", "email": person.email}
    page = person.post("/contests/may/type/", typed | {"qsos": "1500 S51BBB SSB 59 001 59 001"}, follow=True)
    person.press_send(page, declaration="on")

    assert (Version.objects.get().log.locator, Version.objects.get().claimed_score) == ("", 1)
