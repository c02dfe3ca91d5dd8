"""Real logs go in through the browser and checked results come out, on the real stack."""

import json
import re
import subprocess
import zipfile
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.contests.crawling import MARKERS, crawl
from tests.plugins.stack import ROBOT, wait_for
from tests.shared_data import shared

THROUGH_THE_FORM = "YO2LZA_145.edi"


@pytest.fixture(scope="module")
def folder():
    return shared("data/napoca-2016")


def assert_usable(page):
    """At a phone's width, and by axe-core's rules."""
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert [violation["id"] for violation in Axe().run(page).response["violations"]] == []


def adjudicated(folder):
    command = ["adjudicate", "iaru-r1-subregional", folder / "logs", "--checklogs", folder / "checklogs"]
    done = subprocess.run([*ROBOT, *command, "--format", "json"], capture_output=True, check=True)
    return {(log["call"], log["band"]): log for log in json.loads(done.stdout)["logs"]}


def create_contest(page, stack):
    page.goto(re.search(r"http\S+/accounts/\S+", stack.output())[0])
    page.get_by_label("E-mail").fill("organiser@example.net")
    page.get_by_label("Password").fill("long and odd")
    page.get_by_role("button", name="Create my account").click()
    page.get_by_role("link", name="New contest").click()
    page.get_by_label("Rulebook").select_option("iaru-r1-subregional")
    page.get_by_label("Year").fill("2016")
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("7 May 2016").check()
    page.get_by_role("button", name="Create the contest").click()
    page.get_by_role("link", name="Settings").click()
    page.get_by_label("Deadline for logs").fill("2069-01-01T00:00")
    page.get_by_role("button", name="Save").click()


def import_logs(page, folder, archive):
    with zipfile.ZipFile(archive, "w") as opened:
        for path in folder.glob("*logs/*"):
            if path.name != THROUGH_THE_FORM:
                opened.write(path, path.relative_to(folder))
    page.get_by_role("link", name="Import", exact=True).click()
    page.get_by_label("Zip of logs").set_input_files(archive)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("heading", name="Import finished")).to_be_visible(timeout=120_000)
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "129")
    expect(page.get_by_text("Files that were not used")).to_have_count(0)


def send_log(page, stack, file):
    """Gives the private link."""
    page.goto(stack.url)
    page.get_by_label("Choose your log files").set_input_files(file)
    page.get_by_role("button", name="Check my log").click()
    page.get_by_label("E-mail").fill("entrant@example.org")
    page.get_by_label("I accept this declaration").check()
    page.get_by_role("button", name="Send the log").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Thank you, we have your log")
    return page.locator(".private-link a").inner_text()


def test_from_real_logs_to_published_results(folder, browser, page, stack, tmp_path):
    create_contest(page, stack)
    import_logs(page, folder, tmp_path / "logs.zip")

    visitor = browser.new_page(java_script_enabled=False, viewport={"width": 360, "height": 700})
    link = send_log(visitor, stack, folder / "logs" / THROUGH_THE_FORM)
    (receipt,) = wait_for(stack.mails)
    assert link in receipt.get_content()

    def public_pages():
        return crawl(lambda path: visitor.request.get(stack.url + path).text())

    assert not [path for path, text in public_pages().items() if "YO2LZA" in text]

    page.get_by_role("link", name="Publish").click()
    page.get_by_role("button", name="Publish").click(timeout=120_000)  # It appears once the worker is done.
    expect(page.locator(".banner")).to_contain_text("Preliminary results")
    assert_usable(page)

    expected = adjudicated(folder)
    own = expected["YO2LZA", "145 MHz"]
    visitor.goto(page.url)
    table = visitor.get_by_role("table").filter(has=visitor.get_by_role("rowheader", name="YO2LZA")).first
    row = table.get_by_role("row").filter(has=visitor.get_by_role("rowheader", name="YO2LZA"))
    cells = ["".join(text.split()) for text in row.locator("th, td").all_inner_texts()]
    shown = dict(zip(table.get_by_role("columnheader").all_text_contents(), cells, strict=True))
    assert (int(shown["Score"]), int(shown["Uniques"])) == (own["score"], own["unique_qsos"])
    assert (shown["ODX"], int(shown["ODX km"])) == (
        own["odx"]["call"] + own["odx"]["locator"],
        own["odx"]["km"],
    )

    pages = public_pages()
    assert urlsplit(page.url).path in pages
    assert not [path for path, text in pages.items() if MARKERS.search(text)]

    (results,) = (text for path, text in pages.items() if re.fullmatch(r"/api/.*/results/", path))
    rows = [row for row in json.loads(results)["results"] if row["table_kind"] == "band"]
    fields = (
        "locator",
        "section",
        "score",
        "qsos",
        "deleted_qsos",
        "deleted_points_percent",
        "unique_qsos",
        "odx",
    )
    assert {(row["call"], row["band"]): [row[name] for name in fields] for row in rows} == {
        key: [log[name] for name in fields] for key, log in expected.items() if log["section"] != "CHECKLOG"
    }

    for address in (stack.url, link):
        page.goto(address)
        assert_usable(page)
    visitor.close()
