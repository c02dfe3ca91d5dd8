"""What one visitor can make the site keep, and have mailed."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from contests.entering.uploads import allowance
from contests.entering.uploads.actions import forget_abandoned_uploads
from contests.models import Mail, SharedValue, Upload, UploadedFile
from tests.contests.entering.people import MY_STATION, Person
from tests.contests.helpers import confirm, drop, edi


def padded(kib):
    return edi().replace(b"Private remark", (b"x" * 127 + b"\n") * 8 * kib)


def drop_from(client, network, data):
    files = {"files": SimpleUploadedFile("log.edi", data)}
    return client.post("/contests/may/upload/", files, REMOTE_ADDR=network).url


@pytest.mark.parametrize("to", ["/contests/may/upload/", "/upload/"])
def test_nothing_is_kept_of_files_that_cannot_be_used(contest, client, to):
    address = drop(edi(day="230902"), *[b"\x89PNG\r\n\x1a\n" + bytes([n]) for n in range(59)], to=to)

    assert not Upload.objects.exists()
    assert len(address) < 4000
    assert "50 more files" in client.get(address).text
    assert client.get(address.replace("unusable/", "unusable/x")).status_code == 404


def test_sending_keeps_only_the_files_of_the_logs_sent(contest):
    confirm(drop(edi(), b"%PDF-1.4 junk"))
    assert [file.name for file in UploadedFile.objects.all()] == ["log0.edi"]


def test_unsent_uploads_are_bounded_and_a_flood_spares_small_logs(contest, client, monkeypatch):
    monkeypatch.setattr(allowance, "UNSENT_A_NETWORK", 100 << 10)
    neighbours, elsewhere = drop_from(client, "192.0.2.1", edi()), drop_from(client, "192.0.2.2", padded(60))
    flood = [drop_from(client, "192.0.2.1", padded(40)) for _ in range(5)]
    assert [client.get(address).status_code for address in flood] == [404, 404, 404, 200, 200]
    assert client.get(elsewhere).status_code == 200

    monkeypatch.setattr(allowance, "UNSENT_IN_ALL", 10 << 10)
    forget_abandoned_uploads()
    assert [upload.get_absolute_url() for upload in Upload.objects.all()] == [neighbours]


def test_a_network_has_only_so_many_unproved_addresses_mailed(contest, settings):
    assert settings.UNPROVED_ADDRESSES_PER_HOUR == 30
    settings.UNPROVED_ADDRESSES_PER_HOUR = 2
    Person("proved@example.org", REMOTE_ADDR="192.0.2.9").prove()
    Mail.objects.all().delete()
    names = ["a", "b", "c", "a", "proved"]
    people = [Person(f"{name}@example.org") for name in names]
    links = [person.send(edi(f"S5{n}AAA")).entry.private_path for n, person in enumerate(people)]

    third = people[2]
    assert "did not send you an e-mail" in third.receipt.text
    assert links[2] in third.receipt.text
    assert "Too many e-mails" in third.post(MY_STATION, {"email": "d@example.org"}).text
    third.post("/contests/may/lost-link/", {"call": "S52AAA"})
    third.post(f"{links[2]}withdraw/")
    assert [mail.to.partition("@")[0] for mail in Mail.objects.order_by("id")] == ["a", "b", "a", "proved"]

    SharedValue.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    third.send(edi("S52AAA"))
    assert Mail.objects.last().to == third.email
