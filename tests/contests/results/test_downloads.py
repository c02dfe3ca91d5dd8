import csv
import gzip
import hashlib
import io
from dataclasses import replace
from xml.etree import ElementTree

import icalendar
import pytest
from django.utils import timezone
from openpyxl import load_workbook

from contests.models import Download, PublicationKind, ResultRow
from contests.organising.contests.actions import change_contest
from contests.results.downloads import building
from contests.results.downloads.files import FILES
from contests.tasks import sweep
from scoring.readers import read_file
from scoring.verification import verify_zip
from tests.contests.helpers import edi, import_logs, publish_now
from tests.contests.publishing import body, entry_of, publish_small

FOLDER = "/contests/may/results/1/downloads/"
ATOM = "{http://www.w3.org/2005/Atom}"


def rows(client, name):
    data = body(client.get(FOLDER + name))
    if name.endswith(".csv"):
        return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    sheet = load_workbook(io.BytesIO(data)).active
    assert not [cell for row in sheet for cell in row if cell.data_type == "f"]
    headings, *values = sheet.values
    return [dict(zip(headings, map(str, row), strict=True)) for row in values]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_spreadsheets_hold_the_results_and_every_qso(contest, client, kind):
    publish_small(contest)
    building.build_missing()

    results = {row["call"]: row["score"] for row in rows(client, f"results.{kind}")}
    qsos = [row for row in rows(client, f"qsos.{kind}") if row["own_call"] == "S50AAA"]

    assert results == {"S50AAA": "335", "S51BBB": "112", "OK1DDD": "112"}
    assert [(row["call"], row["verdict"], row["points"]) for row in qsos] == [
        ("S51BBB", "confirmed", "112"),
        ("OE3CCC", "unchecked", "223"),
        ("OK1DDD", "not_in_log", "0"),
    ]
    assert "OK1DDD" in qsos[2]["explanation"]


def test_a_formula_stays_text_and_control_characters_break_nothing(contest, client):
    log = edi(SAnte="=1+1", PClub="A\x07\x1bB").replace(b"001;;JN76AA", b"001;=1+1;JN76AA")
    import_logs(contest, {"a.edi": log})
    publish_now(contest)
    building.build_missing()

    (reading,) = read_file("a.edi", body(client.get(f"{FOLDER}logs/{entry_of('S50AAA')}.edi")))

    assert reading.log.antenna == "=1+1"
    assert rows(client, "qsos.xlsx")[0]["exchange"] == "=1+1"
    assert rows(client, "qsos.csv")[0]["exchange"] == "'=1+1"
    assert verify_zip(body(client.get(f"{FOLDER}verify.zip"))).differences == ()


def test_a_large_file_waits_for_a_worker_and_says_so(contest, client, django_capture_on_commit_callbacks):
    publish_small(contest)
    waiting = client.get(f"{FOLDER}verify.zip")

    assert (waiting.status_code, waiting["Retry-After"]) == (503, "20")
    assert "verify.zip:</b> This file is not ready yet" in waiting.text
    assert client.get(FOLDER).text.count("Not ready yet") == 3
    assert len(rows(client, "results.csv")) == 3

    with django_capture_on_commit_callbacks(execute=True):
        sweep()

    page = client.get(FOLDER).text
    assert "Not ready yet" not in page
    assert hashlib.sha256(body(client.get(f"{FOLDER}verify.zip"))).hexdigest() in page
    assert building.next_to_build() is None


