"""The station pages and the overview, which both come from a run's digest."""

from contests.models import Digest, PublicationKind
from contests.results import digests
from contests.results.stations.history import absences_of, history_of
from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from tests.contests.publishing import publish_small
from tests.contests.results.reading import rows_of, words


def test_a_station_has_each_contests_newest_publication_and_nothing_unpublished(contest, organiser, client):
    publish_small(contest)
    publish_now(contest, PublicationKind.FINAL)
    import_logs(make_contest(organiser, "june"), {"a.edi": edi()})
    page = client.get("/stations/?call=s50aaa/p", follow=True)

    assert [(one.publication.number, one.score, one.rank) for one in history_of("S50AAA")] == [(2, 335, 1)]
    assert "335 Rank 1 of 2 · SO" in words(page.text)
    assert "June" not in page.text
    assert "in no published results" in client.get("/stations/S59ZZZ/").text
    assert "does not look like a call" in client.get("/stations/?call=hello").text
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

    assert "Logs 3 Countries 2 QSOs that count 4 QSOs lost 20.0% Longest QSO 112 km" in words(page.text)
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
