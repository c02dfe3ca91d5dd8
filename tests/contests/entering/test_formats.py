"""Each format goes through the site to the same receipt, and is asked for what it lacks."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from openpyxl import load_workbook

from contests.models import Entry, Version
from tests.contests.helpers import confirm, drop, edi, make_contest, publish_now, scores, send, zip_of
from tests.scoring.readers.samples import workbook

pytestmark = pytest.mark.django_db

# From JN75AA or IO91AA, each degree northwards is 111.2 km.
CABRILLO = b"""START-OF-LOG: 3.0
CALLSIGN: S50AAA
QSO: 144 PH 2024-05-04 1500 S50AAA 59 001 JN75AA S51BBB 59 001 JN76AA
QSO: 432 PH 2024-05-04 1510 S50AAA 59 001 JN75AA OE3CCC 59 001 JN77AA
QSO:  70 PH 2024-05-04 1520 S50AAA 59 001 JN75AA OK1DDD 59 001 JN78AA
END-OF-LOG:
"""
TWO_BANDS = 'title = "Two"\nbands = ["145 MHz", "435 MHz"]\nsections.SO = { title = "Single" }\n'


def adif(*qsos, **common):
    common = {"qso_date": "20240504", "time_on": "1500", "mode": "SSB", "band": "2m"} | common
    return "".join(
        "".join(f"<{name}:{len(value)}>{value}" for name, value in (common | qso).items()) + "<EOR>\n"
        for qso in qsos
    ).encode()


def drop_named(files):
    named = [SimpleUploadedFile(name, data) for name, data in files.items()]
    return Client().post("/contests/may/upload/", {"files": named}).url


def claimed():
    return {entry.band: entry.current.claimed_score for entry in Entry.objects.exclude(current=None)}


def codes(version):
    return [finding["code"] for finding in version.findings]


@pytest.fixture
def contest_under(organiser):
    return lambda name, more="": make_contest(organiser, rulebook_text=f'extends = "{name}"\n{more}')


@pytest.fixture
def two_bands(organiser):
    return make_contest(organiser, rulebook_text=TWO_BANDS)


@pytest.mark.parametrize("data", [CABRILLO, zip_of({"logs/a.cbr": CABRILLO})])
def test_a_band_that_the_contest_lacks_is_left_out_without_alarm(two_bands, client, data):
    address = drop(data)
    page = client.get(address).text

    assert "no 70 MHz band, so 1 QSO is left out" in page
    assert "Cannot be used" not in page
    assert "we have your logs" in confirm(address, 2).text
    assert claimed() == {"145 MHz": 112, "435 MHz": 223}


def test_an_adif_file_is_asked_once_for_its_call_and_locator(two_bands, client):
    copied = {"rst_rcvd": "59", "srx": "1", "operator": "S59OP"}
    address = drop(
        adif(
            {"call": "S51BBB", "gridsquare": "JN76AA"},
            {"call": "OE3CCC", "gridsquare": "JN77AA", "band": "70cm"},
            {"call": "OK1DDD", "gridsquare": "JN78AA", "band": "4m"},
            **copied,
        )
    )
    assert client.get(address).text.count('name="complete"') == 1

    client.post(address, {"complete": "0", "log0-call": "s50aaa", "log0-locator": "jn75aa"})
    confirm(address, 2)
    assert claimed() == {"145 MHz": 112, "435 MHz": 223}
    assert {entry.station for entry in Entry.objects.all()} == {"S50AAA"}


def test_one_link_replaces_all_the_bands_that_were_sent_together(two_bands):
    confirm(drop(CABRILLO), 2)
    link = Entry.objects.get(band="435 MHz").private_path
    confirm(drop(CABRILLO.replace(b"JN76AA", b"JN78AA"), to=link), 2)

    assert claimed() == {"145 MHz": 334, "435 MHz": 223}
    assert not Version.objects.filter(status="held").exists()


def test_a_link_for_a_spare_band_does_not_open_somebody_elses(two_bands):
    owner = send(edi())
    confirm(drop(CABRILLO), 2, email="stranger@example.org")
    link = Entry.objects.get(band="435 MHz").private_path
    page = confirm(drop(CABRILLO, to=link), 2, email="stranger@example.org")

    assert Entry.objects.get(band="145 MHz").current == owner
    assert owner.entry.token not in page.text


def test_a_link_does_not_open_another_station_of_the_same_upload(contest):
    confirm(drop(edi(), edi("OE3CCC")), 2)

    assert send(edi("OE3CCC"), to=Entry.objects.get(station="S50AAA").private_path).hold == "no_link"


def test_an_rsgb_log_with_its_cover_is_asked_for_the_postcode(contest_under):
    contest_under("rsgb-general", '[exchange]\nextra = "postcode"\n')
    cover = b"Contest Title : May\nBand in MHz : 144\nCallsign Used : G0AAA\nQTH Locator Sent : IO91AA\n"
    line = f"240504 1500 144  J3E {'G0BBB':15} 59  001  59  007  {'':17}IO92AA   WR\n"
    address = drop_named({"G0AAA.LOG": line.encode(), "G0AAA.COV": cover})
    answers = {"log0__section": "OPEN", "licence_class": "full"}

    assert "please give yours" in confirm(address, **answers).text
    assert "not a valid UK postcode" in confirm(address, log0__exchange="QQ", **answers).text
    confirm(address, log0__exchange="sn14 6xy", **answers)
    version = Version.objects.get()
    assert (version.header["exchange"], version.claimed_score) == ("SN", 112)
    assert version.file_names == ["G0AAA.LOG", "G0AAA.COV"]


def test_a_channel_list_feeds_the_relay_rule(contest_under, client):
    contest_under("zrs-marathon")
    log = edi(worked=()).replace(b";0]", b";3]") + b"".join(
        b"240504;150%d;S5%dBBB;6;59;00%d;59;001;;JN76AA;;;;;\r\n" % (n, n, n) for n in (1, 2, 3)
    )

    def counting(channels):
        page = client.get(drop_named({"s50aaa.edi": log, "s50aaa.txt": channels}))
        return page.context["review"].ready[0].claim.qsos

    assert counting(b"1 V42\n2 V42\n3 V44\n") == 3
    assert counting(b"1 V42\n2 V42\n3 V42\n") == 2


@pytest.mark.parametrize(
    ("name", "data", "advice"),
    [
        ("a.minos", b"<!-- Minos --><stream:stream>", "Minos. In that program, export"),
        ("a.gjv", b"G0GJV\0\1\2", "program G0GJV"),
        ("a.pdf", b"%PDF-1.7", "This is a PDF"),
    ],
)
def test_a_file_that_is_no_log_is_told_what_to_do(contest, client, name, data, advice):
    page = client.get(drop_named({name: data})).text

    assert advice in page
    assert "/contests/may/type/" in page


@pytest.mark.parametrize("mode", ["FT8", ""])
def test_the_mgm_contest_needs_neither_serials_nor_six_characters(contest_under, client, mode):
    contest_under("iaru-r1-mgm")
    own = {"station_callsign": "S50AAA", "my_gridsquare": "JN75", "band": "6m", "mode": mode}
    address = drop(adif({"call": "S51BBB", "gridsquare": "JN76", "rst_rcvd": "-10"}, **own))

    assert "nothing wrong" in client.get(address).text
    confirm(address)
    assert codes(Version.objects.get()) == []


def test_elsewhere_both_are_needed_even_in_mgm(contest_under):
    contest_under("iaru-r1-50")
    own = {"station_callsign": "S50AAA", "my_gridsquare": "JN75", "band": "6m", "mode": "FT8"}
    data = adif({"call": "S51BBB", "gridsquare": "JN76", "rst_rcvd": "-10"}, **own)
    version = send(data, log0__locator="JN75AA")

    assert version.header["locator"] == "JN75AA"
    assert {"incomplete_qso", "short_locator"} <= set(codes(version))
    assert "short_own_locator" not in codes(version)


def test_the_atv_contest_from_template_to_results(contest_under, client):
    contest = contest_under("iaru-r1-atv")
    headings = ["Date", "Time", "Call", "Report sent", "Report received", "Code", "Locator"]

    def sheet(call, locator, code, *rows):
        top = [["Call sign", call], ["Locator", locator], ["Band", "70 cm"], ["Code", code], headings]
        return [*top, *(["2024-05-04", *row] for row in rows)]

    book = load_workbook(io.BytesIO(client.get("/contests/may/template.xlsx").content))
    book["Cover"]["B4"], book["Cover"]["B5"] = "S50AAA", "JN75AA"
    for number, row in enumerate(
        [
            ["15:00", "S51BBB/P", "P5", "001", "P5", "001", "2741", "JN76AA"],
            ["18:00", "S51BBB/P", "P5", "002", "P5", "001", "8305", "JN77AA"],
            ["19:00", "S52RX", "P0", "003", "P4", "001", "", "JN76AA"],
        ]
    ):
        for column, value in enumerate(["2024-05-04", *row], 1):
            book["435 MHz"].cell(9 + number, column, value)
    book.save(fixed := io.BytesIO())
    rover = {
        "Hill": sheet("S51BBB/P", "JN76AA", 2741, ["15:00", "S50AAA", "P5 001", "P5 001", 1963, "JN75AA"]),
        "Peak": sheet("S51BBB/P", "JN77AA", 8305, ["18:00", "S50AAA", "P5 001", "P5 002", 1963, "JN75AA"]),
    }
    viewer = sheet("S52RX", "JN76AA", "", ["19:00", "S50AAA", "P4 001", "P0 003", "1963", "JN75AA"])

    address = drop(fixed.getvalue())
    assert "four digits" in confirm(address, log0__section="OPEN", log0__exchange="1234").text
    confirm(address, log0__section="OPEN", log0__exchange="1963")
    confirm(drop(workbook(rover, "xls")), 2, log0__section="OPEN", log1__section="OPEN")
    send("\n".join(map(";".join, viewer)).encode(), log0__section="RX")

    assert [codes(version) for version in Version.objects.all()] == [[]] * 4
    # Two points a kilometre, and half of that where only one side saw the code.
    both_places = 2 * 112 + 2 * 223
    assert scores(publish_now(contest).run) == {
        "S50AAA": both_places + 112,
        "S51BBB/P": both_places,
        "S52RX": 112,
    }


def test_only_an_atv_contest_has_a_template(contest, client):
    assert client.get("/contests/may/template.xlsx").status_code == 404
