"""Draws the PNG: words on the left, and the map on the right."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from contests.common.colours import light_shades
from contests.common.site import current_site
from contests.models import Site
from contests.results.drawing.borders import Floats
from contests.results.drawing.canvas import HEIGHT, WIDTH, Canvas, points_of
from contests.results.site.look import logo_png

_SIZE, _PANEL, _MARGIN = (1200, 630), 480, 44
_FONTS = Path(__file__).parent.parent / "certificates" / "fonts"
_WHITE, _GOLD = "#f2f8fa", "#f3c649"
_SEA, _LAND, _BORDER, _PLOT, _ODX, _INK = "#d9e9f2", "#fdfdfb", "#97a6ac", "#0b5f73", "#b8430b", "#17252b"


@dataclass(frozen=True, slots=True, kw_only=True)
class Scene:
    """Everything in it is a valid locator."""

    frame: tuple[Floats, Floats]  # As `Canvas` takes them.
    home: str = ""  # Rays go from here to the dots.
    dots: Sequence[str] = ()
    squares: Sequence[str] = ()
    longest: Sequence[tuple[str, str]] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Card:
    above: str
    name: str
    facts: Sequence[tuple[str, str]]  # A label and a value. There is room for three.
    below: str
    scene: Scene | None


def png_of(card: Card) -> bytes:
    site = current_site()
    shades = light_shades(site.colour)
    picture, pale = Image.new("RGB", _SIZE, shades.stage), shades.on_stage_muted
    if card.scene:
        picture.paste(_map(card.scene), (_PANEL, 0))
    if site.name:
        _sign(picture, site)
    draw, room = ImageDraw.Draw(picture), (_PANEL if card.scene else _SIZE[0]) - 2 * _MARGIN

    def write(
        text: str, top: int, sizes: Sequence[int], colour: str, *, bold: bool = False, lines: int = 1
    ) -> int:
        font, rows = _fitted(text, sizes, room, bold, lines)
        for row in rows:
            draw.text((_MARGIN, top), row, colour, font)
            top += round(font.size * 1.25)
        return top

    top = write(card.above, 40, (22, 19), pale, lines=2)
    write(
        card.name, top + 6, (64, 52, 42) if " " not in card.name else (36, 30, 24), _WHITE, bold=True, lines=3
    )
    for index, (label, value) in enumerate(card.facts[:3]):
        top = write(label, 268 + 92 * index, (20, 17), pale)
        write(value, top + 2, (40, 32, 26), _WHITE if index else _GOLD, bold=True)
    unbroken = " · ".join(part.replace(" ", "\u00a0") for part in card.below.split(" · "))
    write(unbroken, 556, (18,), pale, lines=2)
    picture.save(file := io.BytesIO(), "PNG", compress_level=4)
    return file.getvalue()


def _sign(picture: Image.Image, site: Site) -> None:
    """The site's logo and name, in the bottom right corner, where the map has its margin."""
    font, rows = _fitted(site.name, (18, 15), 560, True, 1)
    draw, right, middle = ImageDraw.Draw(picture), _SIZE[0] - 16, _SIZE[1] - 19
    left = right - round(font.getlength(rows[0]))
    logo = Image.open(io.BytesIO(logo_png(site.logo_id))) if site.logo_id else None
    if logo:
        logo.thumbnail((100, 30), Image.Resampling.LANCZOS)
    start = left - logo.width - 12 if logo else left
    draw.rounded_rectangle((start - 14, middle - 19, right + 30, middle + 30), 10, "white", _BORDER)
    draw.text((left, middle), rows[0], _INK, font, "lm")
    if logo:
        picture.paste(logo, (start, middle - logo.height // 2))


def _fitted(
    text: str, sizes: Sequence[int], room: int, bold: bool, lines: int
) -> tuple[ImageFont.FreeTypeFont, list[str]]:
    """At the first size that fits. What does not fit at the last is cut short."""
    for size in sizes:
        font = ImageFont.truetype(_FONTS / ("DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"), size)
        rows: list[str] = []
        for word in filter(None, text[:200].replace("\n", " ").split(" ")):
            if rows and font.getlength(f"{rows[-1]} {word}") <= room:
                rows[-1] += f" {word}"
            else:
                rows.append(word)
        if len(rows) <= lines and all(font.getlength(row) <= room for row in rows):
            return font, rows
    rows = [*rows[: lines - 1], " ".join(rows[lines - 1 :])]
    for index in range(len(rows)):
        while font.getlength(rows[index]) > room:
            rows[index] = rows[index][:-2] + "…"
    return font, rows


def _map(scene: Scene) -> Image.Image:
    """Drawn at the canvas's size and then reduced, which smooths the lines."""
    canvas, picture = Canvas(*scene.frame), Image.new("RGB", (WIDTH, HEIGHT), _SEA)
    draw = ImageDraw.Draw(picture, "RGBA")

    def place(locators: Sequence[str]) -> list[tuple[float, float]]:
        return [(x, y) for x, y in np.clip(canvas.place(points_of(locators)), -1e4, 1e4).tolist()]

    rings = [
        np.clip(ring, -200, (WIDTH + 200, HEIGHT + 200)).ravel().tolist() for ring in canvas.land_rings()
    ]
    for ring in rings:
        draw.polygon(ring, _LAND)
    for ring in rings:
        draw.line(ring, _BORDER, 2)
    for corners in canvas.square_corners(scene.squares) if canvas.units_a_km < 6 else ():
        draw.polygon(corners, (217, 165, 20, 50 if scene.dots else 120), (217, 165, 20, 150))
    dots, homes = place(scene.dots), place([scene.home] if scene.home else [])
    for dot in dots:
        for home in homes:
            draw.line([home, dot], (11, 95, 115, 70), 2)
    for dot in dots:
        draw.circle(dot, 7 if len(dots) < 250 else 4, _PLOT)
    for ends in map(place, scene.longest):
        draw.line(ends, _ODX, 5)
        for end in ends:
            draw.circle(end, 11, _ODX)
    for home in homes:
        draw.circle(home, 15, _LAND, _INK, 8)
    size = (_SIZE[0] - _PANEL, _SIZE[1])
    spare = (WIDTH - HEIGHT * size[0] / size[1]) / 2  # It is within the canvas's margin.
    return picture.resize(size, Image.Resampling.BILINEAR, (spare, 0, WIDTH - spare, HEIGHT))
