"""Invented logs, and the steps that people take on the site."""

import io
import zipfile
from datetime import UTC, datetime, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from contests.desk.held.actions import accept_version
from contests.entering.imports.actions import continue_import, start_import
from contests.models import Hold, PublicationKind, Version
from contests.organising.contests.actions import change_contest, create_contest
from contests.organising.publishing.actions import publish
from contests.runs.working import bring_up_to_date
from scoring.rulebook import Period

PERIOD = Period(datetime(2024, 5, 4, 14, tzinfo=UTC), datetime(2024, 5, 5, 14, tzinfo=UTC))
SUBREGIONAL = 'extends = "iaru-r1-subregional"\n'
# On one meridian, a degree apart: 111.2 km a step, so a QSO scores 112, 223 or 334.
LOCATORS = {"S50AAA": "JN75AA", "S51BBB": "JN76AA", "OE3CCC": "JN77AA", "OK1DDD": "JN78AA"}


def make_contest(organiser, slug="may", rulebook_text=SUBREGIONAL):
    contest = create_contest(
        organiser, slug=slug, title=slug.title(), rulebook_text=rulebook_text, period=PERIOD
    )
    change_contest(contest, logs_due=timezone.now() + timedelta(days=1))
    contest.refresh_from_db()
    return contest


def edi(call="S50AAA", worked=("S51BBB",), *, day="240504", **header):
    """Every serial is 001, so that any two of these logs agree."""
    header = {
        "TName": "Test",
        "TDate": f"20{day};20{day}",
        "PCall": call,
        "PWWLo": LOCATORS.get(call, "JN75AA"),
        "PSect": "SO",
        "PBand": "144 MHz",
        "RName": "Private Name",
        "RAdr1": "Private Street 1",
        "RHBBS": "private@example.org",
        "SPowe": "100",
        "SAnte": "Yagi",
    } | header
    lines = ["[REG1TEST;1]", *(f"{key}={value}" for key, value in header.items())]
    lines += ["[Remarks]", "Private remark", f"[QSORecords;{len(worked)}]"]
    lines += [f"{day};1500;{other};1;59;001;59;001;;{LOCATORS[other]};1;;;;" for other in worked]
    return "\r\n".join([*lines, ""]).encode()


def zip_of(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def drop(*files, to="/contests/may/upload/"):
    """The address of the page that shows what was read."""
    named = [SimpleUploadedFile(f"log{number}.edi", data) for number, data in enumerate(files)]
    return Client().post(to, {"files": named}).url


def confirm(address, logs=1, by=None, **answers):
    """`by` is the browser: a new one, unless it is given."""
    station = {"section": "SO", "power": "100", "antenna": "Yagi"}
    data = {f"log{number}-{name}": value for number in range(logs) for name, value in station.items()}
    data |= {"email": "sender@example.org", "declaration": "on"}
    data |= {name.replace("__", "-"): value for name, value in answers.items()}
    return (by or Client()).post(address, data, follow=True)


def send(data, to="/contests/may/upload/", **answers):
    """The version that it made."""
    page = confirm(drop(data, to=to), **answers)
    assert "we have your log" in page.text, page.text
    return Version.objects.last()


def import_logs(contest, files, *, accept=True, **options):
    """After a publication new logs are held; the organiser then accepts them, unless told not to."""
    job = start_import(contest, contest.organisers.get(), "logs.zip", zip_of(files), **options)
    continue_import(job.pk)
    job.refresh_from_db()
    for version in job.upload.versions.filter(hold=Hold.PUBLISHED) if accept else ():
        accept_version(version, contest.organisers.get())
    return job


def publish_now(contest, kind=PublicationKind.PRELIMINARY):
    bring_up_to_date(contest.pk)
    return publish(contest, contest.organisers.get(), kind)


def scores(run):
    return {row.call: row.score for row in run.rows.filter(table__kind="band")}
