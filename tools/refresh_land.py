"""Rebuild scoring/data/land.txt, where simulated stations may stand, from Natural Earth's borders.

npm pack world-atlas && tar xzf world-atlas-*.tgz
python tools/refresh_land.py package/countries-50m.json
"""

import argparse
import json
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.simulation.geography import CELL_HEIGHT, CELL_WIDTH, LAND

# Natural Earth's names. A box (west, south, east, north) leaves out other DXCC entities and the far north.
EUROPE = (-11.0, 36.0, 42.0, 63.0)
WHOLE = {
    "9A": "Croatia", "CT": "Portugal", "DL": "Germany", "E7": "Bosnia and Herz.", "EI": "Ireland",
    "ER": "Moldova", "ES": "Estonia", "EU": "Belarus", "HA": "Hungary", "HB": "Switzerland",
    "LA": "Norway", "LX": "Luxembourg", "LY": "Lithuania", "LZ": "Bulgaria", "OE": "Austria",
    "OH": "Finland", "OK": "Czechia", "OM": "Slovakia", "ON": "Belgium", "OZ": "Denmark",
    "PA": "Netherlands", "S5": "Slovenia", "SM": "Sweden", "SP": "Poland", "UR": "Ukraine",
    "YL": "Latvia", "YO": "Romania", "YU": "Serbia", "Z3": "Macedonia",
}  # fmt: skip
REGIONS = {prefix: (name, [EUROPE]) for prefix, name in WHOLE.items()} | {
    "EA": ("Spain", [(-10, 36, 1, 44), (1, 40.5, 4, 44)]),
    "F": ("France", [(-6, 42, 8.3, 52)]),
    "G": ("United Kingdom", [(-2.6, 50, 2, 54.9), (-6, 50, -2.6, 51.3)]),
    "GI": ("United Kingdom", [(-8.5, 54, -5.4, 55.3)]),
    "GM": ("United Kingdom", [(-6, 55.8, -1.5, 58.7), (-5, 55.2, -3, 55.8)]),
    "GW": ("United Kingdom", [(-5.5, 51.4, -3.2, 53.5)]),
    "I": ("Italy", [(6, 42, 19, 48), (10.5, 36, 19, 42)]),
    "SV": ("Greece", [(19, 36.5, 23.9, 42)]),
    "UA": ("Russia", [(28, 52, 42, 61)]),
}


def outlines(topology: dict[str, Any]) -> dict[str, list[NDArray[np.float64]]]:
    """Each country's border as lines of longitude and latitude."""
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    found = {}
    for shape in topology["objects"]["countries"]["geometries"]:
        polygons = shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]
        used = [max(index, ~index) for polygon in polygons for ring in polygon for index in ring]
        found[shape["properties"]["name"]] = [arcs[index] for index in used]
    return found


def inside(border: list[NDArray[np.float64]], latitude: float, longitudes: NDArray[np.float64]) -> Any:
    """Points with an odd number of border crossings to their west."""
    (x0, y0), (x1, y1) = np.vstack([a[:-1] for a in border]).T, np.vstack([a[1:] for a in border]).T
    cut = ((y0 > latitude) != (y1 > latitude)) & (np.minimum(x0, x1) > -30)
    crossings = x0[cut] + (latitude - y0[cut]) / (y1[cut] - y0[cut]) * (x1[cut] - x0[cut])
    return np.searchsorted(np.sort(crossings), longitudes) % 2 == 1


def runs(border: list[NDArray[np.float64]], boxes: list[Any]) -> list[str]:
    """The cells in which the centres of all 16 locators lie inside the border."""
    columns = np.arange(round(EUROPE[0] / CELL_WIDTH), round(EUROPE[2] / CELL_WIDTH))
    steps = (np.arange(4) + 0.5) / 4
    found = []
    for row in range(round(EUROPE[1] / CELL_HEIGHT), round(EUROPE[3] / CELL_HEIGHT)):
        good = np.ones(len(columns), bool)
        east = (columns[:, None] + steps) * CELL_WIDTH
        for north in (row + steps) * CELL_HEIGHT:
            boxed = np.any([(w < east) & (east < e) & (s < north < n) for w, s, e, n in boxes], axis=0)
            good &= (boxed & inside(border, north, east)).all(axis=1)
        for _, run in groupby(enumerate(columns[good]), lambda item: item[1] - item[0]):
            cells = [column for _, column in run]
            found.append(f"{row},{cells[0]},{len(cells)}")
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("topojson", type=Path)
    borders = outlines(json.loads(parser.parse_args().topojson.read_text("utf-8")))
    lines = [
        " ".join([prefix, *runs(borders[name], boxes)]) for prefix, (name, boxes) in sorted(REGIONS.items())
    ]
    heading = "# Made with Natural Earth. A prefix, then runs of cells as row,first column,count."
    LAND.write_text("\n".join([heading, *lines, ""]), "utf-8")
    print(f"Wrote {len(lines)} countries to {LAND}.")


if __name__ == "__main__":
    main()
