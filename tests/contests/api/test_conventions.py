"""What holds for the whole API: errors, paging, ETags, CORS, throttling and the schema."""

import gzip
import json

import pytest
from django.core.management import call_command
from openapi_spec_validator import validate

from contests.accounts.tokens.actions import create_token
from contests.api import throttling
from contests.models import PublicationKind
from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from tests.contests.publishing import API, publish_small

RESULTS = f"{API}results/"


def error_of(response):
    assert response["Content-Type"] == "application/json"
    (error,) = response.json().values()
    assert list(error) == ["code", "message", "fields"]
    assert error["message"]
    return response.status_code, error["code"], list(error["fields"])


def test_every_error_has_one_shape(contest, client):
    assert error_of(client.get(RESULTS)) == (404, "not_published", [])
    publish_small(contest)
    huge = 10**30
    cases = {
        "/api/v1/nothing/here": (404, "not_found", []),
        "/api/v1/contests/june/": (404, "not_found", []),
        "/api/v1/contests/june/results/": (404, "not_found", []),
        "/api/v1/contests/?format=xml": (404, "not_found", []),
        "/api/v1/schema/?format=xml": (404, "not_found", []),
        "/api/v1/contests/?phase=x&year=0": (400, "invalid", ["phase", "year"]),
        "/api/v1/stations/%00/results/": (404, "not_found", []),
        f"{RESULTS}?publication=2": (404, "not_published", []),
        f"{RESULTS}?publication={huge}": (400, "invalid", ["publication"]),
        f"{RESULTS}?cursor={huge}&page_size=1001": (400, "invalid", ["cursor", "page_size"]),
        f"{RESULTS}?call=%00": (400, "invalid", ["call"]),
        f"{API}entries/{huge}/qsos/": (404, "not_found", []),
        f"{API}publications/{huge}/": (404, "not_found", []),
    }

    assert {path: error_of(client.get(path)) for path in cases} == cases
    assert error_of(client.post("/api/v1/nothing/")) == (404, "not_found", [])
    assert error_of(client.delete(RESULTS)) == (405, "method_not_allowed", [])
    assert error_of(client.get(RESULTS, headers={"Accept": "text/csv"})) == (406, "not_acceptable", [])
    assert error_of(client.post(f"{API}logs/", "{", "application/json"))[:2] == (
        415,
        "unsupported_media_type",
    )
    assert error_of(client.post(f"{API}logs/", "x", "multipart/form-data"))[:2] == (400, "parse_error")


@pytest.mark.parametrize(
    "sent", ["{", "[]", "null", '{"kind": {}}', '{"note": "\\ud800"}', b"\xff", "[" * 9999], ids=range(7)
)
def test_bad_json_has_that_shape(contest, organiser, client, sent):
    address = "/api/v1/desk/contests/may/publications/"
    token = {"Authorization": f"Bearer {create_token(organiser, 'Test')[1]}"}

    assert error_of(client.post(address, sent, "application/json", headers=token))[0] == 400
    assert error_of(client.post(address, sent, "application/json")) == (401, "not_authenticated", [])


def test_a_fault_on_the_server_has_that_shape_too(client):
    client.raise_request_exception = False  # Without the `db` fixture, any query fails.

    assert error_of(client.get("/api/v1/contests/")) == (500, "server_error", [])


def test_too_many_fields_are_too_large(contest, client):
    assert error_of(client.post(f"{API}logs/", {"group": ["x"] * 20_000})) == (413, "too_large", [])


def test_an_empty_filter_is_no_filter_and_the_schema_allows_it(contest, client):
    publish_small(contest)
    schema = client.get("/api/v1/schema/?format=json").json()

    assert client.get(f"{RESULTS}?call=&band=+&table=").json() == client.get(RESULTS).json()
    assert "minLength" not in str(schema["paths"]["/api/v1/stations/"]["get"]["parameters"])
    assert schema["components"]["schemas"]["SendLogsRequest"]["properties"]["files"]["minItems"] == 1


@pytest.mark.parametrize("query", ["table_kind=", "publication=", "page_size="])
def test_any_empty_parameter_counts_as_not_given(contest, client, query):
    publish_small(contest)
    assert client.get(f"{RESULTS}?{query}").json() == client.get(RESULTS).json()


def test_a_nul_in_a_filter_is_refused(db, client):
    assert error_of(client.get("/api/v1/contests/?series=a%00")) == (400, "invalid", ["series"])


