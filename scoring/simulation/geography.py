"""Where simulated stations stand, and what their calls look like there."""

from functools import cache
from pathlib import Path
from random import Random
from string import ascii_uppercase
from typing import NamedTuple

from scoring.calls import without_uk_region
from scoring.countries import country_of
from scoring.locators import locator_at

_DATA = Path(__file__).parents[1] / "data"
LAND = _DATA / "land.txt"
# A cell is 4 by 4 locators. Rows count from the equator, and columns from Greenwich.
CELL_HEIGHT, CELL_WIDTH = 1 / 6, 1 / 3


class Region(NamedTuple):
    share: float  # Of Europe's stations: our own rough guess.
    calls: str  # `#` stands for a digit and `@` for a letter.


REGIONS = {
    "9A": Region(45, "9A#@@@ 9A#@@ 9A#@"),
    "CT": Region(2, "CT1@@@ CT2@@@"),
    "DL": Region(260, "DL#@@@ DL#@@ DK#@@ DF#@@ DG#@@@ DH#@@@ DJ#@@ DO#@@@ DM#@ DR#@"),
    "E7": Region(8, "E7#@@ E7#@@@"),
    "EA": Region(12, "EA#@@@ EB#@@@"),
    "EI": Region(2, "EI#@@ EI#@@@"),
    "ER": Region(2, "ER#@@ ER#@@@"),
    "ES": Region(3, "ES#@@ ES#@@@"),
    "EU": Region(3, "EW#@@ EU#@@@"),
    "F": Region(65, "F1@@@ F4@@@ F5@@@ F6@@@ F8@@@"),
    "G": Region(40, "G#@@@ G#@@@ M0@@@ M1@@@ 2E0@@@"),
    "GI": Region(2, "GI#@@@ MI0@@@"),
    "GM": Region(4, "GM#@@@ MM0@@@ 2M0@@@"),
    "GW": Region(4, "GW#@@@ MW0@@@"),
    "HA": Region(35, "HA#@@ HA#@@@ HG#@"),
    "HB": Region(15, "HB9@@@"),
    "I": Region(90, "IK#@@@ IZ#@@@ IW#@@@ IU#@@@ I#@@@"),
    "LA": Region(2, "LA#@@@ LB#@@"),
    "LX": Region(1, "LX#@@ LX#@@@"),
    "LY": Region(5, "LY#@@ LY#@@@"),
    "LZ": Region(15, "LZ#@@ LZ#@@@ LZ#@"),
    "OE": Region(30, "OE#@@@ OE#@@@ OE#@"),
    "OH": Region(3, "OH#@@ OH#@@@"),
    "OK": Region(110, "OK1@@@ OK2@@@ OK1@@ OK2@@ OL#@"),
    "OM": Region(40, "OM#@@ OM#@@@"),
    "ON": Region(15, "ON#@@ ON#@@@"),
    "OZ": Region(8, "OZ#@@ OZ#@@@"),
    "PA": Region(25, "PA#@@@ PE1@@@ PD#@@@"),
    "S5": Region(35, "S5#@@ S5#@@@ S5#@"),
    "SM": Region(7, "SM#@@@ SK#@@"),
    "SP": Region(70, "SP#@@@ SQ#@@@ SN#@"),
    "SV": Region(3, "SV#@@@"),
    "UA": Region(6, "UA3@@@ RA3@@@ R3@@"),
    "UR": Region(15, "UR#@@@ UT#@@ US#@@@"),
    "YL": Region(3, "YL#@@ YL#@@@"),
    "YO": Region(30, "YO#@@@ YO#@@@ YO#@@ YR#@ YP#@"),
    "YU": Region(20, "YU#@@ YU#@@@ YT#@"),
    "Z3": Region(2, "Z3#@@ Z3#@@@"),
}
_POSTCODES = {
    "GI": ("BT",),
    "GM": ("AB", "DD", "DG", "EH", "FK", "GS", "HS", "IV", "KA", "KW", "KY", "ML", "PA", "PH", "TD", "ZE"),
    "GW": ("CF", "LD", "LL", "NP", "SA"),
}


@cache
def _cells() -> dict[str, list[tuple[int, int]]]:
    found = {}
    for line in LAND.read_text("utf-8").splitlines()[1:]:
        prefix, *runs = line.split()
        numbers = (map(int, run.split(",")) for run in runs)
        found[prefix] = [(row, first + step) for row, first, count in numbers for step in range(count)]
    return found


@cache
def postcodes(country: str) -> tuple[str, ...]:
    """The postcode areas of a UK country. Other countries have none."""
    if country != "G":
        return _POSTCODES.get(country, ())
    elsewhere = {"GY", "IM", "JE"}.union(*_POSTCODES.values())
    areas = (_DATA / "uk-postcode-areas.txt").read_text("ascii").split()
    return tuple(area for area in areas if area not in elsewhere)


def locator_in(country: str, random: Random) -> str:
    row, column = random.choice(_cells()[country])
    return locator_at((row + random.random()) * CELL_HEIGHT, (column + random.random()) * CELL_WIDTH, 10)


def call_in(country: str, taken: set[str], random: Random) -> str:
    """A call that is not yet taken, which it then is. G4ABC takes GW4ABC too."""
    patterns = REGIONS[country].calls.split()
    attempts = 0
    while True:
        attempts += 1
        # A small country runs out of calls in a very large contest.
        pattern = random.choice(patterns) + "@" * (attempts > 20)
        call = "".join(random.choice({"#": "123456789", "@": ascii_uppercase}.get(s, s)) for s in pattern)
        found = country_of(call)
        if without_uk_region(call) not in taken and found and found.prefix == country:
            taken.add(without_uk_region(call))
            return call
