"""Entries that were stored before senders were remembered."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from contests.entering.senders.parties import kept_apart
from contests.models import Entry, Upload
from scoring.readers import read_file
from tests.contests.entering.people import Person
from tests.contests.helpers import PERIOD, confirm, edi

BEFORE, AFTER = ("contests", "0008_stretch"), ("contests", "0009_senders")


def store_as_released(apps, contest):
    """Two bands sent in one upload, a third in another, and an upload that was never sent."""
    entries, uploads, versions = (
        apps.get_model("contests", name).objects for name in ("Entry", "Upload", "Version")
    )
    for token, bands in (("first", ["144", "432"]), ("second", ["1296"]), ("unsent", [])):
        upload = uploads.create(
            contest_id=contest.pk, token=token, confirmed_at=PERIOD.end if bands else None
        )
        for band in bands or ["144"]:
            data = edi(PBand=band) if bands else edi("S51BBB")
            upload.files.create(name=band, data=data)
            if bands:
                log, email = read_file(band, data)[0].log, "Owner@example.org"
                entry = entries.create(
                    contest_id=contest.pk, station=log.call, band=log.band, token=band, email=email
                )
                entry.current = versions.create(
                    **{"entry": entry, "upload": upload, "number": 1, "file_names": [band], "email": email},
                    **{"header": log.header(), "records": log.packed_records(), "entry_token": band},
                    **{"received_at": PERIOD.end, "qsos": 1, "claimed_score": 112, "status": "accepted"},
                )
                entry.save()


def test_old_links_receipts_and_uploads_keep_working(contest, client):
    loader = MigrationExecutor(connection).loader
    migration, state = loader.get_migration(*AFTER), loader.project_state(BEFORE)
    with connection.schema_editor() as editor:
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        migration.unapply(state.clone(), editor)
    store_as_released(state.apps, contest)
    with connection.schema_editor() as editor:
        migration.apply(state, editor)

    assert Upload.objects.get(token="unsent").size == len(edi("S51BBB"))
    assert "we have your log" in confirm("/entry/upload/unsent/").text
    assert "/entry/432/" in client.get("/entry/upload/first/").text
    assert kept_apart(contest.entries.all()) == []

    def by_api(band):
        data = {"files": SimpleUploadedFile("a.edi", edi(PBand=band)), "private_link": "/entry/144/"}
        data |= {"declaration": "true"}
        return client.post("/api/v1/contests/may/logs/", data).json()["logs"][0]["status"]

    owner = Person("owner@example.org").prove()
    assert all(f"/entry/{band}/" in owner.station() for band in ("144", "432", "1296"))
    assert owner.send(edi()).status == "accepted"
    assert [by_api(band) for band in ("144", "432", "1296")] == ["accepted", "accepted", "held"]
    assert set(Entry.objects.filter(station="S50AAA").values_list("token", flat=True)) == {
        "144",
        "432",
        "1296",
    }
