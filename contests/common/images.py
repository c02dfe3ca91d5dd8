"""A picture from outside is decoded and drawn anew, so that nothing of its file is kept but its pixels."""

import io

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from contests.common.refusal import RefusedError

MAX_MIB = 12
MAX_MEGAPIXELS = 64
_DECODED_MEGAPIXELS = 16  # A JPEG is decoded at a fraction of its size; the other formats cannot be.


def pixels_of(data: bytes, longest_side: int) -> Image.Image:
    """Upright and in RGBA."""
    if len(data) > MAX_MIB << 20:
        raise RefusedError(
            _("The picture is larger than %(size)s MiB. Send a smaller one.") % {"size": MAX_MIB}
        )
    try:
        return _decoded(data, longest_side)
    except Image.DecompressionBombError:
        raise _too_many_pixels(MAX_MEGAPIXELS) from None
    except (OSError, ValueError, SyntaxError, EOFError):  # All of these are Pillow's words for a bad file.
        raise RefusedError(_("This file cannot be read as a picture. Send a JPEG, PNG or WebP.")) from None


def on_ground(picture: Image.Image, colour: str, margin: int = 0) -> Image.Image:
    """A new picture, without transparency or metadata."""
    plain = Image.new("RGB", (picture.width + 2 * margin, picture.height + 2 * margin), colour)
    plain.paste(picture, (margin, margin), mask=picture)
    return plain


def _decoded(data: bytes, longest_side: int) -> Image.Image:
    with Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP")) as picture:
        if picture.width * picture.height > MAX_MEGAPIXELS * 10**6:
            raise _too_many_pixels(MAX_MEGAPIXELS)
        picture.draft("RGB", (longest_side, longest_side))
        if picture.width * picture.height > _DECODED_MEGAPIXELS * 10**6:
            raise _too_many_pixels(_DECODED_MEGAPIXELS)
        upright = ImageOps.exif_transpose(picture).convert("RGBA")
    upright.thumbnail((longest_side, longest_side))
    return upright


def _too_many_pixels(megapixels: int) -> RefusedError:
    message = _("The picture has more than %(size)s million pixels. Send a smaller one.")
    return RefusedError(message % {"size": megapixels})
