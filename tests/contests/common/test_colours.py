"""WCAG 2 asks for a contrast of 4.5 for text."""

import re
from itertools import product

import numpy as np

from robot.folders import PROJECT

SURFACES = ("page", "surface", "sunken", "accent-soft", "good-soft", "warn-soft", "bad-soft")
PAIRS = [
    *(("accent", surface) for surface in SURFACES),
    *((ink, "accent-soft") for ink in ("text", "muted")),
    ("on-accent", "accent"),
    *((ink, "stage") for ink in ("on-stage", "on-stage-muted", "gold")),
]


def themes(sheet):
    light, dark = re.findall(r":root \{(.*?)\}", sheet, re.S)[:2]
    return [dict(re.findall(r"--([\w-]+): #(\w+);", block)) for block in (light, dark)]


def luminance(digits):
    channels = np.array(list(bytes.fromhex("ffffff" if digits == "fff" else digits))) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ (0.2126, 0.7152, 0.0722)


def test_any_colour_can_be_read_in_light_and_dark(db, client):
    light, dark = themes((PROJECT / "static/css/site.css").read_text())
    for channels in product((0, 0x40, 0x63, 0xB9, 0xFF), repeat=3):
        colour = bytes(channels).hex()
        own_light, own_dark = themes(client.get(f"/site/colours/{colour}.css").text)
        for tokens in (light | own_light, light | dark | own_light | own_dark):
            for pair in PAIRS:
                low, high = sorted(luminance(tokens[name]) for name in pair)
                assert (high + 0.05) / (low + 0.05) >= 4.5, (colour, pair)


def test_a_colour_that_can_be_read_is_kept(db, client):
    assert themes(client.get("/site/colours/8b1a1a.css").text)[0]["accent"] == "8b1a1a"
