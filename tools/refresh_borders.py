"""Rebuild contests/results/drawing/borders.npz, the maps' outlines, from Natural Earth's countries.

npm pack world-atlas && tar xzf world-atlas-*.tgz
python tools/refresh_borders.py package
"""

import argparse
import json
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from contests.results.drawing.borders import DATA, FINE_BOX, STEPS_A_DEGREE


def outer_rings(path: Path) -> Iterator[NDArray[np.float64]]:
    """As longitude and latitude. A hole is always another country, which has a ring of its own."""
    topology = json.loads(path.read_text("utf-8"))
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    for shape in topology["objects"]["countries"]["geometries"]:
        if shape["properties"]["name"] != "Antarctica":
            for polygon in shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]:
                yield np.vstack([arcs[index] if index >= 0 else arcs[~index][::-1] for index in polygon[0]])


def within_box(ring: NDArray[np.float64]) -> NDArray[np.float64]:
    """What lies outside is pressed onto the box's edge, a degree at a time."""
    west, south, east, north = FINE_BOX
    ring = ring.copy()
    ring[:, 0] = np.unwrap(ring[:, 0], period=360)
    ring[:, 0] -= 360 * np.round(np.median(ring[:, 0]) / 360)
    pressed = np.clip(ring, (west, south), (east, north))
    outside = (pressed != ring).any(axis=1)
    pressed[outside] = pressed[outside].round()
    return pressed[:0] if outside.all() else pressed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("package", type=Path)
    package = parser.parse_args().package
    arrays = {}
    for scale in ("110m", "50m", "10m"):
        rings = []
        for ring in outer_rings(package / f"countries-{scale}.json"):
            steps = ((within_box(ring) if scale == "10m" else ring) * STEPS_A_DEGREE).round().astype(np.int32)
            steps = steps[np.diff(steps, axis=0, prepend=steps[:1] + 1).any(axis=1)]
            if len(steps) > 3:
                rings.append(steps)
        arrays[f"sizes_{scale}"] = np.array([len(ring) for ring in rings], np.int32)
        arrays[f"moves_{scale}"] = np.diff(np.vstack(rings), axis=0, prepend=0).astype(np.int32).T.copy()
    np.savez_compressed(DATA, **arrays)
    shutil.copyfile(package / "LICENSE", DATA.with_suffix(".LICENSE"))
    print(f"Wrote {DATA.stat().st_size:,} bytes to {DATA}.")


if __name__ == "__main__":
    main()
