"""Rebuild scoring/data/territories.txt, the large squares in which each country's stations can be.

npm pack world-atlas && tar xzf world-atlas-*.tgz
python tools/refresh_territories.py package/countries-10m.json /usr/share/hamradio-files/cty.csv
"""

import argparse
import csv
import json
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from math import floor
from pathlib import Path
from typing import Any

import numpy as np

from scoring.territories import DATA

Strip = tuple[int, float, float]  # A degree of latitude, with the western and eastern limit of land in it.
MARGIN = 0.25  # Degrees, for coasts, islets and stations on a border.
AT_SEA = 3  # Degrees round the centre of an island group that the map lacks.
ON_THE_MAP = {"Czech Republic": "Czechia", "Slovak Republic": "Slovakia", "North Macedonia": "Macedonia"}


def strips_by_country(topology: dict[str, Any]) -> dict[str, list[Strip]]:
    transform = topology["transform"]
    arcs = [np.cumsum(arc, axis=0) * transform["scale"] + transform["translate"] for arc in topology["arcs"]]
    found = defaultdict(list)
    for shape in topology["objects"]["countries"]["geometries"]:
        for outline, *_ in shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]:
            # A straight border has few points, so more are put between them.
            used = [arcs[max(index, ~index)] for index in outline]
            east, north = np.vstack([np.linspace(arc[:-1], arc[1:], 8).reshape(-1, 2) for arc in used]).T
            for row in range(floor(north.min() - MARGIN), floor(north.max() + MARGIN) + 1):
                if len(across := east[(row - MARGIN <= north) & (north <= row + 1 + MARGIN)]):
                    found[shape["properties"]["name"]].append((row, across.min(), across.max()))
    return found


def territory(name: str, north: float, east: float, countries: dict[str, list[Strip]]) -> list[Strip]:
    """The country of that name, or else every country that the entity's centre may lie in."""
    around = [
        strip
        for strips in countries.values()
        if any(row == floor(north) and west - MARGIN <= east <= far + MARGIN for row, west, far in strips)
        for strip in strips
    ]
    rows = range(floor(north) - AT_SEA, floor(north) + AT_SEA + 1)
    return (
        countries.get(ON_THE_MAP.get(name, name))
        or around
        or [(row, east - AT_SEA, east + AT_SEA) for row in rows]
    )


def runs(strips: list[Strip]) -> Iterator[str]:
    squares = {
        (column % 180) + 180 * (row + 90)
        for row, west, east in strips
        for column in range(floor((west - MARGIN + 180) / 2), floor((east + MARGIN + 180) / 2) + 1)
        if -90 <= row < 90
    }
    for _, run in groupby(enumerate(sorted(squares)), lambda item: item[1] - item[0]):
        numbers = [number for _, number in run]
        yield f"{numbers[0]}+{len(numbers)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("topojson", type=Path)
    parser.add_argument("cty_csv", type=Path)
    arguments = parser.parse_args()
    countries = strips_by_country(json.loads(arguments.topojson.read_text("utf-8")))
    prefixes = defaultdict(list)
    entities = filter(None, csv.reader(arguments.cty_csv.read_text("utf-8", "replace").splitlines()))
    for prefix, name, _, _, _, _, north, west, *_ in entities:
        if not prefix.startswith("*"):
            prefixes[" ".join(runs(territory(name, float(north), -float(west), countries)))].append(prefix)
    heading = "# Made with Natural Earth. Prefixes, then runs of squares as first+count, 180 to a row."
    lines = [f"{','.join(names)} {squares}" for squares, names in prefixes.items()]
    DATA.write_text("\n".join([heading, *lines, ""]), "utf-8")
    print(f"Wrote {sum(map(len, prefixes.values()))} countries to {DATA}.")


if __name__ == "__main__":
    main()
