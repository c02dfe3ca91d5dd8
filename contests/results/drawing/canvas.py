"""An azimuthal equidistant map: from its origin, every bearing and distance is true."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from html import escape
from math import degrees, hypot

import numpy as np
from django.utils.safestring import SafeString
from numpy.typing import NDArray

from contests.results.drawing.borders import FINE_BOX, Floats, outlines
from contests.results.drawing.rings import Rings
from scoring.jit import Mask
from scoring.locators import KM_PER_DEGREE, centres, on_sphere

WIDTH, HEIGHT = 1400, 1050
_MARGIN = 110
_BLEED = 60  # What lies beyond the frame is pressed onto a line this far out.
_LEAST_KM = 40
_LETTER, _LINE = 30, 54  # Room for a label, at the size that phones draw it.


def points_of(locators: Sequence[str]) -> Floats:
    return on_sphere(*centres(np.array(locators, "S10")))


class Canvas:
    def __init__(self, origin: Floats, fitted: Floats) -> None:
        """Both are `on_sphere`. The frame holds the origin and all of `fitted`."""
        x, y, z = origin.tolist()
        across = hypot(x, y)
        east, south = (-y / across, x / across, 0), (z * x / across, z * y / across, -across)
        self._axes = np.array([east, south, (x, y, z)])
        km = self._km(np.column_stack([origin, fitted]))
        low, high = km.min(axis=1), km.max(axis=1)
        room = np.array([WIDTH, HEIGHT]) - 2 * _MARGIN
        self.units_a_km = float((room / np.maximum(high - low, _LEAST_KM)).min())
        self._middle = (low + high) / 2
        self.origin = (WIDTH / 2, HEIGHT / 2) - self._middle * self.units_a_km
        self.parts: list[str] = []
        self._labels: list[str] = []
        self._taken: list[tuple[float, float, float]] = []

    def _km(self, points: Floats) -> Floats:
        """East and south of the origin."""
        turned = self._axes.astype(points.dtype) @ points
        east, south, up = turned
        across = np.maximum(np.sqrt(east * east + south * south), 1e-12)
        km: Floats = turned[:2] * (np.arctan2(across, up) * degrees(KM_PER_DEGREE) / across)
        return km

    def place(self, points: Floats) -> Floats:
        """A row of x and y for each."""
        placed = self._km(points)
        placed *= self.units_a_km
        placed += self.origin.astype(placed.dtype)[:, None]
        return placed.T

    def _point_at_middle(self) -> Floats:
        km = max(float(np.hypot(*self._middle)), 1e-9)
        angle = np.radians(km / KM_PER_DEGREE)
        east, south = self._middle / km * np.sin(angle)
        point: Floats = np.array([east, south, np.cos(angle)]) @ self._axes
        return point

    def land_rings(self) -> Rings:
        """Each country's outline, placed."""
        middle, reach = self._point_at_middle(), float(np.hypot(WIDTH, HEIGHT)) / 2 / self.units_a_km
        near = outlines(_scale_for(middle, reach)).near(middle, reach)
        if not near:
            return Rings(np.empty((2, 0)), np.empty(0, int))
        rings = Rings(self.place(np.hstack(near)).T, np.array([ring.shape[1] for ring in near]))
        (x, y), (next_x, next_y) = rings.points, rings.following()
        # A ring around the origin's antipode comes out reversed, and would cover the whole map.
        return rings.only(np.repeat(rings.sums(x * next_y - y * next_x) > 12, rings.sizes))

    def land(self) -> None:
        self.path("land", _shapes(self.land_rings()))

    def square_corners(self, squares: Sequence[str]) -> list[list[int]]:
        """For each, x and y in turn. They include the middle of the long sides, which curve."""
        latitude, longitude = centres(np.array(squares, "S10"))
        north, east = np.array([[0.5, 0.5, 0.5, -0.5, -0.5, -0.5], [-1, 0, 1, 1, 0, -1]])
        corners = on_sphere((latitude[:, None] + north).ravel(), (longitude[:, None] + east).ravel())
        shapes: list[list[int]] = self.place(corners).round().astype(int).reshape(-1, 12).tolist()
        return shapes

    def path(self, kind: str, shapes: Iterable[str]) -> None:
        if data := "".join(shapes):
            self.parts.append(f'<path class="{kind}" d="{data}"/>')

    def marks(self, kind: str, placed: Floats, shape: str = "h0") -> None:
        spots = dict.fromkeys((x, y) for x, y in placed.round().astype(int).tolist() if in_frame(x, y))
        self.path(kind, (f"M{x} {y}{shape}" for x, y in spots))

    def lines(self, kind: str, starts: Floats, ends: Floats) -> None:
        pairs = np.hstack(np.broadcast_arrays(starts, ends)).round().astype(int).tolist()
        self.path(kind, dict.fromkeys([f"M{x} {y} {u} {v}" for x, y, u, v in pairs]))

    def label(self, kind: str, text: str, x: float, y: float, offsets: Sequence[int] = (-28, 56)) -> None:
        """Above its point or else below, within the frame. It is left out rather than cover another."""
        half = len(text) * _LETTER / 2
        x = min(max(x, half + 8), WIDTH - half - 8)
        for row in (y + offset for offset in offsets):
            clear = all(abs(x - u) > half + size or abs(row - v) > _LINE for u, v, size in self._taken)
            if clear and _LINE < row < HEIGHT - 10:
                self._taken.append((x, row, half))
                self._labels.append(f'<text class="{kind}" x="{x:.0f}" y="{row:.0f}">{escape(text)}</text>')
                return

    def svg(self, description: str) -> SafeString:
        return SafeString(
            f'<svg class="map" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(description)}">'
            f'<rect class="sea" width="{WIDTH}" height="{HEIGHT}"/>{"".join(self.parts + self._labels)}</svg>'
        )


