"""Takes in a logo, and saves the settings."""

import io
from hashlib import sha256

from django.db import transaction
from django.utils.translation import gettext as _
from PIL import Image, ImageStat

from contests.common.images import on_ground, pixels_of
from contests.common.refusal import RefusedError
from contests.common.site import change_site
from contests.models import CertificateSet, Logo, Site

_BOX = (480, 240)  # Enough for print. Each certificate holds a copy.
_DARK_GROUND = "#17252b"
_TOO_PALE_FOR_WHITE = 215  # The mean grey, of 255.


def logo_from(data: bytes) -> Logo:
    """Unsaved. A transparent one gets a ground of its own, so that it shows on light and dark pages alike."""
    picture = pixels_of(data, 4 * _BOX[0])
    if (drawn := picture.getchannel("A").getbbox()) is None:
        raise RefusedError(_("This picture is empty: all of it is transparent."))
    is_cut_out = ImageStat.Stat(picture.getchannel("A")).extrema[0][0] < 255
    picture = picture.crop(drawn)
    picture.thumbnail(_BOX, Image.Resampling.LANCZOS)
    is_pale = ImageStat.Stat(picture.convert("L"), picture.getchannel("A")).mean[0] > _TOO_PALE_FOR_WHITE
    margin = min(picture.size) // 10 if is_cut_out else 0
    plain = on_ground(picture, _DARK_GROUND if is_cut_out and is_pale else "white", margin)
    plain.save(file := io.BytesIO(), "PNG", optimize=True)
    return Logo(digest=sha256(file.getvalue()).hexdigest()[:32], png=file.getvalue())


@transaction.atomic
def save_settings(**values: object) -> None:
    """A logo that is replaced is deleted, unless a certificate bears it."""
    if isinstance(logo := values.get("logo"), Logo):
        logo.save()
    change_site(**values)
    unused = Logo.objects.exclude(pk__in=Site.objects.exclude(logo=None).values("logo"))
    unused.exclude(pk__in=CertificateSet.objects.exclude(logo=None).values("logo")).delete()
