"""The station pages and the overview, which both come from a run's digest."""

from contests.models import Digest, Entry, PublicationKind
from contests.results import digests
from contests.results.stations.history import absences_of, history_of
from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from tests.contests.publishing import publish_small
from tests.contests.results.reading import rows_of, words
from tests.contests.scenes import log_of


def test_a_station_has_each_contests_newest_publication_and_nothing_unpublished(contest, organiser, client):
    publish_small(contest)
    publish_now(contest, PublicationKind.FINAL)
    import_logs(make_contest(organiser, "june"), {"a.edi": edi()})
    page = client.get("/stations/?call=s50aaa/p", follow=True)

    assert [(one.publication.number, one.score, one.rank) for one in history_of("S50AAA")] == [(2, 335, 1)]
    assert "335 1 Rank 1 of 2 · SO" in words(page.text)
    assert "June" not in page.text
    assert "not in any published results" in client.get("/stations/S59ZZZ/").text
    assert "starts with HELLO" in client.get("/stations/?call=hello").text
    assert "S50AAA 1 contest S51BBB 1 contest" in words(client.get("/stations/?call=s5").text)
    assert client.get("/stations/hello/").status_code == 404


def test_a_log_is_rebuilt_from_the_partners(contest, client):
    early = edi("OK1DDD", ("OE3CCC",)).replace(b"1500;OE3CCC;1;59;001;59;001", b"1430;OE3CCC;1;57;001;55;009")
    import_logs(contest, {"a.edi": edi("S50AAA", ("OE3CCC", "OK1DDD")), "d.edi": early})
    publish_now(contest)

    assert rows_of(client.get("/stations/OE3CCC/")) == [
        "14:30 OK1DDD JN78AA 112 SSB 55 009 JN77AA 57 001",
        "15:00 S50AAA JN75AA 223 SSB 59 001 JN77AA 59 001",
    ]
    assert absences_of("OK1DDD") == []


def test_the_overview(contest, client):
    publish_small(contest)
    page = client.get("/contests/may/results/1/overview/")

    assert "Logs 3 Countries 2 QSOs that count 4 Lost QSOs 20.0% Longest confirmed QSO 112 km" in words(
        page.text
    )
    assert "The longest ODX in the tables is 223 km." in words(page.text)
    assert rows_of(page, "results") == ["112 S50AAA JN75AA S51BBB JN76AA 145 MHz"]
    assert rows_of(page, "shares") == ["Slovenia 2 3 25.0%", "Czech Republic 1 1 0.0%"]
    assert {"4 May, 15:00 4", "✗ Not in log 1 20.00%"} <= set(rows_of(page))


def test_a_run_is_unpacked_once_and_again_if_its_digest_is_deleted(contest, client, monkeypatch):
    publish_small(contest)
    digests.prepare_missing()
    with monkeypatch.context() as patched:
        patched.delattr(digests, "judged_logs")
        before = client.get("/stations/OE3CCC/").text
        assert client.get("/contests/may/results/1/overview/").status_code == 200
    Digest.objects.all().delete()

    assert client.get("/stations/OE3CCC/").text == before


def test_a_call_with_a_prefix_or_suffix_leads_to_its_station(contest, client):
    import_logs(contest, {"a.edi": edi("DL/S50AAA/P")})
    publish_now(contest)

    for call in ("S50AAA/P", "dl/s50aaa/p", "S50AAA%2FP"):
        assert client.get(f"/stations/{call}/").url == "/stations/S50AAA/"
        assert client.get(f"/api/v1/stations/{call}/results/").json()["results"][0]["call"] == "DL/S50AAA/P"
    assert len(client.get("/api/v1/contests/may/stations/S51BBB/P/qsos/").json()["results"]) == 1
    assert [client.get(f"/stations/{odd}/").status_code for odd in ("%00", "a/b", "a//b", "%0A")] == [404] * 4


def test_a_log_under_a_wrong_call_is_listed_once_and_found_under_both_calls(scene, client):
    Entry.objects.filter(station="S50AAA").update(current=None)
    import_logs(scene.contest, {"a.edi": log_of("S50AAA", PCall="S50AAB")})
    publish_now(scene.contest)
    longest = [row.split()[0] for row in rows_of(client.get("/contests/may/results/1/overview/"), "results")]

    # Six stations a degree apart have one pair five degrees apart, two at four, and so on.
    assert longest[:6] == ["557", "445", "445", "334", "334", "334"]
    assert (
        "The log says S50AAB, but the other stations logged S50AAA." in client.get("/stations/S50AAA/").text
    )
    for call in ("S50AAA", "S50AAB"):
        assert client.get(f"/api/v1/stations/{call}/results/").json()["results"][0]["call"] == "S50AAB"


def test_a_page_does_not_wait_for_years_of_digests(contest, client, monkeypatch):
    publish_small(contest)
    monkeypatch.setattr(digests, "_PATIENCE_SECONDS", -1)
    assert "this page is not complete" in client.get("/stations/S50AAA/").text
    digests.prepare_missing()
    assert "this page is not complete" not in client.get("/stations/S50AAA/").text


def test_the_results_and_the_home_page_do_not_wait_for_a_large_digest(contest, client, monkeypatch):
    publish_small(contest)
    monkeypatch.setattr(digests, "_FEW_LOGS", 2)

    def have_odx():
        return ["Confirmed ODX" in client.get(path).text for path in ("/", "/contests/may/results/")]

    assert have_odx() == [False, False]
    digests.prepare_missing()
    assert have_odx() == [True, True]
