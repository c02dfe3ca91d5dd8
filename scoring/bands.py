"""The amateur bands from 50 MHz up, and the many ways of writing them."""

import re
from functools import lru_cache
from typing import NamedTuple


class Band(NamedTuple):
    name: str
    # Wider than the allocations, since people write the round number: 1.2 GHz, 2.4 GHz, 122 GHz.
    low_mhz: int
    high_mhz: int
    wavelengths: tuple[str, ...]


BANDS = (
    Band("50 MHz", 50, 54, ("6M",)),
    Band("70 MHz", 69, 71, ("4M",)),
    Band("145 MHz", 144, 148, ("2M",)),
    Band("222 MHz", 219, 225, ("1.25M",)),
    Band("435 MHz", 420, 450, ("70CM",)),
    Band("902 MHz", 902, 928, ("33CM",)),
    Band("1.3 GHz", 1_200, 1_300, ("23CM",)),
    Band("2.4 GHz", 2_300, 2_450, ("13CM",)),
    Band("3.4 GHz", 3_300, 3_600, ("9CM",)),
    Band("5.7 GHz", 5_600, 5_925, ("6CM", "5CM")),
    Band("10 GHz", 10_000, 10_500, ("3CM",)),
    Band("24 GHz", 24_000, 24_250, ("1.2CM", "1.25CM", "12MM")),
    Band("47 GHz", 47_000, 47_200, ("6MM",)),
    Band("76 GHz", 75_000, 81_500, ("4MM",)),
    Band("122 GHz", 119_000, 123_000, ("2.5MM",)),
    Band("134 GHz", 134_000, 149_000, ("2MM",)),  # Takes in the former 144 GHz allocation.
    Band("245 GHz", 241_000, 250_000, ("1MM", "1.2MM")),
    Band("300 GHz", 275_000, 999_999_999, ("SUBMM", "LIGHT")),  # And all above it.
)
BAND_NAMES = tuple(band.name for band in BANDS)
BAND_INDEX = {name: index for index, name in enumerate(BAND_NAMES)}

_QUANTITY = re.compile(r"(\d{1,12}(?:\.\d{1,9})?)\s*(THZ|GHZ|MHZ|KHZ|HZ|GC|MC|CM|MM|G|M)?|SUBMM|LIGHT")
_TO_MHZ = {"T": 1_000_000.0, "G": 1000.0, "M": 1.0, "K": 0.001, "H": 0.000_001}
# Without a unit, the lowest band that fits wins: 144 and 144300 are both the 2 m band.
_WITHOUT_UNIT = (0.000_001, 0.001, 1.0, 1000.0)
_CYRILLIC_UNITS = (("МГЦ", "MHZ"), ("ГГЦ", "GHZ"), ("СМ", "CM"), ("М", "M"))


@lru_cache(maxsize=1024)
def band_named(text: str) -> str | None:
    """The band that `144`, `1,3 GHz` or `70cm` means. None for nonsense, or for two bands at once."""
    text = text.upper().replace(",", ".")
    for cyrillic, latin in _CYRILLIC_UNITS:
        text = text.replace(cyrillic, latin)
    found = {_band_of(part[1] or part[0], part[2] or "") for part in _QUANTITY.finditer(text)} - {None}
    return found.pop() if len(found) == 1 else None


def _band_of(number: str, unit: str) -> str | None:
    for band in BANDS:
        if number + unit in band.wavelengths:
            return band.name
    if unit in ("CM", "MM"):
        return None
    value = float(number)
    scales = [_TO_MHZ[unit[0]]] if unit else []
    # Loggers also write "1.3 MHz" and "1296 GHz"; a unit that fits no band is dropped if the number is clear.
    # A bare M may be metres, so it never is.
    if not unit or (unit != "M" and ("." in number or len(number) > 2)):
        scales += _WITHOUT_UNIT
    *bounded, highest = BANDS
    for scale in scales:
        for band in bounded:
            if band.low_mhz <= round(value * scale, 3) <= band.high_mhz:
                return band.name
    # So many numbers fit the last band that it needs its unit.
    return highest.name if unit[:1] in ("G", "T") and value * scales[0] >= highest.low_mhz else None
