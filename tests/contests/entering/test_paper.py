"""A typed log without JavaScript, and the figures that the script shows."""

import pytest
from django.urls import reverse

from contests.models import Entry, Upload, UploadedFile
from scoring.readers import read_file
from tests.contests.helpers import SUBREGIONAL, confirm, edi, make_contest, send

PAGE = "/contests/may/type/"
STATION = {
    "call": "s50aaa",
    "locator": "jn75aa",
    "band": "145 MHz",
    "section": "SO",
    "power": "0,5",
    "antenna": "Yagi",
    "email": "sender@example.org",
}
QSOS = """1500 s51bbb 59 1 57 17 jn76aa
23:50 OE3CCC cw 599 2 559 4 JN77AA
0010 S51BBB/P 599 3 599 30 JN76AA
"""


def test_typed_lines_become_a_conforming_edi_file(contest, client):
    address = client.post(PAGE, STATION | {"qsos": QSOS}).url
    file = UploadedFile.objects.get()
    lines = bytes(file.data).decode("ascii").split("\r\n")

    assert {"TDate=20240504;20240505", "PCall=S50AAA", "PSect=SO", "SPowe=0.5", "CToSc=335"} <= set(lines)
    assert lines[-5:] == [
        "[QSORecords;3]",
        "240504;1500;S51BBB;1;59;001;57;017;;JN76AA;112;;;;",
        "240504;2350;OE3CCC;2;599;002;559;004;;JN77AA;223;;;;",
        "240505;0010;S51BBB/P;2;599;003;599;030;;JN76AA;0;;;;D",
        "",
    ]
    assert read_file(file.name, bytes(file.data))[0].findings == ()
    assert "we have your log" in confirm(address).text


def test_a_bad_line_is_named_and_nothing_typed_is_lost(contest, client):
    page = client.post(PAGE, STATION | {"qsos": QSOS + "\nS52X 59\n1600 S52X 59 4 59 1 JN76 AA"}).text

    assert "Line 5: Start with the time" in page
    assert "Line 6: There are more values" in page
    assert QSOS in page
    assert not Upload.objects.exists()


@pytest.mark.parametrize(
    ("qsos", "dates"),
    [
        ("1355 S51BBB", ["04"]),
        ("0900 S51BBB", ["05"]),
        ("1500 S51BBB\n1450 S52CCC", ["04", "04"]),
        ("1500 S51BBB\n1200 S52CCC", ["04", "05"]),
        ("2300 S51BBB\n1330 S52CCC\n2024-05-04 1600 S53DDD", ["04", "05", "04"]),
    ],
)
def test_the_day_follows_from_the_times(contest, client, qsos, dates):
    lines = client.post(PAGE + "figures/", STATION | {"qsos": qsos}).json()["lines"]

    assert [line["date"][-2:] for line in lines.values()] == dates


def test_figures_come_before_the_form_is_complete(contest, client):
    station = {name: STATION[name] for name in ("call", "locator", "band")}
    answer = client.post(PAGE + "figures/", station | {"qsos": QSOS + "0020 OE3CCC"}).json()

    assert answer["score"] == 335
    assert [(line["km"], "dupe" in line) for line in answer["lines"].values()] == [
        (112, False),
        (223, False),
        (112, True),
        (0, True),
    ]
    assert client.post(PAGE + "figures/", {"qsos": QSOS}).json()["score"] is None


def test_the_private_link_opens_the_log_for_correcting(contest, client):
    confirm(client.post(PAGE, STATION | {"qsos": QSOS}).url)
    page = Entry.objects.get().private_path + "type/"
    typed = client.get(page).context["form"].initial["qsos"]
    confirm(client.post(page, STATION | {"qsos": typed.replace("JN77AA", "JN78AA")}).url)

    version = Entry.objects.get().current
    assert (version.number, version.qsos, version.claimed_score) == (2, 3, 112 + 334)


def test_a_typed_correction_keeps_the_club_and_what_the_form_does_not_ask(contest, organiser, client):
    make_contest(organiser, "clubs", f"{SUBREGIONAL}[clubs]\ntable = true\n")
    for slug, club in (("may", "Alpha RC"), ("clubs", "Beta RC")):
        first = send(edi(PClub="Alpha RC", SAntH="12;300"), to=f"/contests/{slug}/upload/")
        page = reverse("retype-log", args=[first.entry.token])
        assert ('value="Alpha RC"' in client.get(page).text) == (slug == "clubs")
        confirm(client.post(page, STATION | {"qsos": QSOS, "club": "Beta RC"}).url)
        second = first.entry.versions.get(number=2).log
        assert (second.club, second.antenna_height) == (club, first.log.antenna_height)
