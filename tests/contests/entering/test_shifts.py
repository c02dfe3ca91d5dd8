"""The contest runs from 14:00 UTC on 4 May 2024 for a day."""

import pytest

from contests.models import Version
from scoring.log import from_minute
from tests.contests.helpers import confirm, drop, edi, send

pytestmark = pytest.mark.django_db

EARLY = edi(worked=("S51BBB", "OE3CCC")).replace(b";1500;", b";0700;")


def times(version):
    return [f"{from_minute(minute):%d %H:%M}" for minute in version.log.records["minute"]]


def test_it_is_said_and_offered_before_the_log_is_sent(contest, client):
    address = drop(EARLY)
    page = client.get(address).text
    assert "inside the contest: one day later" in page
    assert "moves from 4 May, 07:00 to 5 May, 07:00 UTC" in page

    page = client.post(address, {"shift": "0:+1440"}, follow=True)

    assert ("Move all QSOs" in page.text, Version.objects.count()) == (False, 0)
    assert "time of all QSOs: one day later" in page.text
    assert 'value="private@example.org"' in page.text
    confirm(address)
    version = Version.objects.get()
    assert (times(version), version.claimed_score) == (["05 07:00"] * 2, 112 + 223)


def test_after_sending_it_makes_a_new_version(contest, client):
    entry = send(EARLY).entry
    assert "Move all QSOs one day later" in client.get(entry.private_path).text

    confirm(client.post(entry.private_path, {"shift": "0:+1440"}).url, by=client)

    first, second = entry.versions.all()
    entry.refresh_from_db()
    assert (times(first), times(second), entry.current) == (["04 07:00"] * 2, ["05 07:00"] * 2, second)
    assert bytes(first.originals().get().data) == EARLY
    assert "shifted" in [finding["code"] for finding in second.findings]


def test_only_the_chosen_log_of_a_file_moves(contest, client):
    address = drop(edi(PBand="432") + EARLY)

    client.post(address, {"shift": "1:+1440"})
    confirm(address, logs=2)

    moved = {version.entry.band: times(version) for version in Version.objects.all()}
    assert moved == {"435 MHz": ["04 15:00"], "145 MHz": ["05 07:00"] * 2}


@pytest.mark.parametrize("value", ["0:+480", "7:+1440", "", "x"])
def test_only_what_is_offered_can_be_applied(contest, client, value):
    address = drop(EARLY)
    assert "Nothing was moved" in client.post(address, {"shift": value}, follow=True).text
    assert "Move all QSOs one day later" in client.get(address).text


def test_a_second_click_does_not_move_it_twice(contest, client):
    address = drop(EARLY)
    for _ in range(2):
        client.post(address, {"shift": "0:+1440"})
    confirm(address)
    assert times(Version.objects.get()) == ["05 07:00"] * 2
