"""The maps: of one log, of two, of squares worked, and of a contest's entrants."""

from collections.abc import Mapping, Sequence

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from contests.results.drawing.atlas import MANY, Atlas, Hop, located, points
from contests.results.drawing.atlas import Spot as Spot
from contests.results.drawing.borders import Floats
from contests.results.drawing.canvas import HEIGHT, WIDTH, Canvas, in_frame, points_of
from contests.results.drawing.steps import Steps
from scoring.locators import is_locator, km_between
from scoring.results import Odx

_RING_STEPS = (5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000)
_FEW = 25  # Up to this many QSOs, each is named.


def log_map(
    home: Spot, worked: Sequence[Spot], lost: Sequence[Spot], odx: Odx | None, steps: Steps | None = None
) -> SafeString | None:
    """None without an own locator, or without a QSO to draw."""
    worked, lost = located(worked), located(lost)
    if not (is_locator(home.locator) and (worked or lost)):
        return None
    origin, good, bad = points([home])[:, 0], points(worked), points(lost)
    # A miscopied locator can be anywhere on Earth, so a far-off lost QSO does not widen the frame.
    limit = 1.5 * km_between(good, origin[:, None]).max() if worked else np.inf
    atlas = Atlas(origin, np.hstack([good, bad[:, km_between(bad, origin[:, None]) <= limit]]), steps)
    squares = sorted({spot.locator[:4] for spot in worked})
    _squares(atlas, squares)
    placed, dense = atlas.place(good), len(worked) > MANY
    atlas.lines("rays dense" if dense else "rays", atlas.origin[None], placed)
    atlas.dots("dots", worked, dense=dense)
    atlas.dots("crosses", lost)
    description = _("Map of the QSOs of %(call)s from %(locator)s.") % home._asdict()
    if odx and is_locator(odx.locator):
        end = atlas.place(points_of([odx.locator]))
        atlas.lines("odx-ray", atlas.origin[None], end)
        atlas.marks("odx-dot", end)
        atlas.label("odx-name", f"ODX {odx.call} {odx.km} km", *end[0])
        description += " " + _("The longest is %(km)s km, to %(call)s.") % {"km": odx.km, "call": odx.call}
    _homes(atlas, [home])
    if len(worked) <= _FEW:
        for spot, (x, y) in zip(worked, placed.tolist(), strict=True):
            if not (odx and spot.call == odx.call):
                atlas.label("other", spot.call, x, y, (-20, 48))
    _rings(atlas)
    _name_squares(atlas, squares)
    return atlas.html(description)


def layered_map(
    homes: Sequence[Spot], layers: Mapping[str, Sequence[Spot]], description: str, steps: Steps | None = None
) -> SafeString | None:
    """Dots of several kinds around the first of `homes`."""
    homes, layers = located(homes), {kind: located(spots) for kind, spots in layers.items()}
    every = [spot for spots in layers.values() for spot in spots]
    if not (homes and every):
        return None
    atlas = Atlas(points(homes)[:, 0], points([*homes, *every]), steps)
    for kind, spots in layers.items():
        atlas.dots(kind, spots, dense=len(every) > 2 * MANY)
    _homes(atlas, homes)
    _rings(atlas)
    return atlas.html(description)


def squares_map(home: Spot, squares: Sequence[str]) -> SafeString | None:
    if not (squares and is_locator(home.locator)):
        return None
    atlas = Atlas(points([home])[:, 0], points_of(squares))
    _squares(atlas, squares, "squares won")
    _homes(atlas, [home])
    _name_squares(atlas, squares, 0.9)
    return atlas.html(_("Map of the squares that %(call)s has worked.") % {"call": home.call})


def entrants_frame(entrants: Sequence[Spot], ends: Sequence[str]) -> tuple[Floats, Floats]:
    """The origin and what must fit: the `ends` of the longest QSOs, and all but the remotest entrants."""
    known = points(entrants)
    middle = known[:, np.argmin(np.abs(known - np.median(known, axis=1)[:, None]).sum(axis=0))]
    km = km_between(known, middle[:, None])
    return middle, np.hstack([known[:, km <= 2 * np.quantile(km, 0.95)], points_of(ends)])


def entrants_map(
    entrants: Sequence[Spot],
    longest: Sequence[tuple[str, str]],
    steps: Steps,
    hops: Sequence[Hop],
    notes: list[str],
) -> SafeString | None:
    """`longest` are pairs of locators."""
    if not (entrants := located(entrants)):
        return None
    starts, ends = ([pair[side] for pair in longest] for side in (0, 1))
    atlas = Atlas(*entrants_frame(entrants, starts + ends), steps if hops else None)
    atlas.dots("dots", entrants, dense=len(entrants) > MANY)
    atlas.hops(hops, notes)
    atlas.lines("odx-ray", atlas.place(points_of(starts)), atlas.place(points_of(ends)))
    atlas.marks("odx-dot", atlas.place(points_of(starts + ends)))
    return atlas.html(_("Map of the entrants. The tables on this page give their countries."))


def _homes(canvas: Canvas, homes: Sequence[Spot]) -> None:
    placed = canvas.place(points(homes))
    canvas.marks("home-ring", placed)
    canvas.marks("home-dot", placed)
    for home, (x, y) in zip(homes, placed.tolist(), strict=True):
        canvas.label("name", home.call, x, y)


def _squares(canvas: Canvas, squares: Sequence[str], kind: str = "squares") -> None:
    # Close up, a square or two would tint the whole map.
    kind = "squares close" if canvas.units_a_km > 6 else kind
    canvas.path(kind, (f"M{' '.join(map(str, shape))}z" for shape in canvas.square_corners(squares)))


def _name_squares(canvas: Canvas, squares: Sequence[str], from_units_a_km: float = 1.6) -> None:
    if canvas.units_a_km > from_units_a_km:
        for square, (x, y) in zip(squares, canvas.place(points_of(squares)).tolist(), strict=True):
            if in_frame(x, y):
                canvas.label("faint", square, x, y, (10,))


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
