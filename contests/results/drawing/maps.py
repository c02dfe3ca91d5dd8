"""The map of one log, and that of a contest's entrants."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.results.drawing.borders import Floats
from contests.results.drawing.canvas import HEIGHT, WIDTH, Canvas, in_frame, points_of
from scoring.locators import centres, is_locator, km_between, on_sphere
from scoring.results import Odx

_RING_STEPS = (5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000)
_CROSS = "m-9-9 18 18m0-18-18 18"
_FEW = 25  # Up to this many QSOs, each is named.
_MANY = 250


class Spot(NamedTuple):
    call: str
    locator: str


def log_map(home: Spot, worked: Sequence[Spot], lost: Sequence[Spot], odx: Odx | None) -> SafeString | None:
    """None without an own locator, or without a QSO to draw."""
    worked, lost = ([spot for spot in spots if is_locator(spot.locator)] for spots in (worked, lost))
    if not (is_locator(home.locator) and (worked or lost)):
        return None
    origin, good, bad = points_of([home.locator])[:, 0], _points(worked), _points(lost)
    # A miscopied locator can be anywhere on Earth, so a far-off lost QSO does not widen the frame.
    limit = 1.5 * km_between(good, origin[:, None]).max() if worked else np.inf
    canvas = Canvas(origin, np.hstack([good, bad[:, km_between(bad, origin[:, None]) <= limit]]))
    canvas.land()
    squares = sorted({spot.locator[:4] for spot in worked})
    _squares(canvas, squares)
    placed, dense = canvas.place(good), " dense" if len(worked) > _MANY else ""
    canvas.lines(f"rays{dense}", canvas.origin[None], placed)
    canvas.marks(f"dots{dense}", placed)
    canvas.marks("crosses", canvas.place(bad), _CROSS)
    description = _("Map of the QSOs of %(call)s from %(locator)s.") % home._asdict()
    if odx and is_locator(odx.locator):
        end = canvas.place(points_of([odx.locator]))
        canvas.lines("odx-ray", canvas.origin[None], end)
        canvas.marks("odx-dot", end)
        canvas.label("odx-name", f"ODX {odx.call} {odx.km} km", *end[0])
        description += " " + _("The longest is %(km)s km, to %(call)s.") % {"km": odx.km, "call": odx.call}
    canvas.marks("home-ring", canvas.origin[None])
    canvas.marks("home-dot", canvas.origin[None])
    canvas.label("name", home.call, *canvas.origin)
    if len(worked) <= _FEW:
        for spot, (x, y) in zip(worked, placed.tolist(), strict=True):
            if not (odx and spot.call == odx.call):
                canvas.label("other", spot.call, x, y, (-20, 48))
    _rings(canvas)
    if canvas.units_a_km > 1.6:
        for square, (x, y) in zip(squares, canvas.place(points_of(squares)).tolist(), strict=True):
            if in_frame(x, y):
                canvas.label("faint", square, x, y, (10,))
    return canvas.svg(description)


def entrants_map(locators: Iterable[str], longest: Sequence[tuple[str, str]]) -> SafeString | None:
    """`longest` are pairs of locators, the longest first."""
    known = [locator for locator in locators if is_locator(locator)]
    if not known:
        return None
    points = points_of(known)
    middle = points[:, np.argmin(np.abs(points - np.median(points, axis=1)[:, None]).sum(axis=0))]
    km = km_between(points, middle[:, None])
    pairs = [pair for pair in longest if all(map(is_locator, pair))]
    ends = [points_of([pair[side] for pair in pairs]) for side in (0, 1)]
    canvas = Canvas(middle, np.hstack([points[:, km <= 2 * np.quantile(km, 0.95)], *ends]))
    canvas.land()
    canvas.marks("dots dense" if len(known) > _MANY else "dots", canvas.place(points))
    canvas.lines("odx-ray", canvas.place(ends[0]), canvas.place(ends[1]))
    canvas.marks("odx-dot", canvas.place(np.hstack(ends)))
    return canvas.svg(_("Map of the entrants. The tables on this page give their countries."))


def _points(spots: Sequence[Spot]) -> Floats:
    return points_of([spot.locator for spot in spots])


def _squares(canvas: Canvas, squares: Sequence[str]) -> None:
    latitude, longitude = centres(np.array(squares, "S10"))
    # With the middle of the long sides, which curve.
    north, east = np.array([[0.5, 0.5, 0.5, -0.5, -0.5, -0.5], [-1, 0, 1, 1, 0, -1]])
    corners = on_sphere((latitude[:, None] + north).ravel(), (longitude[:, None] + east).ravel())
    shapes = canvas.place(corners).round().astype(int).reshape(-1, 12).tolist()
    # Close up, a square or two would tint the whole map.
    kind = "squares close" if canvas.units_a_km > 6 else "squares"
    canvas.path(kind, (f"M{' '.join(map(str, shape))}z" for shape in shapes))


def _rings(canvas: Canvas) -> None:
    x, y = canvas.origin
    reach = max(x, WIDTH - x, y, HEIGHT - y) / canvas.units_a_km
    step = next((step for step in _RING_STEPS if reach / step < 4.5), _RING_STEPS[-1])
    for km in range(step, min(int(reach), 20_000) + 1, step):
        radius = km * canvas.units_a_km
        canvas.parts.insert(1, f'<circle class="ring" cx="{x:.0f}" cy="{y:.0f}" r="{radius:.0f}"/>')
        spots = ((x, y + radius), (x, y - radius), (x + radius, y), (x - radius, y))
        if spot := next((s for s in spots if 90 < s[0] < WIDTH - 90 and 60 < s[1] < HEIGHT - 30), None):
            canvas.label("faint", f"{km} km", *spot, (10,))
