"""Locators here are whole degrees apart on one meridian, so QSOs score 112, 223 and 334."""

import json
import re

import pytest

from tests.contests.helpers import edi, import_logs, make_contest, publish_now
from tests.contests.publishing import entry_of
from tests.contests.results.reading import rows_of, words


def of(call, part=""):
    return f"/contests/may/results/1/logs/{entry_of(call)}/{part}"


def map_data(page):
    return json.loads(re.search(r'<script type="application/json">(.*?)</script>', page.text)[1])


@pytest.fixture
def published(contest):
    """S50AAA and S52NNN are both in JN75AA. S51BBB is 111 km away."""
    logs = {
        "a.edi": edi("S50AAA", ("S51BBB",)),
        "n.edi": edi("S52NNN", ("S51BBB", "OK1DDD", "OE3CCC")).replace(b"1500;OK1DDD", b"1710;OK1DDD"),
        "b.edi": edi("S51BBB", ("S50AAA", "OK1DDD")),
    }
    import_logs(contest, logs)
    publish_now(contest)


def test_two_logs_are_compared(published, client):
    page = client.get(of("S50AAA", "compare/?with=s52nnn/p"))

    assert rows_of(page, "duel")[:2] == [f"Score 112 {334 + 223}", "QSOs 1 2"]
    assert rows_of(page, "claimed") == [
        "S51BBB no points for S52NNN JN76AA 15:00 112",
        "OK1DDD JN78AA 17:10 334",
        "OE3CCC JN77AA 15:00 223",
    ]
    assert {"4 May, 16:00 112 223", "4 May, 17:00 112 557", "0° 112 557"} <= set(rows_of(page))
    # Their QSO with each other is nobody's miss.
    assert rows_of(client.get(of("S50AAA", "compare/?with=S51BBB")), "claimed") == ["OK1DDD JN78AA 15:00 223"]


@pytest.mark.parametrize("wanted", ["S50AAA", "OK1DDD", "<q>", "9" * 50])
def test_a_rival_without_a_log_is_said_to_have_none(published, client, wanted):
    page = client.get(of("S50AAA", f"compare/?with={wanted}")).text

    assert ("have no other log of" in page, "<Q>" in page) == (True, False)


def test_within_reach_has_what_neighbours_worked_but_no_unique(published, client):
    assert rows_of(client.get(of("S50AAA", "reach/"))) == ["OK1DDD JN78AA 334 0° S52NNN 17:10"]
    assert "No other log on this band is from within 100 km." in words(
        client.get(of("S51BBB", "reach/")).text
    )


def test_a_map_has_each_qsos_name_link_and_hour(published, client):
    report, overview = client.get(of("S52NNN")), client.get("/contests/may/results/1/overview/")
    dots = {call: (step, note, link) for _x, _y, step, call, note, link in map_data(report)["layers"]["dots"]}
    step, note, link = dots["OK1DDD"]

    assert (map_data(report)["steps"][step], note) == ("4 May, 17:00", "JN78AA · 334 km · 17:10")
    assert re.search(f'<tr id="{link[1:]}">.*OK1DDD', report.text)
    assert [hop[0] for hop in map_data(overview)["hops"]] == [1, 1, 3]
    assert map_data(overview)["notes"][3] == "The longest QSOs, up to 334 km: S52NNN to OK1DDD"


def test_no_page_needs_a_locator(organiser, client):
    rules = 'extends = "iaru-r1-subregional"\n[exchange]\nlocator = false\n[scoring]\npoints_by = "qso"\n'
    contest = make_contest(organiser, rulebook_text=rules)
    logs = (edi("S50AAA", ("S51BBB", "OE3CCC")), edi("S51BBB", ("S50AAA",)))
    import_logs(contest, {f"{n}.edi": re.sub(rb";JN7\dAA", b";", log) for n, log in enumerate(logs)})
    publish_now(contest)
    paths = [of("S50AAA", part) for part in ("", "reach/", "compare/?with=S51BBB", "picture.png")]
    paths += [f"/contests/may/results/1/{part}" for part in ("", "overview/", "picture.png")]
    paths += ["/", "/records/", "/stations/S50AAA/", "/stations/S50AAA/picture.png", "/stations/OE3CCC/"]
    pages = {path: client.get(path) for path in paths}

    assert {page.status_code for page in pages.values()} == {200}
    assert 'class="map"' not in pages[of("S50AAA")].text
    assert "ODX km" not in pages["/contests/may/results/1/"].text