def test_a_forgotten_slash_is_added(client):
    response = client.get("/api/v1/contests?year=2024")

    assert (response.status_code, response.url) == (308, "/api/v1/contests/?year=2024")


@pytest.mark.parametrize("part", ["results", "entries"])
def test_paging_stays_with_its_publication(contest, client, part):
    publish_small(contest)
    page = client.get(f"{API}{part}/?page_size=2").json()
    import_logs(contest, {"c.edi": edi("OE3CCC", ("S50AAA", "OK1DDD"))})
    publish_now(contest, PublicationKind.FINAL)

    rest = client.get(page["next"]).json()

    assert sorted(row["call"] for row in page["results"] + rest["results"]) == ["OK1DDD", "S50AAA", "S51BBB"]
    assert rest["next"] is None
    assert len(client.get(f"{API}{part}/").json()["results"]) == 4


def test_a_new_contest_does_not_shift_the_pages(contest, organiser, client):
    make_contest(organiser, "june")
    page = client.get("/api/v1/contests/?page_size=1").json()
    make_contest(organiser, "july")

    assert [each["slug"] for each in page["results"] + client.get(page["next"]).json()["results"]] == [
        "june",
        "may",
    ]


@pytest.mark.parametrize("path", [API, RESULTS, f"{API}publications/"])
def test_an_etag_holds_until_something_changes(contest, client, path):
    publish_small(contest)
    same = {"If-None-Match": client.get(path)["ETag"]}
    assert client.get(path, headers=same).status_code == 304

    import_logs(contest, {"c.edi": edi("OE3CCC")})
    publish_now(contest, PublicationKind.FINAL)

    assert client.get(path, headers=same).status_code == 200


def test_a_published_answer_is_kept_ready_to_send(contest, client, django_assert_num_queries):
    publish_small(contest)
    plain = client.get(RESULTS).json()

    with django_assert_num_queries(1):
        packed = client.get(RESULTS, headers={"Accept-Encoding": "gzip"})

    assert json.loads(gzip.decompress(packed.content)) == plain
    assert "Accept-Encoding" in packed["Vary"]


def test_other_sites_may_read_but_get_no_cookies(contest, client):
    origin = {"Origin": "https://club.example.net"}
    asked = client.options(API, headers=origin | {"Access-Control-Request-Method": "GET"})
    read = client.get(API, headers=origin)

    assert read["Access-Control-Allow-Origin"] == "*"
    assert "etag" in read["Access-Control-Expose-Headers"]
    assert "Access-Control-Allow-Credentials" not in read
    assert "if-none-match" in asked["Access-Control-Allow-Headers"]
    assert "POST" not in asked["Access-Control-Allow-Methods"]


def test_each_address_has_its_own_limit_each_minute(contest, client, settings, monkeypatch):
    settings.API_READS_PER_MINUTE, settings.API_WRITES_PER_MINUTE = 2, 1
    monkeypatch.setattr(throttling.PerAddress, "minute", throttling._Minute())
    monkeypatch.setattr(throttling, "monotonic", lambda: 45)

    def statuses(*addresses):
        return [client.get(API, REMOTE_ADDR=address).status_code for address in addresses]

    assert statuses("192.0.2.1", "192.0.2.1", "192.0.2.1", "192.0.2.2") == [200, 200, 429, 200]
    assert statuses("2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:1::1") == [200, 200, 429, 200]
    first, second = (client.delete(API, REMOTE_ADDR="192.0.2.1") for _ in range(2))
    assert (first.status_code, error_of(second), second["Retry-After"]) == (405, (429, "throttled", []), "15")
    monkeypatch.setattr(throttling, "monotonic", lambda: 61)
    assert statuses("192.0.2.1") == [200]


def test_the_schema_is_valid_and_gives_no_warning(client, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    schema = client.get("/api/v1/schema/?format=json").json()

    validate(schema)
    assert "/api/v1/contests/{slug}/results/" in schema["paths"]
    assert client.get("/api/v1/schema/").text.startswith("openapi: 3")


def test_the_reference_describes_every_route_without_a_script_of_its_own(client, db):
    page = client.get("/api/v1/docs/").text

    for path in client.get("/api/v1/schema/?format=json").json()["paths"]:
        assert f"<code>{path}</code>" in page
    assert "<script>" not in page
    assert "style=" not in page
