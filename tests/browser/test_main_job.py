"""Real logs go in through the browser and checked results come out, on the real stack."""

import json
import re
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.steps import THROUGH_THE_FORM, assert_usable, create_contest, import_logs, send_log
from tests.contests.crawling import MARKERS, crawl
from tests.plugins.stack import ROBOT, wait_for
from tests.shared_data import shared


@pytest.fixture(scope="module")
def folder():
    return shared("data/napoca-2016")


def adjudicated(folder):
    command = ["adjudicate", "iaru-r1-subregional", folder / "logs", "--checklogs", folder / "checklogs"]
    done = subprocess.run([*ROBOT, *command, "--format", "json"], capture_output=True, check=True)
    return {(log["call"], log["band"]): log for log in json.loads(done.stdout)["logs"]}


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
