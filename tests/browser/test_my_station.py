"""An entrant on a phone: a first log, a correction, another device, and leaving."""

import re

from playwright.sync_api import expect

from tests.browser.steps import ENTRANT, assert_usable, mail_to
from tests.contests.helpers import PERIOD, SUBREGIONAL, edi

PHONE = {"viewport": {"width": 360, "height": 700}, "locale": "en-GB"}
OPEN_A_CONTEST = f"""
from datetime import datetime
from contests.models import User
from contests.organising.contests.actions import change_contest, create_contest
from scoring.rulebook import Period
at, organiser = datetime.fromisoformat, User.objects.create_user("organiser@example.net", "long and odd")
period = Period(at("{PERIOD.start}"), at("{PERIOD.end}"))
contest = create_contest(organiser, slug="may", title="May", rulebook_text={SUBREGIONAL!r}, period=period)
change_contest(contest, logs_due=at("2069-01-01T00:00Z"))
"""


def drop(page, stack, data):
    page.goto(stack.url)
    file = {"name": "log.edi", "mimeType": "text/plain", "buffer": data}
    page.get_by_label("Choose your log files").set_input_files(file)
    page.get_by_role("button", name="Check my log").click()


def test_from_the_first_log_to_erasure(browser, stack):
    stack.manage("shell", "-c", OPEN_A_CONTEST)
    phone, tablet = browser.new_page(java_script_enabled=False, **PHONE), browser.new_page(**PHONE)
    drop(phone, stack, edi(SAnte=""))
    phone.get_by_label("Antenna", exact=True).fill("Dish")
    phone.get_by_label("E-mail").fill(ENTRANT)
    phone.get_by_label("I accept this declaration").check()
    phone.get_by_role("button", name="Send the log").click()

    with phone.expect_request(f"{stack.url}/") as public:
        drop(phone, stack, edi(SAnte="", worked=("S51BBB", "OE3CCC")))
    assert "sender=" not in public.value.all_headers().get("cookie", "")
    expect(phone.get_by_text("This will replace the log that you sent before.")).to_be_visible()
    phone.get_by_role("button", name="Accept and send the log").click()
    expect(phone.get_by_role("heading", name="S50AAA")).to_contain_text("version 2")

    tablet.goto(
        re.search(r"http\S+/my-station/link/\S+", mail_to(stack, ENTRANT, "Receipt").get_content())[0]
    )
    assert_usable(tablet)
    tablet.get_by_role("button", name="Open “My station”").click()
    expect(tablet.locator(".round .figure")).to_have_text("335")
    assert_usable(tablet)
    tablet.get_by_role("link", name="Erase my data").click()
    assert_usable(tablet)
    tablet.get_by_role("button", name="Erase my personal data").click()
    expect(tablet.get_by_text("Your personal data has been erased.")).to_be_visible()

    phone.get_by_role("link", name="Open “My station”").click()
    expect(phone.get_by_text("There are no logs here yet.")).to_be_visible()
