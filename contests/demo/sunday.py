"""What simulated entrants choose to show: their claims, a few lines, and a drawing in place of a photo."""

import io

from PIL import Image, ImageDraw, ImageOps

from contests.models import Contest
from contests.models.soapbox import Soapbox
from contests.results.received.claims import show_claim
from contests.results.soapbox.actions import write
from contests.results.soapbox.photos import Photo, photo_from

_STORIES = (
    (
        "Simulated: fog until midnight, and then the band opened to the south for an hour.",
        ("#1b3b66", "#f5b26b"),
    ),
    ("Simulated: the rotator froze, so we turned the mast by hand. Thanks for your patience!", None),
    ("Simulated: my first contest from the hill. I will be back next year.", ("#4f9bd1", "#e6f3f7")),
)


def add_claims_and_stories(contest: Contest) -> None:
    """Two in three show their claim. The organiser has let all but one story through."""
    entries = list(contest.entries.exclude(current=None).order_by("-current__claimed_score"))
    for number, entry in enumerate(entries):
        if number % 3 < 2:
            show_claim(entry, True)
    for entry, (text, sky) in zip(entries, _STORIES, strict=False):
        write(entry, text, _hilltop(*sky) if sky else None)
    Soapbox.objects.filter(entry__in=entries[:2]).update(let_through=True)


def _hilltop(zenith: str, horizon: str) -> Photo:
    picture = ImageOps.colorize(
        Image.linear_gradient("L").resize((960, 600)), zenith, horizon, whitepoint=190
    )
    draw = ImageDraw.Draw(picture)
    draw.ellipse((-500, 430, 560, 900), "#3f6470")
    draw.ellipse((180, 450, 1300, 1000), "#16333b")
    draw.line((640, 460, 640, 150), "#16333b", 6)
    for height in (165, 245):
        draw.line((500, height, 760, height), "#16333b", 4)
        for number, x in enumerate(range(505, 765, 31)):
            draw.line((x - 5, height - 13 - number, x + 5, height + 13 + number), "#16333b", 3)
    draw.polygon(((730, 475), (785, 400), (850, 480)), "#c9552a")
    picture.save(file := io.BytesIO(), "JPEG", quality=90)
    return photo_from(file.getvalue())
