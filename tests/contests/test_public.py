"""What the public may see, and when."""

import re

import pytest
from django.core.cache import cache
from django.core.management import call_command

from contests.runs.working import bring_up_to_date
from contests.views import tables
from tests.contests.crawling import MARKERS, crawl
from tests.contests.helpers import edi, import_logs, publish_now, send

RESULTS = "/api/v1/contests/may/results/"
GUESSES = ("/contests/may/results/", "/contests/may/results/1/", RESULTS, f"{RESULTS}?publication=1")


def many_logs(count):
    return {f"{number}.edi": edi(f"S5{number}ZZ") for number in range(count)}


def test_nothing_from_another_log_is_seen_before_publication(contest, client):
    send(edi("S51BBB", ("OK1DDD",)))  # S50AAA is not in this log.
    own = send(edi("S50AAA", ("S51BBB",)))
    entrants_pages = (own.entry.private_path, own.upload.get_absolute_url())

    def look():
        pages = crawl(lambda path: client.get(path).content.decode(), *GUESSES, *entrants_pages)
        return {path: re.sub(r'csrfmiddlewaretoken" value="\w+', "", text) for path, text in pages.items()}

    before = look()
    bring_up_to_date(contest.pk)
    assert look() == before
    assert not [path for path, text in before.items() if "OK1DDD" in text or "JN78AA" in text]

    publish_now(contest)
    after = look()
    assert "OK1DDD" in after["/contests/may/results/"]
    assert "Deleted QSOs" in after[own.entry.private_path]


def test_no_personal_data_is_public(contest, client):
    token = send(edi(PClub="Private Name")).entry.token
    import_logs(contest, {"Private.edi": edi("S51BBB", ("S50AAA",))})
    publish_now(contest)
    pages = crawl(lambda path: client.get(path).content.decode())

    assert {RESULTS, "/contests/may/results/1/"} <= pages.keys()
    assert not [path for path, text in pages.items() if MARKERS.search(text) or token in text]


def test_the_api_gives_a_contest_and_its_results(contest, client):
    send(edi("S50AAA", ("S51BBB", "OE3CCC", "OK1DDD")))
    send(edi("OK1DDD", ("S51BBB",)), log0__section="MO")
    assert client.get(RESULTS).status_code == 404
    publish_now(contest)

    (listed,) = client.get("/api/v1/contests/").json()["results"]
    assert listed == client.get("/api/v1/contests/may/").json()
    assert (listed["phase"], listed["start"]) == ("preliminary", "2024-05-04T14:00:00Z")
    page = client.get(RESULTS, {"call": "s50aaa/p", "band": "2m", "section": "so"}).json()
    expected = {
        **{"call": "S50AAA", "locator": "JN75AA", "band": "145 MHz", "section": "SO", "rank": 1},
        **{
            "score": 112 + 223,
            "qsos": 2,
            "deleted_qsos": 1,
            "deleted_points_percent": 49.93,
            "unique_qsos": 1,
        },
        "odx": {"call": "OE3CCC", "locator": "JN77AA", "km": 223},
    }
    assert page.keys() == {"next", "results"}
    assert [{name: row[name] for name in expected} for row in page["results"]] == [expected]


def test_paging_stays_with_one_publication(contest, client):
    import_logs(contest, many_logs(3))
    publish_now(contest)
    first = client.get(RESULTS, {"page_size": 2}).json()
    import_logs(contest, many_logs(5))
    publish_now(contest)
    second = client.get(first["next"]).json()

    assert [row["call"] for row in first["results"] + second["results"]] == ["S50ZZ", "S51ZZ", "S52ZZ"]
    assert second["next"] is None


@pytest.mark.parametrize(
    ("query", "status"),
    [("publication=x", 400), (f"publication={10**30}", 404), ("call=%00", 400), ("cursor=cD14", 404)],
)
def test_a_bad_query_is_explained(contest, client, query, status):
    send(edi())
    publish_now(contest)
    answer = client.get(f"{RESULTS}?{query}")

    assert (answer.status_code, len(answer.json())) == (status, 1)


def test_a_large_table_is_shown_a_page_at_a_time(contest, client, monkeypatch):
    for name, value in {"_ALL_ON_ONE_PAGE": 4, "_LEADERS": 2, "_PAGE": 3}.items():
        monkeypatch.setattr(tables, name, value)
    import_logs(contest, many_logs(5))
    slug = publish_now(contest).run.tables.first().slug

    def calls(path):
        return re.findall(r"S5(\d)ZZ", client.get(f"/contests/may/results/1/{path}").text)

    assert (calls(""), calls(f"tables/{slug}/?page=2")) == (["0", "1"], ["3", "4"])
    assert client.get("/contests/may/results/1/tables/none/").status_code == 404


@pytest.mark.parametrize("logs", [1, 9])
def test_query_counts_do_not_grow(contest, client, django_assert_num_queries, logs):
    import_logs(contest, many_logs(logs))
    publish_now(contest)
    cache.clear()
    for path, first, again in [("/", 2, 2), ("/contests/may/results/", 4, 1), (RESULTS, 2, 1)]:
        for queries in (first, again):
            with django_assert_num_queries(queries):
                assert client.get(path).status_code == 200


def test_the_schema_is_valid(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")

    assert "/api/v1/contests/{slug}/results/" in (tmp_path / "schema.yml").read_text()


def test_a_fault_gets_a_page_that_needs_no_database(client):
    client.raise_request_exception = False  # Without the `db` fixture, any query fails.
    page = client.get("/")

    assert (page.status_code, "went wrong on our side" in page.text) == (500, True)