def in_frame(x: float, y: float) -> bool:
    return 0 <= x <= WIDTH and 0 <= y <= HEIGHT


def _scale_for(middle: Floats, reach_km: float) -> str:
    if reach_km > 4500:
        return "110m"
    latitude, longitude = np.degrees([np.arcsin(middle[2]), np.arctan2(middle[1], middle[0])])
    west, south, east, north = FINE_BOX
    up = reach_km / KM_PER_DEGREE
    along = up / np.cos(np.radians(min(abs(latitude) + up, 89)))
    inside = west + along < longitude < east - along and south + up < latitude < north - up
    return "10m" if inside and reach_km < 600 else "50m"


def _shapes(rings: Rings) -> Iterator[str]:
    """As SVG, in whole units. Of a stretch beyond the frame only the ends and corners are left."""
    far = np.array([[WIDTH], [HEIGHT]], np.int16) + _BLEED

    def on_edge(rings: Rings) -> Mask:
        found: Mask = (rings.points == -_BLEED) | (rings.points == far)
        return found

    rings = Rings(np.clip(rings.points, -_BLEED, far).round().astype(np.int16), rings.sizes)
    rings = rings.only((rings.points != rings.preceding()).any(axis=0))
    edge = on_edge(rings)
    along = edge & (rings.points == rings.preceding()) & (rings.points == rings.following())
    rings = rings.only(edge.all(axis=0) | ~along.any(axis=0))
    edge = on_edge(rings)
    seen = (rings.sizes > 2) & (rings.sums(edge[0] == edge[1]) > 0)  # A point inside the frame, or a corner.
    rings = rings.only(np.repeat(seen, rings.sizes))
    moves = rings.points - rings.preceding()
    moves[:, rings.starts] = rings.points[:, rings.starts]
    words = _numerals()[moves.T.ravel()].tolist()
    for start, end in zip((2 * rings.starts).tolist(), (2 * rings.ends).tolist(), strict=True):
        x, y, first = words[start : start + 3]
        yield f"M{x.strip()} {y.strip()}l{first.strip()}{''.join(words[start + 3 : end])}z"


@cache
def _numerals() -> NDArray[np.object_]:
    """By its value, each move that fits the frame, with the space or sign that parts it from the last."""
    longest = WIDTH + 2 * _BLEED
    return np.array([f"{value: }" for value in (*range(longest + 1), *range(-longest, 0))], object)
