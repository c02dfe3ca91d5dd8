import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from contests.common.memory import local_cache
from contests.models import Entry, PublicationKind
from contests.organising.series.actions import add_rounds, create_series
from contests.results.digests import prepare_missing
from contests.results.downloads.building import build_missing
from scoring.verification import verify_zip
from tests.contests.helpers import SUBREGIONAL, edi, import_logs, make_contest, publish_now
from tests.contests.publishing import API, body, entry_of, publish_small, rule

SERIES_RULES = f"{SUBREGIONAL}[series]\nbest = 2\n"


@pytest.fixture
def listed(client):
    def listed(path, *names):
        response = client.get(path if path.startswith(("/", "http")) else API + path)
        assert response.status_code == 200, response.text
        rows = [tuple(row[name] for name in names) for row in response.json()["results"]]
        return rows if len(names) > 1 else [row[0] for row in rows]

    return listed


def in_a_series(contest, slug="year"):
    organiser = contest.organisers.get()
    series = create_series(organiser, slug=slug, title="Year", rulebook_text=SERIES_RULES)
    add_rounds(series, organiser, contests=[contest])


def test_contests_are_filtered(contest, organiser, listed, pass_deadline):
    make_contest(organiser, "six", 'extends = "iaru-r1-50"\n')
    publish_small(make_contest(organiser, "done"))
    in_a_series(contest)
    pass_deadline()
    cases = {
        "phase=open": ["six"],
        "phase=checking": ["may"],
        "phase=preliminary": ["done"],
        "phase=upcoming": [],
        "band=6m": ["done", "six", "may"],
        "year=2024&band=70cm": ["done", "may"],
        "year=2023": [],
        "series=year": ["may"],
    }

    assert {query: listed(f"/api/v1/contests/?{query}", "slug") for query in cases} == cases


def test_claimed_scores_wait_for_the_deadline(contest, listed, pass_deadline):
    import_logs(contest, {"a.edi": edi(), "b.edi": edi("S51BBB", ("OK1DDD",), PBand="432 MHz")})
    assert listed("logs/", "call", "section", "claimed_score") == [
        ("S50AAA", None, None),
        ("S51BBB", None, None),
    ]

    pass_deadline()

    assert listed("logs/?band=70cm", "call", "claimed_score") == [("S51BBB", 223)]
    assert listed("logs/?call=dl/s50aaa", "claimed_score") == [112]


def test_results_and_entries_are_filtered_alike(contest, listed):
    publish_small(contest)
    cases = {
        "call=s50aaa/p&band=2m&section=so": ["S50AAA"],
        "country=s5": ["S50AAA", "S51BBB"],
        "section=MO": ["OK1DDD"],
        "band=70cm": [],
    }

    for part in ("results", "entries"):
        assert {query: listed(f"{part}/?{query}", "call") for query in cases} == cases
    assert listed("entries/?standing=check_log", "call") == []
    assert listed(
        "results/?call=S50AAA", "rank", "score", "qsos", "deleted_qsos", "deleted_points_percent"
    ) == [(1, 112 + 223, 2, 1, 49.93)]


def test_a_table_leads_to_its_rows_and_a_row_to_its_qsos(contest, client, listed):
    publish_small(contest)

    ((size, address),) = listed("tables/?section=SO", "size", "results_url")
    (first,), _ = listed(address, "entries")
    entry = client.get(f"{API}entries/{first}/").json()
    confirmed, _, lost = client.get(entry["qsos_url"]).json()["results"]

    assert (size, entry["call"], entry["points"], entry["claimed_score"]) == (2, "S50AAA", 335, 335 + 334)
    assert "file" not in entry
    assert confirmed["time"] == confirmed["evidence"]["partner"]["record"]["time"] == "2024-05-04T15:00:00Z"
    assert (lost["verdict"], lost["evidence"]["partner"]["entry"]) == ("not_in_log", entry_of("OK1DDD"))
    qsos = f"entries/{first}/qsos/"
    assert listed(f"{qsos}?lost=false", "call") == ["S51BBB", "OE3CCC"]
    assert (
        listed(f"{qsos}?verdict=unchecked", "call") == listed(f"{qsos}?call=oe3ccc/p", "call") == ["OE3CCC"]
    )


