"""What the public may see, and when."""

import re

import icalendar

from contests.runs.working import bring_up_to_date
from tests.contests.crawling import MARKERS
from tests.contests.helpers import edi, import_logs, publish_now, send
from tests.contests.results.reading import rows_of

RESULTS = "/api/v1/contests/may/results/"
GUESSES = ("/contests/may/results/", "/contests/may/results/1/", RESULTS, f"{RESULTS}?publication=1")
GUESSES += ("/contests/may/results/1/overview/", "/stations/S51BBB/", "/stations/S50AAA/")


def test_nothing_from_another_log_is_seen_before_publication(contest, client):
    send(edi("S51BBB", ("OK1DDD",)))  # S50AAA is not in this log.
    own = send(edi("S50AAA", ("S51BBB",)))
    entrants_pages = (own.entry.private_path, own.upload.get_absolute_url())

    def look():
        paths = (*GUESSES, *entrants_pages, "/", "/contests/may/", "/contests/may/received/")
        pages = {path: client.get(path).text for path in paths}
        return {path: re.sub(r'csrfmiddlewaretoken" value="\w+', "", text) for path, text in pages.items()}

    before = look()
    bring_up_to_date(contest.pk)
    assert look() == before
    assert not [path for path, text in before.items() if "OK1DDD" in text or "JN78AA" in text]

    publish_now(contest)
    assert "OK1DDD" in client.get("/contests/may/results/").text
    assert "Lost QSOs" in client.get(own.entry.private_path).text


def test_no_personal_data_is_public(contest, client):
    token = send(edi(PClub="Private Name")).entry.token
    import_logs(contest, {"Private.edi": edi("S51BBB", ("S50AAA",))})
    publish_now(contest)
    reports = [f"/contests/may/results/1/logs/{entry.pk}/" for entry in contest.entries.all()]
    pages = {path: client.get(path).text for path in (*GUESSES, *reports, "/contests/may/received/")}

    assert not [path for path, text in pages.items() if MARKERS.search(text) or token in text]


def test_claimed_scores_wait_for_the_deadline(contest, client, pass_deadline):
    send(edi("S50AAA", ("S51BBB", "OK1DDD")))
    import_logs(contest, {"b.edi": edi("S51BBB", ("S50AAA",))}, borrowed=True)

    assert rows_of(client.get("/contests/may/received/")) == [
        "S50AAA 145 MHz Accepted",
        "S51BBB 145 MHz Borrowed check log",
    ]
    pass_deadline()
    assert rows_of(client.get("/contests/may/received/?call=s50aaa/p")) == [f"S50AAA 145 MHz {112 + 334} SO"]


def test_a_fault_gets_a_page_that_needs_no_database(client):
    client.raise_request_exception = False  # Without the `db` fixture, any query fails.
    page = client.get("/")

    assert (page.status_code, "error on our server" in page.text) == (500, True)


def test_a_calendar_without_contests_still_has_a_component(db, client):
    (zone,) = icalendar.Calendar.from_ical(client.get("/calendar.ics").content).subcomponents

    assert (zone.name, zone["TZID"], len(zone.subcomponents)) == ("VTIMEZONE", "UTC", 1)
