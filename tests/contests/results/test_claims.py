"""Locators here are whole degrees apart on one meridian, so QSOs score 112, 223 and 334."""

from datetime import timedelta

import pytest
from django.utils import timezone

from contests.models import Contest, Entry
from contests.results.received.claims import place_among_claims, show_claim
from tests.contests.helpers import edi, import_logs
from tests.contests.results.reading import rows_of

PAGE, API = "/contests/may/claimed/", "/api/v1/contests/may/claimed/"


@pytest.fixture
def entries(contest):
    logs = {
        "a.edi": edi("S50AAA", ("OK1DDD",)),
        "b.edi": edi("S51BBB", ("OK1DDD",)),
        "c.edi": edi("S52CCC", ("OE3CCC",)),
        "d.edi": edi("S53DDD", ("OK1DDD",), PSect="MO"),
        "e.edi": edi("S54EEE", ("OK1DDD",), PSect="CHECKLOG"),
    }
    import_logs(contest, logs)
    contest.refresh_from_db()
    return {entry.station: entry for entry in Entry.objects.all()}


def calls(client):
    return [row["call"] for row in client.get(API).json()["results"]]


def test_before_the_deadline_only_those_who_chose_it_show_and_only_their_totals(contest, entries, client):
    assert (calls(client), rows_of(client.get(PAGE))) == ([], [])
    for call in ("S51BBB", "S54EEE"):
        show_claim(entries[call], True)

    assert rows_of(client.get(PAGE)) == ["1 S51BBB 223 1"]
    assert client.get(API).json()["results"] == [
        {"band": "145 MHz", "section": "SO", "rank": 1, "call": "S51BBB", "claimed_score": 223, "qsos": 1}
    ]
    assert not [text for text in ("OK1DDD", "JN78AA", "JN76AA", "S50AAA") if text in client.get(PAGE).text]
    # S50AAA's hidden 334 must not be found by trying scores.
    assert place_among_claims(contest, entries["S52CCC"], "SO", 300) == (1, 2)
    show_claim(entries["S51BBB"], False)
    assert calls(client) == []


def test_a_choice_does_not_pass_to_another_sender(entries, client):
    show_claim(entries["S51BBB"], True)
    Entry.objects.filter(station="S51BBB").update(token="another")

    assert calls(client) == []


@pytest.mark.parametrize(
    "change", [{"claims_from": "deadline"}, {"ends_at": timezone.now() + timedelta(hours=9)}]
)
def test_nothing_shows_before_the_time_that_the_organiser_chose(entries, client, change):
    show_claim(entries["S51BBB"], True)
    Contest.objects.update(**change)

    assert calls(client) == []
    assert "Claimed scores appear here" in client.get(PAGE).text


def test_after_the_deadline_all_are_ranked_by_band_and_section(entries, client):
    Contest.objects.update(logs_due=timezone.now() - timedelta(hours=2))

    assert rows_of(client.get(PAGE)) == [
        "1 S50AAA 334 1",
        "2 S51BBB 223 1",
        "2 S52CCC 223 1",
        "1 S53DDD 334 1",
    ]
    assert rows_of(client.get(f"{PAGE}?call=s52ccc/p")) == ["2 S52CCC 223 1"]
    assert [row["call"] for row in client.get(f"{API}?band=2m&section=mo").json()["results"]] == ["S53DDD"]
