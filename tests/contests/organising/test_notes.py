"""A contest's or series' announcement, rules, contact and write-up."""

import pytest

from contests.models import Contest, Series, User
from contests.organising.next_year.actions import Copier
from contests.organising.series.actions import create_series
from tests.contests.helpers import SUBREGIONAL, edi, import_logs, publish_now
from tests.contests.scenes import client_of

NOTES = {
    "announcement": "Come and *call*.",
    "rules_url": "https://example.org/rules.pdf",
    "contact_name": "The manager",
    "contact_email": "vhf@example.org",
    "write_up": "S50AAA won in fog.",
}
OF_CONTEST, OF_SERIES = "/organise/contests/may/notes/", "/organise/series/year/notes/"


@pytest.fixture
def series(contest, organiser):
    made = create_series(
        organiser, slug="year", title="Year", rulebook_name=contest.rulebook_name, rulebook_text=SUBREGIONAL
    )
    made.contests.add(contest)
    return made


def notes_in_api(client, path="contests/may"):
    return client.get(f"/api/v1/{path}/").json()["notes"]


def test_a_write_up_waits_for_the_results_and_can_then_be_changed(contest, series, organiser, client):
    for path in (OF_CONTEST, OF_SERIES):
        client_of(organiser).post(path, NOTES)
    for page in (client.get("/contests/may/").text, client.get("/series/year/").text):
        for words in ("<em>call</em>", NOTES["rules_url"], "The manager", "mailto:vhf@example.org"):
            assert words in page
        assert "fog" not in page
    assert notes_in_api(client) == notes_in_api(client, "series/year") == NOTES | {"write_up": ""}

    import_logs(contest, {"a.edi": edi()})
    publish_now(contest)
    assert notes_in_api(client) == notes_in_api(client, "series/year") == NOTES
    for path in ("/contests/may/", "/contests/may/results/", "/series/year/"):
        assert "won in fog" in client.get(path).text
    client_of(organiser).post(OF_CONTEST, NOTES | {"write_up": "S50AAA won in rain."})
    assert "won in rain" in client.get("/contests/may/results/").text


def test_a_round_takes_what_it_lacks_from_its_series(contest, series, client):
    import_logs(contest, {"a.edi": edi()})
    publish_now(contest)
    Series.objects.update(**NOTES)
    assert notes_in_api(client) == NOTES | {"write_up": ""}

    Series.objects.update(rulebook_name="a-cup")
    Contest.objects.update(contact_name="Another")
    own = {"write_up": "", "rules_url": "", "contact_name": "Another", "contact_email": ""}
    assert notes_in_api(client) == NOTES | own


def test_next_year_keeps_the_link_and_the_contact(series, organiser):
    Series.objects.update(**NOTES)
    Contest.objects.update(**NOTES)
    Copier(organiser).copy(Series.objects.all(), [])
    for model in (Series, Contest):
        copy = model.objects.exclude(previous=None).values(*NOTES).get()
        assert copy == NOTES | {"announcement": "", "write_up": ""}
    slug = Series.objects.get(previous=series).slug
    assert NOTES["announcement"] in client_of(organiser).get(f"/organise/series/{slug}/notes/").text


@pytest.mark.parametrize("link", ["javascript:alert(1)", "ftp://example.org/rules", "data:text/html,x"])
def test_the_link_must_be_to_the_web(contest, organiser, link):
    assert "Enter a valid URL" in client_of(organiser).post(OF_CONTEST, NOTES | {"rules_url": link}).text
    assert Contest.objects.get().announcement == ""


def test_another_organiser_cannot_write_them(series):
    other = client_of(User.objects.create_user("other@example.net", is_organiser=True))
    assert [other.post(path, NOTES).status_code for path in (OF_CONTEST, OF_SERIES)] == [403, 403]
