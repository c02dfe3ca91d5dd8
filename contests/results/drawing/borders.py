"""Country outlines at three scales, made with Natural Earth (see `contests/results/drawing/README.md`)."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.locators import km_between, on_sphere

DATA = Path(__file__).parent / "borders.npz"
STEPS_A_DEGREE = 250
FINE_BOX = (-25, 27, 45, 72)  # West, south, east and north. The finest scale covers Europe alone.

Floats = NDArray[np.float64]

# numpy reads an array's header with `ast`, which in some releases of Python fails if two threads use it.
_loading = Lock()


@dataclass(frozen=True, slots=True)
class Outlines:
    rings: list[NDArray[Any]]  # Clockwise, of points `on_sphere`. Single precision is true to a metre.
    middles: Floats
    reach_km: Floats  # From each ring's middle to its farthest point.

    def near(self, point: Floats, km: float) -> list[Floats]:
        """Without islands too small to see on a map of that reach."""
        close = km_between(self.middles, point[:, None]) < self.reach_km + km
        close &= self.reach_km > km / 250
        return [self.rings[index] for index in np.flatnonzero(close)]


@cache
def outlines(scale: str) -> Outlines:
    with _loading, np.load(DATA) as data:
        longitude, latitude = np.cumsum(data[f"moves_{scale}"], axis=1) / STEPS_A_DEGREE
        sizes = data[f"sizes_{scale}"]
    points, starts = on_sphere(latitude, longitude), np.cumsum(sizes) - sizes
    middles = np.add.reduceat(points, starts, axis=1)
    middles /= np.linalg.norm(middles, axis=0)
    reach = np.maximum.reduceat(km_between(points, np.repeat(middles, sizes, axis=1)), starts)
    return Outlines(
        [ring.astype(np.float32) for ring in np.split(points, starts[1:], axis=1)], middles, reach
    )
