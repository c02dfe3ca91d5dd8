"""Pages kept in memory."""

import gzip
import re

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from contests.common.memory import Memory
from contests.desk.held.actions import accept_version
from contests.models import Contest, PublicationKind, Version
from contests.results.digests import prepare_missing
from tests.contests.helpers import SUBREGIONAL, edi, import_logs, make_contest, publish_now
from tests.contests.publishing import publish_small

PAGE = "/contests/may/results/1/"


def test_a_signed_in_page_is_nobody_elses(contest, organiser, client):
    publish_small(contest)
    client.force_login(organiser)

    seen = [visitor.get(PAGE) for visitor in (client, Client(), client, Client())]
    assert ["csrfmiddlewaretoken" in page.text for page in seen] == [True, False, True, False]
    assert "private" in seen[0]["Cache-Control"]
    assert "Cookie" in seen[1]["Vary"]
    assert client.get(PAGE, headers={"If-None-Match": seen[1]["ETag"]}).status_code == 200


def test_the_etag_holds_until_the_page_changes(contest, client):
    publish_small(contest)
    first = client.get(PAGE)
    again = {"If-None-Match": first["ETag"]}

    assert gzip.decompress(client.get(PAGE, headers={"Accept-Encoding": "br, gzip"}).content) == first.content
    assert client.get(PAGE, headers=again).status_code == 304
    publish_now(contest, PublicationKind.FINAL)
    assert "not the newest results" in client.get(PAGE, headers=again).text
    assert "Final results" in client.get("/contests/may/results/").text
    Contest.objects.update(title="Renamed")
    assert "Renamed" in client.get(PAGE).text


def test_query_counts_do_not_grow(organiser, client):
    def count(path):
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code == 200
        return len(queries)

    counts = []
    for slug, logs in (("small", 2), ("large", 9)):
        contest = make_contest(organiser, slug)
        worked = ("OE3CCC", "S51BBB", "OK1DDD")[:logs]
        import_logs(
            contest, {f"{n}.edi": edi(f"S5{n}ZZ", worked, PSect="SM"[n % 2] + "O") for n in range(logs)}
        )
        base = publish_now(contest).get_absolute_url()
        prepare_missing()
        frozen = [
            base,
            f"{base}tables/145-mhz-so/",
            f"{base}overview/",
            f"{base}picture.png",
            f"{base}logs/{contest.entries.first().pk}/reach/",
            f"{base}logs/{contest.entries.first().pk}/",
        ]
        others = [
            "/",
            f"/contests/{slug}/",
            f"/contests/{slug}/received/",
            f"/contests/{slug}/claimed/",
            "/contests/",
            "/clubs/",
            "/stations/?call=S5",
            "/stations/S50ZZ/",
            "/stations/OE3CCC/",
        ]
        counts.append([count(path) for path in frozen + others])
        assert [count(path) for path in frozen] == [1] * 6  # The look for changes.

    assert counts[0] == counts[1]


def test_memory_forgets_what_was_used_longest_ago():
    memory, made = Memory(4, len), []
    for key in ("aa", "bb", "aa", "cc", "aa", "bb", "too large", "too large"):
        assert memory.get(key, lambda key=key: made.append(key) or key) == key

    assert made == ["aa", "bb", "cc", "bb", "too large", "too large"]


def test_a_rovers_report_keeps_the_places_that_were_published(organiser, client):
    contest = make_contest(organiser, rulebook_text=f"{SUBREGIONAL}[checking]\nrover_km = 5\n")
    import_logs(contest, {"a.edi": edi(), "b.edi": edi(worked=["OE3CCC"], PWWLo="JN74AA")})
    publish_now(contest)
    import_logs(contest, {"b.edi": edi(worked=["OE3CCC"], PWWLo="JN73AA")})
    accept_version(Version.objects.get(status="held"), organiser)

    page = client.get(f"{PAGE}logs/{contest.entries.get(location='JN75AA').pk}/").text
    assert re.findall(r">145 MHz (JN\w+)</a>", page) == ["JN75AA", "JN74AA"]
