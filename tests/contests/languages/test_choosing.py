from datetime import UTC, datetime

import pytest
from django.template import engines
from django.utils import timezone, translation

from contests.common import dates
from contests.common.country_names import by_name
from contests.common.fields import PowerField
from contests.common.formatting import fraction, utc_text
from contests.common.language import catalogue_file, language_of
from contests.common.site import change_site
from contests.desk.held.actions import accept_version
from contests.entering.mailbox import answering
from contests.models import Mail
from tests.contests.entering.mailbox.letters import letter
from tests.contests.entering.people import Person
from tests.contests.helpers import drop, edi

pytestmark = pytest.mark.django_db

SWITCH = "/entry/language/"
ANA = "ana@example.org"


@pytest.fixture(autouse=True)
def _no_catalogues(settings, tmp_path):
    """Only the choice is tested here, so the helpers may read English."""
    settings.LOCALE_PATHS = [tmp_path]


@pytest.fixture
def written_in(monkeypatch):
    """The language of the last mail to an address."""
    monkeypatch.setattr(
        "contests.common.outbox.subject_and_body", lambda *_: (translation.get_language(), "73")
    )
    return lambda address: Mail.objects.filter(to=address).order_by("id").last().subject


def speaking(language, address=ANA):
    return Person(address, headers={"Accept-Language": language})


@pytest.mark.parametrize(
    ("header", "language"),
    [
        ("de-AT,de;q=0.9", "de"),
        ("cs-CZ", "cs"),
        ("en-US,de;q=0.5", "en-gb"),
        ("hu, RO;q=0.8, en;q=0.7", "ro"),
        ("de;q=0, fr;q=0.1", "fr"),
        *((header, "sl") for header in ("hu", "*", "", "\x7f;;")),
    ],
)
def test_a_page_follows_the_browser_or_else_the_site(client, header, language):
    change_site(language="sl")

    page = client.get("/contests/", headers={"Accept-Language": header})

    assert page["Content-Language"] == language
    assert f'<html lang="{language}"' in page.text


def test_the_api_stays_english(client):
    change_site(language="de")
    client.get(SWITCH, {"language": "de"})

    answer = client.delete("/api/v1/contests/", headers={"Accept-Language": "de"})

    assert answer["Content-Language"] == "en-gb"
    assert "not allowed" in answer.text


def test_the_desk_is_english_unless_it_has_a_catalogue(client, organiser):
    client.force_login(organiser)
    catalogue_file("fr", "desk").parent.mkdir(parents=True)
    catalogue_file("fr", "desk").write_text('msgid "Sign out"\nmsgstr "Au revoir"\n')

    assert client.get("/organise/", headers={"Accept-Language": "de"})["Content-Language"] == "en-gb"
    assert "Au revoir" in client.get("/organise/", headers={"Accept-Language": "fr"}).text


def test_the_switch_keeps_the_page_and_outranks_the_browser(contest):
    ana, address = speaking("de"), f"{drop(edi())}?a=1&b=2"
    assert f'name="next" value="{address.replace("&", "&amp;")}"' in ana.get(address).text

    page = ana.get(SWITCH, {"language": "pl", "next": address}, follow=True)

    assert (page.redirect_chain, page["Content-Language"]) == ([(address, 302)], "pl")
    assert "S50AAA" in page.text


@pytest.mark.parametrize("page", ["//example.org/", "https://example.org/", "/\\example.org", "/\t/x", "x"])
def test_the_switch_leads_to_no_other_site(client, page):
    assert client.get(SWITCH, {"language": "de", "next": page}).url == "/"


def test_the_switch_takes_only_our_languages_and_our_links(client):
    assert not client.get(SWITCH, {"language": "../x"}).cookies
    assert not client.get(SWITCH, {"language": "de"}, headers={"Sec-Fetch-Site": "cross-site"}).cookies


def test_mail_is_in_its_readers_language_whoever_causes_it(contest, organiser, written_in):
    speaking("de").send(edi())
    held = speaking("ro", "rival@example.org").send(edi(SPowe="5"))
    assert (written_in(ANA), written_in("rival@example.org")) == ("de", "ro")
    Mail.objects.all().delete()

    with translation.override("fr"):
        accept_version(held, organiser)

    assert (written_in(ANA), written_in("rival@example.org")) == ("de", "ro")


def test_the_switch_changes_ones_own_mail_alone(contest):
    ana = speaking("de")
    entry = ana.send(edi()).entry
    speaking("it", "bob@example.org").send(edi("S51BBB", ["S50AAA"]))

    ana.get(SWITCH, {"language": "cs", "next": "/"})
    assert language_of("ANA@example.org") == "cs"
    speaking("de").get(SWITCH, {"language": "pl", "next": entry.private_path})

    assert (language_of(ANA), language_of("bob@example.org")) == ("pl", "it")


def test_typing_anothers_address_does_not_change_their_language(contest):
    ana = speaking("de")
    entry = ana.send(edi()).entry

    speaking("ro").send(edi("S51BBB", ["S50AAA"]))

    assert language_of(ANA, [entry.pk]) == "de"
    ana.prove()
    assert language_of(ANA) == "de"


def test_a_mailed_log_is_answered_as_known_or_as_stated_or_by_default(contest, settings, written_in):
    settings.MAILBOX = {"address": "logs@example.net"}
    change_site(language="sl")

    def answer(stated):
        message = letter(edi())
        message["Content-Language"] = stated
        answering.handle(message.as_bytes(), timezone.now())
        return written_in(ANA)

    assert [answer("hu"), answer("it-IT"), answer("en-US")] == ["sl", "it", "it"]


@pytest.mark.parametrize(
    ("language", "span", "month", "time", "half"),
    [
        ("en-gb", "7–8 May 2016", "May 2016", "7 May 2016, 14:05 UTC", "0.5"),
        ("de", "7.–8. Mai 2016", "Mai 2016", "7. Mai 2016, 14:05 UTC", "0,5"),
        ("cs", "7.–8. května 2016", "květen 2016", "7. 5. 2016, 14:05 UTC", "0,5"),
        ("pl", "7–8 maja 2016", "maj 2016", "7.05.2016, 14:05 UTC", "0,5"),
        ("sl", "7.–8. maja 2016", "maj 2016", "7. 5. 2016, 14:05 UTC", "0,5"),
        ("it", "7–8 maggio 2016", "maggio 2016", "7 mag 2016, 14:05 UTC", "0,5"),
    ],
)
def test_dates_and_numbers(language, span, month, time, half):
    start = datetime(2016, 5, 7, 14, 5, tzinfo=UTC)
    page = engines["django"].from_string('{{ at|date:"F Y" }} {{ at|date:"Y-m-d" }}{{ none|date:"j F" }}')
    with translation.override(language):
        assert dates.span(start, start.replace(day=8)) == span
        assert page.render({"at": start}) == f"{month} 2016-05-07"
        assert (utc_text(start), fraction("1/2")) == (time, half)
        assert PowerField().clean("0,5") == PowerField().clean("0.5") == 0.5


@pytest.mark.parametrize(
    ("language", "prefixes"),
    [("en-gb", "OE 9A OK DL SP"), ("de", "DL 9A OE SP OK"), ("sl", "OE OK 9A DL SP")],
)
def test_countries_are_in_the_order_of_their_names(language, prefixes):
    with translation.override(language):
        assert [prefix for prefix, _name in by_name(sorted(prefixes.split()))] == prefixes.split()
