"""From any one colour, the shades that pages need.

WCAG's contrast depends on luminance alone. So each shade keeps the colour's hue and is given a luminance
at which it can be read against the fixed colours of `site.css`.
"""

from colorsys import hls_to_rgb, rgb_to_hls
from functools import lru_cache
from typing import NamedTuple

_WHITE = "#ffffff"


class Shades(NamedTuple):
    """Named as the tokens of `site.css`."""

    accent: str
    accent_soft: str
    on_accent: str
    stage: str
    on_stage_muted: str


@lru_cache(maxsize=16)
def light_shades(colour: str) -> Shades:
    accent = colour if _luminance(colour) <= 0.125 else _shade(colour, 0.12)
    return Shades(accent, _shade(colour, 0.85, 0.5), _WHITE, *_stage(colour))


@lru_cache(maxsize=16)
def dark_shades(colour: str) -> Shades:
    accent = colour if _luminance(colour) >= 0.48 else _shade(colour, 0.5, 0.8)
    return Shades(accent, _shade(colour, 0.027, 0.45), _shade(colour, 0.012, 0.6), *_stage(colour))


def _stage(colour: str) -> tuple[str, str]:
    return _shade(colour, 0.03, 0.65), _shade(colour, 0.62, 0.35)


def _shade(colour: str, luminance: float, most_saturation: float = 1) -> str:
    """Luminance grows with lightness, so halving the range finds it."""
    hue, _lightness, saturation = rgb_to_hls(*_channels(colour))
    low, high = 0.0, 1.0
    for _step in range(12):
        middle = (low + high) / 2
        channels = hls_to_rgb(hue, middle, min(saturation, most_saturation))
        shade = "#" + bytes(round(255 * channel) for channel in channels).hex()
        low, high = (middle, high) if _luminance(shade) < luminance else (low, middle)
    return shade


def _channels(colour: str) -> list[float]:
    return [byte / 255 for byte in bytes.fromhex(colour[1:])]


def _luminance(colour: str) -> float:
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in _channels(colour)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
