"""What people do in the browser to get the real logs into a new site."""

import re
import zipfile

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

THROUGH_THE_FORM = "YO2LZA_145.edi"


def assert_usable(page):
    """At a phone's width, and by axe-core's rules."""
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert [violation["id"] for violation in Axe().run(page).response["violations"]] == []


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
