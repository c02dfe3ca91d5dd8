"""A photo is decoded and drawn anew, so that nothing of the sender's file is kept but its pixels."""

import io
from typing import NamedTuple

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from contests.common.refusal import RefusedError

MAX_MIB = 12
MAX_MEGAPIXELS = 64
_DECODED_MEGAPIXELS = 16  # A JPEG is decoded at a fraction of its size; the other formats cannot be.
_LONGEST_SIDE = 1280


class Photo(NamedTuple):
    jpeg: bytes
    width: int
    height: int


def photo_from(data: bytes) -> Photo:
    if len(data) > MAX_MIB << 20:
        raise RefusedError(_("The photo is larger than %s MiB. Send a smaller one.") % MAX_MIB)
    try:
        picture = _decoded(data)
    except Image.DecompressionBombError:
        raise _too_many_pixels(MAX_MEGAPIXELS) from None
    except (OSError, ValueError, SyntaxError, EOFError):  # All of these are Pillow's words for a bad file.
        raise RefusedError(_("This file cannot be read as a photo. Send a JPEG, PNG or WebP.")) from None
    plain = Image.new("RGB", picture.size, "white")
    plain.paste(picture, mask=picture)
    plain.save(file := io.BytesIO(), "JPEG", quality=82, optimize=True)
    return Photo(file.getvalue(), *plain.size)


def _decoded(data: bytes) -> Image.Image:
    with Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP")) as picture:
        if picture.width * picture.height > MAX_MEGAPIXELS * 10**6:
            raise _too_many_pixels(MAX_MEGAPIXELS)
        picture.draft("RGB", (_LONGEST_SIDE, _LONGEST_SIDE))
        if picture.width * picture.height > _DECODED_MEGAPIXELS * 10**6:
            raise _too_many_pixels(_DECODED_MEGAPIXELS)
        upright = ImageOps.exif_transpose(picture).convert("RGBA")
    upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return upright


def _too_many_pixels(megapixels: int) -> RefusedError:
    return RefusedError(_("The photo has more than %s million pixels. Send a smaller one.") % megapixels)
