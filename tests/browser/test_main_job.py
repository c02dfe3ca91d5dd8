"""Real logs go in through the browser, and checked results and a certificate come out, on the real stack."""

import io
import json
import re
import subprocess

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.steps import (
    ENTRANT,
    MANAGER,
    PATIENCE,
    THROUGH_THE_FORM,
    apply_preview,
    assert_usable,
    create_contest,
    import_logs,
    invite_manager,
    link_in,
    mail_to,
    publish,
    results,
    send_log,
)
from tests.plugins.stack import ROBOT
from tests.shared_data import shared


def adjudicated(folder):
    command = ["adjudicate", "iaru-r1-subregional", folder / "logs", "--checklogs", folder / "checklogs"]
    done = subprocess.run([*ROBOT, *command, "--format", "json"], capture_output=True, check=True)
    return {(log["call"], log["band"]): log for log in json.loads(done.stdout)["logs"]}


def assert_as_the_command_line_says(page, api, folder):
    expected = {key: log for key, log in adjudicated(folder).items() if log["section"] != "CHECKLOG"}
    own = expected["YO2LZA", "145 MHz"]
    row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name="YO2LZA")).first
    cells = ["".join(text.split()) for text in row.locator("th, td").all_text_contents()]
    assert str(own["score"]) in cells
    assert own["odx"]["call"] in row.text_content()

    rows = page.request.get(f"{api}?page_size=1000").json()["results"]
    fields = "locator section score qsos deleted_qsos deleted_points_percent unique_qsos odx"
    assert {
        (row["call"], row["band"]): [row[name] for name in fields.split()]
        for row in rows
        if row["table_kind"] == "band"
    } == {key: [log[name] for name in fields.split()] for key, log in expected.items()}


def test_from_real_logs_to_a_certificate(browser, page, stack, tmp_path):
    folder = shared("data/napoca-2016")
    manager, entrant = (browser.new_page(java_script_enabled=False) for _ in range(2))
    create_contest(page, stack)
    desk = page.url
    slug = desk.split("/")[-2]
    import_logs(page, folder, tmp_path / "logs.zip")
    private_link = send_log(entrant, stack, folder / "logs" / THROUGH_THE_FORM)
    assert private_link in mail_to(stack, ENTRANT, "").get_content()
    invite_manager(page, manager, stack)
    assert "YO2LZA" not in entrant.request.get(f"{stack.url}/contests/{slug}/results/").text()
    publish(page, desk)
    assert_as_the_command_line_says(page, f"{stack.url}/api/v1/contests/{slug}/results/", folder)
    preliminary = results(page, stack, slug, 1)

    # The Romanian manager, without JavaScript.
    manager.goto(f"{stack.url}/organise/")
    manager.get_by_role("link", name=re.compile(r"Validate \d+ entries")).click()
    queue = manager.locator(".queue > li")
    swapped = queue.filter(has_text="YO5OJC, 145 MHz")
    expect(swapped).to_contain_text("serial numbers are in each other's place")
    assert {text[:2] for text in queue.locator("> div:first-child > a").all_inner_texts()} <= {
        "YO",
        "YP",
        "YR",
    }
    swapped.get_by_role("button", name="Swap the serial").click()
    previewed = apply_preview(manager)
    (table,) = (table for table, call in previewed if call == "YO5OJC" and "145" in table)
    assert previewed[table, "YO5OJC"][1] > preliminary[table, "YO5OJC"][1]
    manager.get_by_role("button", name="Validate all").click(timeout=PATIENCE)
    expect(manager.get_by_role("heading", name="Nothing in doubt")).to_have_count(0)
    queue.first.get_by_role("link").first.click()
    while manager.get_by_role("link", name="The queue").count():  # Each doubt and winner leads to the next.
        if (note := manager.locator(".validate [name=note]")).count():
            note.fill("Known to us.")
        with manager.expect_navigation():
            manager.locator(".validate button").click()
    expect(manager.get_by_text("Nothing waits for validation")).to_be_visible()

    page.goto(f"{desk}validation/?society=BFRA")
    assert_usable(page)
    bulgarian = stack.url + page.get_by_role("link", name=re.compile("^LZ")).first.get_attribute("href")
    assert [manager.goto(bulgarian + path).status for path in ("", "rule/check_log/")] == [403, 403]

    entrant.goto(private_link)
    entrant.get_by_role("link", name="Complain about a QSO").click()
    entrant.get_by_role("checkbox").first.check()
    entrant.get_by_label("What is wrong, and why?").fill("I am sure that I copied it right.")
    entrant.get_by_role("button", name="Send the complaint").click()
    page.goto(f"{desk}publish/")
    expect(page.get_by_text("Complaints without an answer: 1.")).to_be_visible(timeout=PATIENCE)
    expect(page.get_by_text("Not validated yet")).to_contain_text("Bulgaria")
    expect(page.get_by_text("Not validated yet")).not_to_contain_text("Romania")

    manager.goto(link_in(mail_to(stack, MANAGER, "complaint from YO2LZA")))
    expect(manager.get_by_text("I am sure that I copied it right.")).to_be_visible()
    expect(manager.get_by_role("heading", name="as in publication 1")).to_be_visible()
    manager.get_by_label("Answer").fill("The other log is clear, so the verdict stands.")
    manager.get_by_role("button", name="Send the answer").click()
    assert "the verdict stands" in mail_to(stack, ENTRANT, "answer to your complaint").get_content()

    publish(
        page, desk, "Final results", "Publish final results despite the warnings", button="Publish and mail"
    )
    page.goto(f"{stack.url}/contests/{slug}/results/")
    expect(page.get_by_text("Changes since publication 1")).to_be_visible()
    assert results(page, stack, slug, 2) == preliminary | previewed
    assert results(page, stack, slug, 1) == preliminary

    files = {
        part.get_filename(): part.get_content()
        for part in mail_to(stack, ENTRANT, "Final results").iter_attachments()
    }
    certificate = next(data for name, data in files.items() if name.startswith("certificate"))
    assert "YO2LZA" in PdfReader(io.BytesIO(certificate)).pages[0].extract_text()
    manager.close()
    entrant.close()
