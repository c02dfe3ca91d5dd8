"""Logbooks and damaged files on the site: what is entered, what is published, and what erasure leaves."""

import io
import zipfile
from datetime import timedelta
from functools import cache

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from contests.desk.erasure.actions import erase_personal_data
from contests.entering.mailbox import answering
from contests.models import UploadedFile, Version
from contests.results.downloads.files import FILES
from scoring.readers import read_file
from tests.contests.desk.test_erasure import tables_holding
from tests.contests.entering.mailbox.letters import letter
from tests.contests.helpers import PERIOD, confirm, drop, edi, import_logs, publish_now, scores, send
from tests.scoring.readers import treatments as do
from tests.scoring.readers.samples import as_adx, record

pytestmark = pytest.mark.django_db

PHONE = {"BAND": "2m", "MODE": "SSB", "RST_SENT": "59", "RST_RCVD": "59"}
IN_CONTEST = record(
    **PHONE | {"QSO_DATE": "20240504", "TIME_ON": "1500", "STX": "1", "SRX": "1", "CALL": "S51BBB"},
    **{
        "GRIDSQUARE": "JN76AA",
        "STATION_CALLSIGN": "S50AAA/P",
        "MY_GRIDSQUARE": "JN75AA",
        "MY_NAME": "Secret Name",
    },
    **{"APP_CONTESTROBOT_SECTION": "SO", "TX_PWR": "10", "MY_ANTENNA": "Yagi"},
)


@cache
def logbook(days, each_day):
    """It ends on the morning of the contest and goes on after it, at home, on two bands and with DL9ELSE."""

    def at_home(day, band):
        date = f"{PERIOD.start + timedelta(days=day):%Y%m%d}"
        given = {
            "QSO_DATE": date,
            "TIME_ON": "0900",
            "CALL": "DL9ELSE",
            "MY_GRIDSQUARE": "JN65XX",
            "BAND": band,
        }
        return record(
            **PHONE | given, COMMENT="FT8  Sent: -10  Rcvd: -12  and a few words more, as loggers write"
        )

    before = "".join(at_home(day, "2m") * each_day for day in range(2 - days, 1))
    return before + IN_CONTEST + at_home(2, "70cm") * each_day


def published(contest):
    send(edi("S51BBB", ["S50AAA"]))
    publication = publish_now(contest)
    archive = zipfile.ZipFile(io.BytesIO(FILES["verify.zip"].write(publication)))
    return scores(publication.run), b"".join(map(archive.read, archive.namelist()))


def test_a_logbook_of_50_000_qsos_gets_through_and_the_others_are_not_published(contest, client):
    address = drop(logbook(1000, 50).encode())

    assert "50\u202f000 QSOs are not from this contest" in client.get(address).text
    assert "we have your log" in confirm(address).text

    log = Version.objects.get().log
    assert (log.call, log.locator, log.records["line"].tolist()) == ("S50AAA/P", "JN75AA", [49_951])
    assert len(UploadedFile.objects.get().data) < 100_000
    totals, public = published(contest)
    assert (totals["S50AAA/P"], b"ELSE" in public, b"JN65" in public) == (112, False, False)


@pytest.mark.parametrize("days", [3, 30])
@pytest.mark.parametrize("way", ["page", "import", "mail", "api"])
def test_no_way_in_enters_a_logbooks_other_qsos(contest, client, settings, way, days):
    data = logbook(days, 2).encode()
    if way == "page":
        send(data)
    elif way == "import":
        import_logs(contest, {"book.adi": data})
    elif way == "mail":
        settings.MAILBOX = {"address": "logs@example.net"}
        answering.handle(letter(data).as_bytes(), timezone.now())
    else:
        answers = {"email": "sender@example.org", "declaration": True}
        response = client.post(
            "/api/v1/contests/may/logs/", {"files": SimpleUploadedFile("a.adi", data), **answers}
        )
        assert response.status_code == 201, response.text

    assert Version.objects.get().log.records["call"].tolist() == [b"S51BBB"]


def test_a_logbook_without_the_contest_is_told_so(contest, client):
    file = SimpleUploadedFile("a.adi", logbook(30, 2).replace(IN_CONTEST, "").encode())
    page = client.post("/contests/may/upload/", {"files": file}, follow=True)
    assert "with 60 QSOs, but no QSO is from this contest" in page.text


OWN = (
    edi(
        **{
            "RName": "Secretfirst Secretlast",
            "RAdr1": "12 Secretlane",
            "RPoCo": "OX1 7ZZ",
            "PExch": "OX17ZZ",
        },
        **{
            "PClub": "Team Secretlast Secretfirst",
            "SAnte": "9 el at Secretlane 12",
            "RHBBS": "secret@example.org",
        },
    )
    .decode()
    .replace("\r", "")
)
SHAPES = {
    "quoted": do.quoted(OWN),
    "wrapped": do.cut_at(IN_CONTEST, 50),
    "spreadsheet": do.saved(OWN, ";", ";"),
    "mail": do.mailed("Greetings from Secret Town", attach=OWN.encode(), encoding="base64").decode(),
    "mail with the log as its text": do.mailed(OWN, encoding="quoted-printable").decode(),
    "adx": as_adx(IN_CONTEST),
    "logbook": logbook(30, 2),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_personal_data_is_not_published_and_can_be_erased_in_every_shape(contest, organiser, shape):
    entry = send(SHAPES[shape].encode()).entry
    drop(SHAPES[shape].encode())  # A copy that is never sent.
    assert "secret" not in str(entry.current.header).lower()
    assert "7ZZ" not in entry.current.header["exchange"]

    erase_personal_data(entry, organiser)

    assert tables_holding(b"secret|7ZZ|DL9ELSE") == set()
    (reading,) = read_file("log", bytes(UploadedFile.objects.get().data))
    assert (reading.private, reading.remarks, reading.log.records["call"].tolist()) == ({}, "", [b"S51BBB"])
