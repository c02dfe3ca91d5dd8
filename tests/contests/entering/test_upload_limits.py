"""What the site refuses to take, and how little it does for what it takes."""

import io
import zipfile
from datetime import timedelta
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from openpyxl.xml.constants import REL_NS

from contests.accounts.tokens.actions import create_token
from contests.entering import submission
from contests.middleware import ACCOUNT_REQUEST_BYTES, REQUEST_BYTES
from contests.models import SharedValue, Upload
from scoring import admission
from tests.contests.helpers import confirm, drop, edi, zip_of
from tests.scoring.readers.samples import codes, read, workbook

LINES = "20\u202f000 lines"
QSO = b"240504;1500;S51BBB;1;59;001;59;001;;JN76AA;1;;;;\n"


def post(client, *files, **meta):
    named = [SimpleUploadedFile("log.edi", data) for data in files]
    return client.post("/contests/may/upload/", {"files": named}, follow=True, **meta)


def announce(client, path, size, **meta):
    """A request whose body fails the test if it is read."""
    body = mock.Mock(
        read=mock.Mock(side_effect=AssertionError), readline=mock.Mock(side_effect=AssertionError)
    )
    return client.post(path, CONTENT_LENGTH=str(size), **{"wsgi.input": body}, **meta)


def deflated(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


@pytest.mark.parametrize("path", ["/upload/", "/contests/may/type/", "/api/v1/contests/may/logs/"])
def test_a_large_request_is_refused_unread(contest, client, path):
    response = announce(client, path, REQUEST_BYTES + 1, HTTP_AUTHORIZATION="Bearer unknown")

    assert response.status_code == 413
    assert "16 MiB" in response.text


def test_an_account_may_send_more_but_not_without_bound(contest, organiser, client):
    bearer = f"Bearer {create_token(organiser, 'Test')[1]}"
    assert (
        "256 MiB" in announce(client, "/upload/", ACCOUNT_REQUEST_BYTES + 1, HTTP_AUTHORIZATION=bearer).text
    )

    client.force_login(organiser)
    assert "256 MiB" in announce(client, "/upload/", ACCOUNT_REQUEST_BYTES + 1).text


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (lambda: [edi()] * 101, "too many files. The limit for one upload is 100."),
        (lambda: [edi() * 61], "too many logs. The limit for one upload is 60."),
        (lambda: [edi() + QSO * 7000] * 3, LINES),
        (lambda: [b"<CALL:1>x<EOR>" * 20_001], LINES),
        (lambda: [deflated({"[Content_Types].xml": "", "xl/styles.xml": "<xf/>" * 50_000})], LINES),
        (lambda: [deflated({f"{n}.md": bytes(9 << 20) for n in (1, 2)})], "16 MiB"),
        (lambda: [zip_of({f"{n}.md": "" for n in range(201)})], "60 files"),
    ],
)
def test_too_much_is_refused_and_not_stored(contest, client, files, words):
    assert words in post(client, *files()).text
    assert not Upload.objects.exists()


@pytest.mark.parametrize(
    ("part", "before", "added"),
    [
        (
            "xl/workbook.xml",
            "</sheets>",
            f'<sheet xmlns:r="{REL_NS}" name="a" sheetId="2" r:id="rId1"/>' * 500,
        ),
        ("xl/workbook.xml", "<workbook ", '<!DOCTYPE a [<!ENTITY a "aaaa">]>'),
    ],
    ids=["one part for many sheets", "entities"],
)
def test_a_workbook_cannot_multiply_its_own_size(part, before, added):
    with zipfile.ZipFile(io.BytesIO(workbook({"a": [["Eggs", 6]]}))) as book:
        parts = {name: book.read(name).decode() for name in book.namelist()}
    parts[part] = parts[part].replace(before, added + before)

    assert codes(read(deflated(parts))) == ["damaged_workbook"]


def test_a_large_photo_is_still_called_a_picture(contest, client):
    assert "This is a picture" in post(client, b"\xff\xd8\xff" + b"\n" * (5 << 20)).text


def test_uploads_are_counted_by_address_for_an_hour(contest, client, settings):
    settings.UPLOADS_PER_HOUR = 2

    def status(address, data=edi()):  # noqa: B008
        return post(client, data, REMOTE_ADDR=address).status_code

    assert [status(f"2001:db8::{host}") for host in (1, 2, 3)] == [200, 200, 429]
    assert status("192.0.2.1") == 200
    assert status("192.0.2.2", b"%PDF-" + bytes(200 << 10)) == 429
    assert "Try again in 60 min" in post(client, b"x", REMOTE_ADDR="2001:db8::1").text
    assert Upload.objects.count() == 3

    SharedValue.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert [status("2001:db8::1") for _ in range(3)] == [200, 200, 429]


def test_a_log_is_scored_once_to_show_it_and_enter_it(contest, client, monkeypatch):
    submission.CLAIMS.clear()  # An earlier test may have sent the same log.
    claim = mock.Mock(wraps=submission.claim)
    for module in (submission, admission):
        monkeypatch.setattr(module, "claim", claim)
    address = drop(edi())
    client.get(address)

    assert "we have your log" in confirm(address).text
    assert claim.call_count == 1
