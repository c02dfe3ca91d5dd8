"""The administrator's settings, pages and news, and where they show."""

import io
import re
from email import message_from_bytes, policy

import pytest
from allauth.mfa.adapter import get_adapter
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.template.loader import render_to_string
from PIL import Image

from contests.accounts.first_administrator.actions import first_administrator_token
from contests.common import site as known
from contests.common.mail_messages import message_for
from contests.common.site import change_site, current_site
from contests.models import Logo, Mail, News, Site, User
from contests.organising.site.actions import logo_from
from tests.contests.helpers import edi, import_logs, publish_now
from tests.contests.results.photos import from_a_phone, picture
from tests.contests.scenes import client_of

NAME = "Český radioklub"
SETTINGS = {"name": NAME, "colour": "#FFDD00", "language": "en-gb"}


@pytest.fixture
def admin(db):
    return client_of(User.objects.create_superuser("admin@example.net"))


def save(admin, logo=None, **values):
    files = {"logo": SimpleUploadedFile("logo.png", logo)} if logo else {}
    return admin.post("/organise/site/", SETTINGS | values | files)


def test_the_first_start_leads_through_the_settings_to_the_first_contest(db, client):
    account = {"email": "first@example.net", "password": "a long enough phrase"}
    assert client.post(f"/accounts/first/{first_administrator_token()}/", account).url == "/organise/site/"
    assert "has no name yet" in client.get("/organise/").text
    assert save(client).url == "/organise/site/pages/"
    assert client.post("/organise/site/pages/", {"about": "We are **here**."}).url == "/organise/new/"

    assert "<strong>here</strong>" in client.get("/about/").text
    assert "has no name yet" not in client.get("/organise/").text


def test_everything_carries_the_name_though_it_was_drawn_before(contest, admin, client):
    import_logs(contest, {"a.edi": edi()})
    results = publish_now(contest).get_absolute_url()
    paths = ["/", results, "/results.atom", "/calendar.ics", "/contests/may/calendar.ics", "/no-such-page/"]
    assert not any(NAME in client.get(path).text for path in paths)
    before = client.get(f"{results}picture.png").content

    assert save(admin, picture(), name=f" {NAME}\x07\n").url == "/organise/site/"

    assert [path for path in paths if NAME not in client.get(path).text] == []
    assert client.get(f"{results}picture.png").content != before
    assert NAME in admin.get("/admin/").text
    assert get_adapter().get_totp_issuer() == NAME
    linked = re.findall(r'"(/site/[^"]+)"', client.get("/").text)
    assert [client.get(path)["Content-Type"] for path in linked] == ["image/png", "text/css", "image/png"]


def test_another_process_learns_of_a_change_at_its_next_look(db):
    change_site(name=NAME)
    known.remember_site(Site())
    assert current_site().title == "Contest robot"
    known._known.next_look = 0
    assert current_site().title == NAME


def test_the_error_page_needs_no_database(db):
    def down(*_query):
        raise OperationalError

    change_site(name=NAME)
    known._known.next_look = 0
    with connection.execute_wrapper(down):
        assert NAME in render_to_string("500.html")


@pytest.mark.parametrize("name", [NAME, 'A "B", C <d@example.org> \\', "VHF; UHF: (SHF)"])
def test_mail_comes_under_the_name_from_the_operators_address(db, settings, name):
    settings.DEFAULT_FROM_EMAIL = "Robot <robot@example.org>"
    change_site(name=name, contact_email="vhf@example.org")
    sent = message_for(Mail(pk=1, to="a@example.net", subject="Hello", body="Text\n")).message()
    read = message_from_bytes(sent.as_bytes(), policy=policy.default)

    assert [(one.display_name, one.addr_spec) for one in read["From"].addresses] == [
        (name, "robot@example.org")
    ]
    assert read.get_content() == f"Text\n\n-- \n{name}\n{settings.SITE_URL}/\nvhf@example.org\n"


def test_a_logo_is_bounded_and_keeps_only_its_pixels(admin, client):
    save(admin, from_a_phone((1200, 600)))
    png = client.get(f"/site/logo/{current_site().logo_id}.png").content
    assert Image.open(io.BytesIO(png)).size == (120, 240)
    assert b"Private" not in png

    save(admin)
    assert bytes(Logo.objects.get().png) == png
    save(admin, remove_logo="on")
    assert (Site.objects.get().logo, Logo.objects.count()) == (None, 0)


@pytest.mark.parametrize(("ink", "is_on_white"), [("navy", True), ("white", False)])
def test_a_transparent_logo_gets_a_ground_on_which_it_shows(ink, is_on_white):
    drawn = Image.new("RGBA", (300, 300))
    drawn.paste(ink, (100, 100, 200, 150))
    drawn.save(file := io.BytesIO(), "PNG")
    logo = Image.open(io.BytesIO(logo_from(file.getvalue()).png))
    assert (logo.size, logo.getpixel((0, 0)) == (255, 255, 255)) == ((110, 60), is_on_white)


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"logo": b"<svg xmlns='http://www.w3.org/2000/svg'/>"}, "Send a JPEG, PNG or WebP"),
        ({"logo": picture(kind="PNG")[:60]}, "cannot be read as a picture"),
        ({"colour": "red;}"}, "six hexadecimal digits"),
        ({"language": "xx"}, "not one of the available choices"),
        ({"signer_role": "Manager"}, "name too"),
        ({"name": "\x07", "logo": picture()}, "Choose the logo again"),
    ],
    ids=["svg", "cut short", "colour", "language", "signer", "no name"],
)
def test_bad_settings_are_named_and_nothing_is_saved(admin, values, said):
    page = save(admin, operator="Still here", **values).text
    assert (said in page, "Still here" in page) == (True, True)
    assert not Site.objects.exists()


def test_news_is_previewed_published_edited_and_deleted(admin, client):
    news = {"title": "New <rules>", "text": "R & D is *new*."}
    assert "<em>new</em>" in admin.post("/organise/site/news/", news | {"preview": ""}).text
    assert not News.objects.exists()
    for _click in range(2):
        admin.post("/organise/site/news/", news)
    item = News.objects.get()
    for path in ("/", "/news/"):
        assert "New &lt;rules&gt;" in client.get(path).text
        assert "R &amp; D is new." in client.get(path).text

    admin.post(f"/organise/site/news/{item.pk}/", news | {"text": "Changed"})
    assert "Changed" in client.get(item.get_absolute_url()).text
    admin.post(f"/organise/site/news/{item.pk}/delete/")
    assert "rules&gt;" not in client.get("/").text


@pytest.mark.parametrize("path", ["", "pages/", "news/", "news/1/", "news/1/delete/"])
def test_an_organiser_cannot_change_the_site(organiser, path):
    assert client_of(organiser).post(f"/organise/site/{path}", SETTINGS).status_code == 403
