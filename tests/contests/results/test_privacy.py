"""The privacy page must stay true."""

import re
from datetime import timedelta

from contests.common.site import change_site
from contests.entering.mailbox.answering import _KEEP_SENDERS
from contests.entering.senders import devices
from contests.entering.uploads.actions import _KEEP_UNCONFIRMED
from tests.contests.helpers import drop, edi


def test_it_follows_the_settings(db, client, settings):
    assert "until you or an organiser erases them" in client.get("/privacy/").text
    assert not re.search("mailbox|backup each day|mail provider", client.get("/privacy/").text)

    settings.KEEP_PERSONAL_DATA_DAYS, settings.BACKUPS_KEPT = 365, 7
    settings.MAILBOX, settings.EMAIL_HOST = {"address": "logs@example.org"}, "mail.example.org"
    change_site(operator="The society", privacy="Our *own* words.")
    page = client.get("/privacy/").text
    for words in ("365 days after", "for 7 days", "mail provider", "site: The society", "<em>own</em>"):
        assert words in page
    assert "until you or an organiser" not in page
    assert f"sender and subject for {_KEEP_SENDERS.days} days" in page


def test_its_periods_and_cookies_are_those_of_the_code(db, client, settings):
    page = client.get("/privacy/").text
    assert f"delete it after {_KEEP_UNCONFIRMED.days} days" in page
    assert f"for {devices._OWN.days} days after" in page
    ages = [timedelta(seconds=age) for age in (settings.SESSION_COOKIE_AGE, settings.CSRF_COOKIE_AGE)]
    assert ages == [timedelta(weeks=2), timedelta(weeks=52)]
    names = {devices.COOKIE, "messages", settings.LANGUAGE_COOKIE_NAME}
    names |= {settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME}
    assert set(re.findall("<code>(.*?)</code>", page)) == names


def test_each_form_that_takes_a_log_links_to_it(contest, client):
    for path in ("/", "/contests/may/", "/contests/may/type/", drop(edi())):
        main = client.get(path).text.partition("<main")[2].partition("</main>")[0]
        assert 'href="/privacy/"' in main, path
