"""A paper log is typed by keyboard, survives a closed tab, and ends up in the published results."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.plugins.stack import wait_for

CREATE = """
from contests.models import User
from tests.contests.helpers import make_contest
make_contest(User.objects.create_user("organiser@example.net", "secret", is_organiser=True))
"""
PUBLISH = """
import time
from contests.models import Contest
from tests.contests.helpers import publish_now
while Contest.objects.get().is_stale:
    time.sleep(0.1)
publish_now(Contest.objects.get())
"""


def test_a_typed_log_reaches_the_results(page, stack):
    stack.manage("shell", "--command", CREATE)
    page.set_viewport_size({"width": 360, "height": 700})
    address = f"{stack.url}/contests/may/type/"
    page.goto(address)
    page.get_by_label("Your call").focus()
    for answer in ("s50aaa", "jn75aa", "145", "SO", "100", "Yagi", ""):
        page.keyboard.type(answer)
        page.keyboard.press("Tab")
    page.keyboard.type("sender@example.org\n")
    # Each degree northwards is 111.2 km. The serial sent is filled in, and the report sent repeats.
    page.keyboard.type("1500 s51bbb 59 57 17 jn76aa")
    expect(page.locator("#preview")).to_have_text("112 km")
    page.keyboard.type("\n1510 oe3ccc  55 4 jn77aa\n1520 s51bbb/p")
    expect(page.locator("#preview")).to_contain_text("duplicate of QSO 1")
    page.keyboard.press("Escape")
    page.keyboard.type("0830\nok1ddd\n")

    tab = page.context.new_page()
    page.close()
    tab.set_viewport_size({"width": 360, "height": 700})
    tab.goto(address)
    expect(tab.locator("#score")).to_have_text("335")
    expect(tab.get_by_label("Serial sent")).to_have_value("003")
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    assert [violation["id"] for violation in Axe().run(tab).response["violations"]] == []

    tab.get_by_label("Report received").focus()
    tab.keyboard.type("53 120 jn78aa\n")
    expect(tab.locator("#rows .km")).to_have_text(["334 km", "223 km", "112 km"])
    tab.get_by_role("button", name="Check my log").press("Enter")
    tab.get_by_label("I accept this declaration").press("Space")
    tab.get_by_role("button", name="Send the log").press("Enter")
    expect(tab.get_by_role("heading", level=1)).to_have_text("Thank you, we have your log")
    assert "Claimed score: 669" in wait_for(stack.mails)[0].get_content()

    stack.manage("shell", "--command", PUBLISH)
    tab.goto(f"{stack.url}/contests/may/results/")
    expect(tab.get_by_role("row").filter(has_text="S50AAA").first).to_contain_text("669")
