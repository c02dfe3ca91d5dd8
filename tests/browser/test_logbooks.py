"""On a phone: a whole logbook, and a log in local time."""

from playwright.sync_api import expect

from tests.browser.steps import assert_usable
from tests.browser.test_paper_log import CREATE
from tests.contests.entering.test_logbooks import logbook
from tests.contests.helpers import edi


def choose(page, stack, name, data):
    page.goto(stack.url)
    page.get_by_label("Choose your log files").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": data}
    )
    page.get_by_role("button", name="Check my log").click()


def test_a_logbook_and_a_log_in_local_time(page, stack):
    stack.manage("shell", "--command", CREATE)

    choose(page, stack, "wsjtx_log.adi", logbook(1000, 50).encode())
    expect(page.get_by_text("50\u202f000 QSOs are not from this contest")).to_be_visible(timeout=30_000)
    expect(page.get_by_text("JN75AA").first).to_be_visible()
    assert_usable(page)

    late = edi("S51BBB", ["S50AAA", "OE3CCC"], day="240505").replace(b";1500;", b";1540;")
    choose(page, stack, "s51bbb.edi", late)
    assert_usable(page)
    page.get_by_role("button", name="Move all QSOs 2 hours earlier").click()
    expect(page.get_by_text("change the time of all QSOs: 2 hours earlier")).to_be_visible()
    page.get_by_label("I accept this declaration").check()
    page.get_by_role("button", name="Send the log").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Thank you, we have your log")
