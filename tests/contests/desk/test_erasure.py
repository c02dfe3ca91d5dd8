import re

import pytest
from django.db import connection

from contests.desk.erasure.actions import erase_personal_data
from contests.entering.imports.actions import start_import
from contests.models import Complaint, Letter, Mail, UploadedFile
from contests.runs.inputs import inputs_of
from scoring.readers import read_file
from tests.contests.helpers import drop, edi, import_logs, make_contest, publish_now, scores, send
from tests.shared_data import shared

pytestmark = pytest.mark.django_db


def tables_holding(marker):
    """Searches every column of every table, binary ones and UTF-16 included."""
    found = set()
    with connection.cursor() as cursor:
        for table in connection.introspection.django_table_names():
            cursor.execute(f"SELECT * FROM {table}")
            cells = (
                cell if isinstance(cell, bytes) else str(cell).encode()
                for row in cursor.fetchall()
                for cell in row
            )
            if any(re.search(marker, cell.replace(b"\0", b""), re.I) for cell in cells):
                found.add(table)
    return found


def test_every_trace_of_one_entrant_goes_and_nobody_elses(contest, organiser, client):
    own = {"RName": "Secret Name", "RHBBS": "secret@example.org", "XNote": "Secret key"}
    entry = send(edi(**own).decode().encode("utf-16"), email="secret@example.org").entry
    send(edi(PBand="432", **own), email="secret@example.org")
    send(edi(worked=["OE3CCC"], **own), email="secret.too@example.org")  # Held, for want of the link.
    drop(edi(**own))  # Never confirmed.
    send(edi("S51BBB", ["S50AAA"]))
    publication = publish_now(contest)
    Complaint.objects.create(
        entry=entry, publication=publication, line=1, text="Secret phone", answer="Dear Secret"
    )
    Letter.objects.create(sender="secret@example.org", subject="Secret", received_at=publication.published_at)
    assert len(tables_holding(b"secret")) == 7

    client.force_login(organiser)
    address = f"/organise/contests/may/entries/{entry.pk}/erase/"
    assert "cannot be undone" in client.get(address).text
    assert tables_holding(b"secret")
    assert re.search("was erased on .* by organiser@example.net", client.post(address, follow=True).text)

    assert tables_holding(b"secret") == set()
    assert tables_holding(b"Private Name") == {"contests_uploadedfile"}
    assert Mail.objects.get().to == "sender@example.org"
    assert client.get(entry.private_path).status_code == 200
    (reading,) = read_file("log", bytes(contest.entries.get(pk=entry.pk).current.originals().get().data))
    assert (reading.log.call, reading.log.records["call"].tolist()) == ("S50AAA", [b"S51BBB"])


def test_a_withdrawn_log_can_be_found_and_erased(contest, organiser, client):
    entry = send(edi(RName="Secret Name"), email="secret@example.org").entry
    client.post(f"{entry.private_path}withdraw/")
    client.force_login(organiser)
    page = f"/organise/contests/may/entries/{entry.pk}/"
    assert page in client.get("/organise/contests/may/entries/").text
    assert "Withdrawn" in client.get(page).text
    client.post(f"{page}erase/")
    assert tables_holding(b"secret") == set()


def test_it_waits_for_an_import_that_may_hold_the_same_data(contest, organiser, client):
    entry = send(edi()).entry
    start_import(contest, organiser, "logs.zip", edi())
    client.force_login(organiser)
    page = client.post(f"/organise/contests/may/entries/{entry.pk}/erase/", follow=True)
    assert "An import is running" in page.text
    assert contest.entries.get().erased_at is None


def test_a_station_that_shared_the_file_keeps_its_details(contest):
    import_logs(contest, {"club.edi": edi(RName="Secret Name") + edi("S51BBB", ["S50AAA"])})
    erase_personal_data(contest.entries.get(station="S50AAA"), contest.organisers.get())
    assert tables_holding(b"secret") == set()
    assert b"RName=Private Name" in bytes(
        contest.entries.get(station="S51BBB").current.originals().get().data
    )
    assert UploadedFile.objects.count() == 2


def test_the_real_logs_lose_their_markers_and_keep_their_results(organiser):
    contest = make_contest(organiser)
    contest.starts_at, contest.ends_at = (
        time.replace(2016, 5, time.day + 3) for time in (contest.starts_at, contest.ends_at)
    )
    contest.save(update_fields=["starts_at", "ends_at"])
    import_logs(contest, {path.name: path.read_bytes() for path in shared("data/napoca-2016/logs").iterdir()})
    run = publish_now(contest).run
    before = inputs_of(run).adjudicate().tables
    assert scores(run)["YO2LZA"] > 70_000
    for entry in contest.entries.all():
        erase_personal_data(entry, organiser)
    # "Private" is also a word in the rulebook's own text.
    assert tables_holding(rb"private|@example\.org") <= {"contests_contest", "contests_run"}
    assert inputs_of(run).adjudicate().tables == before
