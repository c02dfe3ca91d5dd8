"""A soapbox's photo, as a JPEG of our own making."""

import io
from typing import NamedTuple

from contests.common.images import on_ground, pixels_of

_LONGEST_SIDE = 1280


class Photo(NamedTuple):
    jpeg: bytes
    width: int
    height: int


def photo_from(data: bytes) -> Photo:
    plain = on_ground(pixels_of(data, _LONGEST_SIDE), "white")
    plain.save(file := io.BytesIO(), "JPEG", quality=82, optimize=True)
    return Photo(file.getvalue(), *plain.size)