def test_a_publication_has_its_rulings_changes_and_cards(contest, client, listed):
    publish_small(contest)
    entry = Entry.objects.get(station="S50AAA")
    rule(entry, "deduct", "Wide signal", number=35)
    rule(entry, "yellow_card", "Self-spotting")
    publish_now(contest, PublicationKind.FINAL)
    build_missing()

    final, first = client.get(f"{API}publications/").json()["results"]

    assert final == client.get(f"{API}publications/2/").json()
    assert listed(final["rulings_url"], "call", "kind", "reason")[0] == ("S50AAA", "deduct", "Wide signal")
    assert listed(final["changes_url"], "call", "score_before", "score_after") == [("S50AAA", 335, 300)]
    assert listed(final["yellow_cards_url"], "call", "reason") == [("S50AAA", "Self-spotting")]
    assert listed(f"rulings/?entry={entry_of('OK1DDD')}", "call") == []
    assert not any(listed(first[f"{part}_url"], "call") for part in ("rulings", "changes", "yellow_cards"))
    verified = verify_zip(body(client.get(final["downloads"][2]["download_url"])))
    assert (verified.rulings, verified.differences) == (2, ())


def test_a_series_adds_up_its_published_rounds(contest, client, listed):
    in_a_series(contest)
    assert listed("/api/v1/series/year/results/", "call") == []
    publish_small(contest)

    (series,) = client.get("/api/v1/series/").json()["results"]

    earned = {"table": "145 MHz SO", "place": 1, "out_of": 2, "score": 335, "points": 335}
    assert series == client.get("/api/v1/series/year/").json()
    assert (series["final"], series["rounds"][0]["phase"]) == (False, "preliminary")
    assert listed(f"{series['results_url']}?call=s50aaa&band=2m&section=so", "rank", "score", "rounds") == [
        (1, 335, [{"contest": "may", "score": 335, "dropped": False, "results": [earned]}])
    ]


def test_a_station_has_the_results_of_each_newest_publication(contest, organiser, listed):
    publish_small(contest)
    rule(Entry.objects.get(station="S50AAA"), "deduct", "Wide signal", number=35)
    publish_now(contest, PublicationKind.FINAL)
    import_logs(make_contest(organiser, "secret"), {"a.edi": edi(), "b.edi": edi("S59ZZZ")})

    assert listed("/api/v1/stations/?prefix=s5", "call") == ["S50AAA", "S51BBB"]
    assert listed("/api/v1/stations/s50aaa/results/", "contest", "publication", "score") == [("may", 2, 300)]


def test_a_station_without_a_log_has_one_rebuilt(contest, listed):
    publish_small(contest)

    assert sorted(listed("stations/OE3CCC/qsos/", "partner", "partner_locator")) == [
        ("OK1DDD", "JN78AA"),
        ("S50AAA", "JN75AA"),
    ]


def test_query_counts_do_not_grow(contest, organiser, client):
    def grow(numbers):
        logs = {f"{n}.edi": edi(f"S5{n % 10}Z{'ABC'[n // 10]}", ("OE3CCC", "S50AAA")) for n in numbers}
        import_logs(contest, logs)
        for entry in Entry.objects.filter(contest=contest, rulings=None):
            rule(entry, "deduct", "Wide signal", number=1)
        in_a_series(other := make_contest(organiser, f"other-{numbers[0]}"), f"year-{numbers[0]}")
        publish_small(other)
        publication = publish_now(contest, PublicationKind.FINAL)
        prepare_missing()
        return publication.number

    def counts(number):
        entry, found = f"entries/{entry_of('S50AAA')}/", {}
        parts = ("", "logs/", "publications/", "results/", "tables/", "entries/", entry, f"{entry}qsos/")
        parts += ("rulings/", "changes/", "yellow-cards/", "stations/OE3CCC/qsos/")
        others = (
            "contests/?band=2m",
            "series/",
            "series/year/results/",
            "stations/",
            "stations/S50AAA/results/",
        )
        paths = [*(API + part for part in parts), *(f"/api/v1/{other}" for other in others), "/results.atom"]
        for path in [*paths, "/calendar.ics", "/contests/may/results/{}/downloads/results.csv"]:
            local_cache.clear()
            with CaptureQueriesContext(connection) as queries:
                assert client.get(path.format(number)).status_code == 200, path
            found[path] = len(queries)
        return found

    in_a_series(contest)
    publish_small(contest)
    grow(range(1))
    small = counts(grow(range(1, 2)))
    grow(range(2, 3))

    assert counts(grow(range(3, 25))) == small