def test_a_file_is_sent_in_pieces_packed_or_not_and_never_rebuilt(contest, client, monkeypatch):
    publish_small(contest)
    building.build_missing()
    whole = body(client.get(f"{FOLDER}qsos.csv"))
    monkeypatch.setattr(building, "_PIECE", 50)
    monkeypatch.setattr(building, "build", None)

    plain = client.get(f"{FOLDER}qsos.csv", headers={"Accept-Encoding": "gzip;q=0"})
    packed = client.get(f"{FOLDER}qsos.csv", headers={"Accept-Encoding": "gzip"})
    zipped = client.get(f"{FOLDER}verify.zip", headers={"Accept-Encoding": "gzip"})

    assert body(plain) == gzip.decompress(body(packed)) == whole
    assert int(plain["Content-Length"]) == len(whole)
    assert int(zipped["Content-Length"]) == len(body(zipped))
    assert client.get(f"{FOLDER}qsos.csv", headers={"If-None-Match": plain["ETag"]}).status_code == 304


def test_a_file_that_fails_holds_up_no_other_and_is_tried_again(contest, monkeypatch):
    publication = publish_small(contest)
    with monkeypatch.context() as patch:
        patch.setitem(FILES, "verify.zip", replace(FILES["verify.zip"], write=lambda _: 1 / 0))
        building.build_missing()
    assert set(FILES) - set(building.built(publication)) == {"verify.zip"}

    Download.objects.update(retry_at=timezone.now())
    building.build_missing()

    assert set(building.built(publication)) == set(FILES)


def test_an_old_publication_keeps_its_zip_after_new_logs_and_rules(contest, client):
    first = publish_small(contest)
    before = FILES["verify.zip"].write(first)
    import_logs(contest, {"c.edi": edi("OE3CCC", ("OK1DDD",))})
    change_contest(contest, ends_at=contest.ends_at.replace(hour=10))
    publish_now(contest, PublicationKind.FINAL)
    building.build_missing()

    assert body(client.get(f"{FOLDER}verify.zip")) == before
    assert verify_zip(body(client.get("/contests/may/results/2/downloads/verify.zip"))).differences == ()


def test_a_score_changed_in_the_database_does_not_verify(contest):
    publication = publish_small(contest)
    ResultRow.objects.filter(call="S51BBB").update(score=999)

    (difference,) = verify_zip(FILES["verify.zip"].write(publication)).differences

    assert difference.endswith("S51BBB: score is published as 999, recomputed as 112.")


def test_only_a_published_log_can_be_downloaded(contest, client):
    publish_small(contest)
    import_logs(contest, {"c.edi": edi("OE3CCC")})

    assert client.get(f"{FOLDER}logs/{entry_of('OE3CCC')}.edi").status_code == 404
    assert client.get(f"{FOLDER}other.zip").status_code == 404


def test_the_feed_lists_publications(contest, client):
    assert ElementTree.fromstring(client.get("/results.atom").content).find(f"{ATOM}entry") is None
    publication = publish_small(contest)
    publication.note = "<b>Thanks\x0b\x01"
    publication.save()

    response = client.get("/results.atom")

    (item,) = ElementTree.fromstring(response.content).findall(f"{ATOM}entry")
    assert item.findtext(f"{ATOM}title") == "May: Preliminary results"
    assert item.findtext(f"{ATOM}id").endswith("/contests/may/results/1/")
    assert "&lt;b&gt;Thanks" in item.findtext(f"{ATOM}summary")
    assert client.get("/results.atom", headers={"If-None-Match": response["ETag"]}).status_code == 304


def test_the_calendar_has_the_period_and_the_deadline(contest, client):
    change_contest(contest, title="May; 2 m,\r\nEND:VEVENT")

    events = icalendar.Calendar.from_ical(client.get("/contests/may/calendar.ics").content).events

    assert (events[0].start, events[0].end) == (contest.starts_at, contest.ends_at)
    assert events[1]["summary"] == "Deadline for logs: May; 2 m,  END:VEVENT"
    assert events[1].start == contest.logs_due.replace(microsecond=0)
    assert len({event["uid"] for event in events}) == len(events)


def test_the_whole_calendar_leaves_out_old_contests(contest, client):
    assert b"VEVENT" not in client.get("/calendar.ics").content
    change_contest(contest, ends_at=timezone.now())

    assert b"SUMMARY:May" in client.get("/calendar.ics").content
