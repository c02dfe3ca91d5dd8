"""A simulated society's name, pages and news, and its organiser's notes."""

import io

from PIL import Image, ImageDraw

from contests.common.site import stored_site
from contests.demo.accounts import ORGANISER
from contests.models import Contest, News, PublicationKind, Series
from contests.organising.site.actions import logo_from, save_settings

_COLOUR = "#1d4f9c"
_NEWS = {
    "Simulated news: make this site your own": (
        "Sign in as the administrator and open [Site settings](/organise/site/) to change the name, logo, "
        "colour and pages."
    ),
    "Simulated news: a contest is open for logs": (
        "Download the sample log from the home page and send it. You see your claimed score at once."
    ),
}
_ANNOUNCEMENT = (
    "**Simulated announcement.** Here the organiser invites stations, and says what is new this year."
)
_WRITE_UP = """**Simulated write-up.** Here the organiser comments on the results:

- the conditions, and the longest QSOs;
- close races, and thanks to those who sent check logs."""


def load_settings() -> None:
    """Before the contests, so that their certificates have a logo and a signer. A visitor's changes stay."""
    if stored_site().changed_at:
        return
    save_settings(
        name="Simulated VHF Society",
        logo=logo_from(_logo()),
        colour=_COLOUR,
        operator="A simulated society, which does not exist",
        contact_email="society@demo.invalid",
        signer_name="Demo organiser",
        signer_role="Simulated contest committee",
        about="This society is **simulated**, and so are its contests. A real one says here who it is.",
        help="**Simulated help.** Here a society adds its own advice for entrants.",
        privacy="**Simulated text.** Here a society adds its legal basis, and who hosts the site.",
    )
    for title, text in _NEWS.items():
        News.objects.create(title=title, text=text)


def load_notes() -> None:
    """Only where there is no contact yet. Rounds show that of their series."""
    contact = {"contact_name": "Demo organiser", "contact_email": ORGANISER}
    single = Contest.objects.filter(simulated=True, series=None, contact_name="")
    single.filter(publication__kind=PublicationKind.FINAL).update(write_up=_WRITE_UP, **contact)
    single.filter(publication=None).update(announcement=_ANNOUNCEMENT, **contact)
    Series.objects.filter(simulated=True, contact_name="").update(announcement=_ANNOUNCEMENT, **contact)


def _logo() -> bytes:
    """Waves from a mast."""
    picture = Image.new("RGB", (720, 720), _COLOUR)
    draw = ImageDraw.Draw(picture)
    draw.polygon([(360, 300), (280, 620), (440, 620)], "white")
    draw.circle((360, 290), 48, "#f3c649")
    for radius in (140, 240):
        for start in (-40, 140):
            draw.arc((360 - radius, 290 - radius, 360 + radius, 290 + radius), start, start + 80, "white", 38)
    picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()
