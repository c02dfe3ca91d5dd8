import re

import pytest

from contests.results.tables import html as tables
from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from tests.contests.publishing import publish_small
from tests.contests.results.reading import rows_of, words


def calls(client, path):
    return [row.split()[1] for row in rows_of(client.get(f"/contests/may/results/{path}"), "results")]


def test_filters_and_sorting(contest, client):
    publish_small(contest)
    expected = {
        "": ["S50AAA", "S51BBB", "OK1DDD"],
        "?section=mo": ["OK1DDD"],
        "?country=S5&band=2m": ["S50AAA", "S51BBB"],
        "?band=70cm": [],
        "?call=dl/s51bbb/p": ["S51BBB"],
        "?call=DD": ["OK1DDD"],
        "?sort=nonsense&page=-1&band=%00": ["S50AAA", "S51BBB", "OK1DDD"],
    }
    assert {query: calls(client, query) for query in expected} == expected


def test_sorting_keeps_the_rank_and_the_national_rank(contest, client):
    logs = [edi("S50AAA", ("OE3CCC",)), edi("S51BBB", ("OE3CCC",)), edi("OK1DDD", ("OE3CCC",))]
    import_logs(contest, {f"{number}.edi": log for number, log in enumerate(logs)})
    publish_now(contest)
    rows = rows_of(client.get("/contests/may/results/?sort=call"))

    assert [" ".join(row.split()[:6]) for row in rows] == [
        "2 OK1DDD JN78AA 112 OK 1",
        "1 S50AAA JN75AA 223 S5 1",
        "2 S51BBB JN76AA 112 S5 2",
    ]


def test_an_overall_table_shows_each_band_with_its_factor(organiser, client):
    contest = make_contest(organiser, rulebook_text='extends = "iaru-r1-uhf"\n')
    logs = {"a.edi": edi(worked=("OK1DDD",), PBand="432 MHz"), "b.edi": edi(PBand="1296 MHz")}
    import_logs(contest, logs)
    publish_now(contest)
    page = client.get("/contests/may/results/1/tables/overall-so/")

    assert "435 MHz × 1 1.3 GHz × 2.98214" in words(page.text)  # 334 / 112
    assert rows_of(page)[0].startswith("1 S50AAA JN75AA 668 S5 1 334 112 2 ")


@pytest.mark.parametrize("query", ["", "country=S5&"])
def test_a_large_table_is_shown_a_page_at_a_time(contest, client, monkeypatch, query):
    for name, value in {"_ALL_ON_ONE_PAGE": 4, "_LEADERS": 2, "_PAGE": 3}.items():
        monkeypatch.setattr(tables, name, value)
    import_logs(contest, {f"{n}.edi": edi(f"S5{n}ZZ", PSect="SO" if n < 5 else "MO") for n in range(6)})
    publish_now(contest)
    table = "1/tables/145-mhz-so/"

    assert calls(client, f"?{query}") == ["S50ZZ", "S51ZZ", "S55ZZ"]
    link = re.search(r'rel="next" href="(.*?)"', client.get(f"/contests/may/results/{table}?{query}").text)[1]
    assert link.replace("&amp;", "&") == f"?{query}page=2"
    assert calls(client, f"{table}?{query}page=2") == ["S53ZZ", "S54ZZ"]
    assert client.get("/contests/may/results/1/tables/none/").status_code == 404


def test_a_national_ranking_names_its_country_and_leads_with_its_places(contest, client):
    logs = [edi("S50AAA", ("S51BBB",), SAnte="9 el"), edi("OK1DDD", ("OE3CCC", "S51BBB"))]
    import_logs(contest, {f"{number}.edi": log for number, log in enumerate(logs)})
    publish_now(contest)
    page = client.get("/contests/may/results/?country=s5")

    assert "145 MHz SO · Slovenia" in words(page.text)
    assert rows_of(page, "results") == ["1 S50AAA JN75AA 112 2 1 112 S51BBB JN76AA 100 W 9 el 112 0 0.00% 0"]


def test_logs_in_no_section_get_no_rank(contest, client):
    import_logs(contest, {"a.edi": edi(PSect="?")})
    publish_now(contest)

    assert rows_of(client.get("/contests/may/results/"), "results")[0].startswith("S50AAA JN75AA 112 1 ")
    assert client.get("/api/v1/contests/may/results/").json()["results"][0]["ranked"] is False
