"""Every kind of public page passes axe-core, light and dark, and fits a phone.

To add a page, give it a line in `PAGES`. `build_site` makes what the pages show, and fills in their braces.
"""

from pathlib import Path
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.staticfiles.finders import find
from django.db import transaction
from django.test import Client

PAGES = [
    "/",
    "/contests/",
    "/contests/open/",
    "/contests/open/results/",
    "/contests/open/lost-link/",
    "/contests/open/type/",
    "/contests/may/",
    "/contests/may/received/",
    "/contests/may/borrowed/",
    "/contests/may/rules/",
    "/contests/may/results/",
    "/contests/may/results/1/tables/145-mhz-so/?sort=odx&country=S5",
    "/contests/may/results/2/overview/",
    "/contests/may/results/2/downloads/",
    "/contests/may/results/2/logs/{entry}/",
    "/contests/may/results/2/logs/{entry}/compare/?with=S51BBB",
    "/contests/may/results/2/logs/{entry}/reach/",
    "/contests/may/claimed/",
    "/contests/may/soapbox/",
    "/privacy/",
    "/help/",
    "/try/",
    "/records/",
    "/clubs/",
    "/clubs/RADIOCLUB/",
    "/stations/?call=s5",
    "/stations/S50AAA/",
    "/stations/OE3CCC/",
    "/series/",
    "/series/year/",
    "/rulebooks/",
    "/certificates/{certificate}/",
    "/api/v1/docs/",
    "/accounts/sign-in/",
    "/entry/{token}/",
    "/entry/{open_token}/",
    "/no-such-page/",
]
# axe-core takes many seconds over a very long page, so it is spared the parts that only repeat others.
REPETITIVE = {"/api/v1/docs/": "main :is(section, details, li, tr):nth-of-type(n + 3)"}
COLOURS_ONLY = {"runOnly": ["color-contrast", "link-in-text-block"], "resultTypes": ["violations"]}


def build_site():
    from contests.models import PublicationKind, User
    from contests.organising.series.actions import add_rounds, create_series
    from contests.results.certificates.issuing import certificates_of
    from contests.results.received.claims import show_claim
    from contests.results.soapbox.actions import write
    from contests.results.soapbox.photos import photo_from
    from tests.contests.helpers import SUBREGIONAL, edi, import_logs, make_contest, publish_now
    from tests.contests.publishing import rule
    from tests.contests.results.photos import picture

    organiser = User.objects.create_user("organiser@example.net", is_organiser=True)
    rules = f"{SUBREGIONAL}[series]\nbest = 1\n[clubs]\ntable = true\n"
    import_logs(still_open := make_contest(organiser, "open"), {"a.edi": edi()})
    contest = make_contest(organiser, rulebook_text=rules)
    series = create_series(organiser, slug="year", title="Year", rulebook_text=rules)
    add_rounds(series, organiser, contests=[contest])
    faulty = edi("DL/S50AAA/P", ("S51BBB", "OE3CCC", "OK1DDD", "OE3CCC"), PClub="Radio Club")
    logs = {
        "a.edi": faulty.replace(b"59;001;;JN76AA", b"59;007;;JN76AA"),
        "b.edi": edi("S51BBB", ("S50AAA", "OK1DDD")).replace(b"JN75AA", b"JN75AB"),
        "c.edi": edi(PBand="432 MHz"),
        "n.edi": edi("S52NNN", ("S51BBB", "OE3CCC")).replace(b"S51BBB", b"S53EEE"),
        "m.edi": edi("S54MMM", ("S51BBB",)).replace(b"S51BBB", b"S53EEE"),
    }
    import_logs(contest, logs)
    import_logs(contest, {"d.edi": edi("OK1DDD", ("S51BBB",))}, borrowed=True)
    publish_now(contest)
    entry = contest.entries.get(station="S50AAA", band="145 MHz")
    write(entry, "Fog on the hill.", photo_from(picture()))
    show_claim(entry, True)
    rule(entry, "deduct", "Too much power", number=10)
    certificate = certificates_of(publish_now(contest, PublicationKind.FINAL))[0]
    tokens = {"token": entry.token, "open_token": still_open.entries.get().token}
    return {"entry": entry.pk, "certificate": certificate.code, **tokens}


@pytest.fixture(scope="module")
def db(django_db_setup, django_db_blocker):
    """In place of pytest-django's, which would still be using the database while Playwright runs."""
    return django_db_blocker


@pytest.fixture(scope="module")
def answers(db):
    with db.unblock(), transaction.atomic():
        values = build_site()
        found = {path: Client().get(path.format(**values)) for path in PAGES}
        transaction.set_rollback(True)
    return found


def show(page, answer):
    def serve(route):
        name = urlsplit(route.request.url).path
        if name.startswith("/static/"):
            route.fulfill(path=Path(find(name.removeprefix("/static/"))))
        else:
            route.fulfill(body=answer.content, headers=dict(answer.headers))

    page.route("**/*", serve)
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto("http://localhost/")


@pytest.mark.parametrize("path", PAGES)
def test_a_page_is_usable(answers, page, path):
    answer, axe = answers[path], Axe()
    assert answer.status_code == (404 if "no-such" in path else 200)

    def violations(options):
        found = page.evaluate("options => axe.run(options)", options)["violations"]
        return [(one["id"], one["nodes"][0]["html"]) for one in found]

    show(page, answer)
    page.evaluate(axe.axe_script)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    if path in REPETITIVE:
        page.evaluate("css => document.querySelectorAll(css).forEach(one => one.remove())", REPETITIVE[path])
    assert violations({"resultTypes": ["violations"]}) == []
    page.set_viewport_size({"width": 1200, "height": 700})
    page.emulate_media(color_scheme="dark")
    assert violations(COLOURS_ONLY) == []


def test_the_first_row_of_the_results_is_on_a_phones_first_screen(answers, page):
    show(page, answers["/contests/may/results/"])
    row = page.locator(".results tbody tr").first.bounding_box()

    assert row["y"] + row["height"] < 667


def test_a_map_names_its_dots_zooms_and_replays(answers, page):
    show(page, answers["/contests/may/results/2/logs/{entry}/"])
    picture, dots = page.locator("svg.map"), page.locator("path.dots")
    picture.scroll_into_view_if_needed()
    spot = page.locator("path.odx-dot").bounding_box()
    at = (spot["x"] + spot["width"] / 2, spot["y"] + spot["height"] / 2)

    page.mouse.move(*at)
    assert page.locator(".tip a").inner_text() == "OE3CCC JN77AA · 223 km · 15:00"
    page.mouse.click(*at)
    assert "OE3CCC" in page.locator("tr:target").inner_text()
    page.get_by_label("Zoom in").click()
    assert picture.get_attribute("viewBox").split()[2:] == ["700", "525"]
    for step, count in (("0", 0), ("1", 1)):  # Every QSO is in the second hour.
        page.get_by_label("Time in the contest").fill(step)
        assert dots.get_attribute("d").count("M") == count
    assert page.locator(".controls span").inner_text() == "4 May, 15:00 · QSOs so far: 1"
