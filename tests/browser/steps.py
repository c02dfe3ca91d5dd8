"""What people do in the browser, from a new site to final results."""

import re
import zipfile

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.plugins.stack import wait_for

THROUGH_THE_FORM = "YO2LZA_145.edi"
PATIENCE = 120_000  # Milliseconds to wait for a worker.
MANAGER, ENTRANT = "manager@example.net", "entrant@example.org"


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
    page.get_by_label("Name of the site").fill("Cupa Napoca")
    for _settings_then_pages in range(2):
        page.get_by_role("button", name="Save and continue").click()
    page.get_by_label("Rulebook").select_option("iaru-r1-subregional")
    page.get_by_label("Year").fill("2016")
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("7 May 2016").check()
    page.get_by_role("button", name="Create the contest").click()
    tab(page, "Settings")
    page.get_by_label("Deadline for logs", exact=True).fill("2069-01-01T00:00")
    page.get_by_role("button", name="Save").click()


def import_logs(page, folder, archive):
    with zipfile.ZipFile(archive, "w") as opened:
        for path in folder.glob("*logs/*"):
            if path.name != THROUGH_THE_FORM:
                opened.write(path, path.relative_to(folder))
    tab(page, "Logs")
    page.get_by_role("link", name="Import", exact=True).click()
    page.get_by_label("Zip of logs").set_input_files(archive)
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("heading", name="Import finished")).to_be_visible(timeout=PATIENCE)
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "129")
    expect(page.get_by_text("Files that were not taken")).to_have_count(0)


def send_log(page, stack, file):
    """Gives the private link."""
    page.goto(stack.url)
    page.get_by_label("Choose your log files").set_input_files(file)
    page.get_by_role("button", name="Check my log").click()
    page.get_by_label("E-mail").fill(ENTRANT)
    page.get_by_label("I accept this declaration").check()
    page.get_by_role("button", name="Send the log").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Thank you, we have your log")
    return page.locator(".private-link a").inner_text()


def mail_to(stack, address, subject):
    def found():
        return [mail for mail in stack.mails() if mail["To"] == address and subject in mail["Subject"]]

    return wait_for(found)[-1]


def link_in(mail):
    return re.search(r"http\S+", mail.get_content())[0]


def tab(page, name):
    page.locator(".tabs").get_by_role("link", name=re.compile(rf"^{name}( \d+)?$")).click()


def invite_manager(page, manager, stack):
    page.goto(f"{stack.url}/organise/")
    page.get_by_role("link", name="Invite people").click()
    page.get_by_label("E-mail").fill(MANAGER)
    page.get_by_label("National manager").check()
    page.get_by_label("Society").select_option(label="Romania (FRR)")
    page.get_by_role("button", name="Send the invitation").click()
    manager.goto(link_in(mail_to(stack, MANAGER, "invited")))
    manager.get_by_label("Password").fill("just as long")
    manager.get_by_role("button", name="Accept the invitation").click()


def publish(page, desk, *ticks, button="Publish only"):
    page.goto(f"{desk}publish/")
    for label in ticks:
        page.get_by_label(label, exact=True).check(timeout=PATIENCE)
    page.get_by_role("button", name=button).click(timeout=PATIENCE)
    page.wait_for_url(lambda address: not address.endswith("publish/"))


def results(page, stack, slug, number):
    """Rank and score, by table and call."""
    address = f"{stack.url}/api/v1/contests/{slug}/results/?publication={number}&page_size=1000"
    return {
        (row["table"], row["call"]): (row["rank"], row["score"])
        for row in page.request.get(address).json()["results"]
    }


def apply_preview(page):
    """Gives what it showed, as `results` does."""
    button = page.get_by_role("button", name="Apply the ruling")
    expect(button).to_be_visible(timeout=PATIENCE)
    shown = {}
    for row in page.locator("#live tbody tr").all():
        heading, score, rank = row.locator("th, td").all_text_contents()
        call, table = heading.split()[0], row.locator(".table-name").text_content()
        shown[table, call] = tuple(int("".join(cell.split("→")[-1].split())) for cell in (rank, score))
    button.click()
    expect(page.get_by_text("The ruling has been applied.")).to_be_visible()
    return shown
