"""From the log deadline to a certificate, on the real logs and the real stack."""

import io
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.steps import THROUGH_THE_FORM, assert_usable, create_contest, import_logs, send_log
from tests.plugins.stack import wait_for
from tests.shared_data import shared

PATIENCE = 120_000  # Milliseconds to wait for a worker.
MANAGER, ENTRANT = "manager@example.net", "entrant@example.org"


def mail_to(stack, address, subject):
    def found():
        return [mail for mail in stack.mails() if mail["To"] == address and subject in mail["Subject"]]

    return wait_for(found)[-1]


def link_in(mail):
    return re.search(r"http\S+", mail.get_content())[0]


def tab(page, name):
    page.locator(".tabs").get_by_role("link", name=name, exact=True).click()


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


def publish(page, desk, *ticks):
    page.goto(f"{desk}publish/")
    for label in ticks:
        page.get_by_label(label, exact=True).check(timeout=PATIENCE)
    page.get_by_role("button", name="Publish").click(timeout=PATIENCE)
    page.wait_for_url(re.compile(r"/results/\d+/"))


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
        call, score, rank, table = row.locator("th, td").all_text_contents()
        shown[table, call] = tuple(int("".join(cell.split("→")[-1].split())) for cell in (rank, score))
    button.click()
    expect(page.get_by_text("The ruling has been applied.")).to_be_visible()
    return shown


def test_from_the_deadline_to_a_certificate(browser, page, stack, tmp_path):
    folder = shared("data/napoca-2016")
    manager, entrant = (browser.new_page(java_script_enabled=False) for _ in range(2))
    create_contest(page, stack)
    desk = page.url
    slug = desk.split("/")[-2]
    import_logs(page, folder, tmp_path / "logs.zip")
    private_link = send_log(entrant, stack, folder / "logs" / THROUGH_THE_FORM)
    invite_manager(page, manager, stack)
    publish(page, desk)
    preliminary = results(page, stack, slug, 1)

    # The Romanian manager, without JavaScript.
    manager.locator("main .listing a").first.click()
    queue = manager.locator(".queue > li")
    expect(queue.first).to_contain_text("YO5OJC, 145 MHz")
    expect(queue.first.locator(".suggestion").first).to_contain_text("serials are the wrong way round")
    assert {text[:2] for text in queue.locator("> div:first-child > a").all_inner_texts()} <= {
        "YO",
        "YP",
        "YR",
    }
    queue.first.get_by_role("button", name="Swap the serials").click()
    previewed = apply_preview(manager)
    (table,) = (table for table, call in previewed if call == "YO5OJC" and "145" in table)
    assert previewed[table, "YO5OJC"][1] > preliminary[table, "YO5OJC"][1]
    tab(manager, "Validation")
    manager.get_by_role("button", name="Validate all").click()
    expect(manager.get_by_text("Nothing waits for validation")).to_be_visible()

    page.goto(f"{desk}validation/?society=BFRA")
    assert_usable(page)
    bulgarian = stack.url + page.get_by_role("link", name=re.compile("^LZ")).first.get_attribute("href")
    assert [manager.goto(bulgarian + path).status for path in ("", "rule/check_log/")] == [403, 403]

    entrant.goto(private_link)
    entrant.get_by_role("link", name="Dispute a QSO").click()
    entrant.get_by_label("QSO").select_option(index=1)
    entrant.get_by_label("Why is the verdict wrong?").fill("I am sure that I copied it right.")
    entrant.get_by_role("button", name="Send the complaint").click()
    page.goto(f"{desk}publish/")
    expect(page.get_by_text("Complaints without an answer: 1.")).to_be_visible(timeout=PATIENCE)
    expect(page.get_by_text("Not validated yet")).to_contain_text("Bulgaria")
    expect(page.get_by_text("Not validated yet")).not_to_contain_text("Romania")

    manager.goto(link_in(mail_to(stack, MANAGER, "complaint from YO2LZA")))
    expect(manager.get_by_text("I am sure that I copied it right.")).to_be_visible()
    expect(manager.get_by_role("heading", name="The evidence in publication 1")).to_be_visible()
    manager.get_by_label("Answer").fill("The other log is clear, so the verdict stands.")
    manager.get_by_role("button", name="Send the answer").click()
    assert "the verdict stands" in mail_to(stack, ENTRANT, "answer to your complaint").get_content()

    publish(page, desk, "Final results", "Publish final results despite the warnings")
    expect(page.get_by_text("Changes since publication 1")).to_be_visible()
    assert results(page, stack, slug, 2) == preliminary | previewed
    assert results(page, stack, slug, 1) == preliminary

    page.goto(desk)
    tab(page, "Mailings")
    page.get_by_role("button", name="Mail results and certificates").click()
    files = {
        part.get_filename(): part.get_content()
        for part in mail_to(stack, ENTRANT, "Final results").iter_attachments()
    }
    certificate = next(data for name, data in files.items() if name.startswith("certificate"))
    assert "YO2LZA" in PdfReader(io.BytesIO(certificate)).pages[0].extract_text()
    manager.close()
    entrant.close()
