"""The band of one QSO, in formats that can hold QSOs on any band, HF included."""

import re
from functools import lru_cache

from scoring.bands import BANDS, band_named

OTHER_BAND = "another band"
"""Stands for an amateur band on which there are no VHF contests."""

# In MHz, from 2200 m to 5 m. They are tried first: 3573 and 10136 are kilohertz, and not microwave bands.
_OTHER_RANGES = (
    *((0.135, 0.138), (0.472, 0.504), (1.8, 2), (3.5, 4), (5.06, 5.45), (7, 7.3), (10.1, 10.15)),
    *((14, 14.35), (18.068, 18.168), (21, 21.45), (24.89, 24.99), (26.9, 29.7), (40, 45), (54.001, 68.999)),
)
_RANGES = (
    *((low, high, OTHER_BAND) for low, high in _OTHER_RANGES),
    *((band.low_mhz, band.high_mhz, band.name) for band in BANDS if band.high_mhz < 275_000),
)
_TO_MHZ = (0.000_001, 0.001, 1.0, 1000.0)  # The lowest band that fits wins.
_NUMBER = re.compile(r"[0-9]{1,12}(?:[.,][0-9]{0,9})?")
_WAVELENGTH = re.compile(r"[0-9]{1,4}(?:[.,][0-9]{1,2})? ?M", re.IGNORECASE)


@lru_cache(maxsize=1024)
def band_of(text: str) -> str:
    """From a band's name, or a frequency in any unit. Empty if it is neither."""
    text = text.strip()[:80]
    if text == OTHER_BAND:
        return text
    if _NUMBER.fullmatch(text):
        return _by_frequency(text)[0] or band_named(text) or ""
    return band_named(text) or (OTHER_BAND if _WAVELENGTH.fullmatch(text) else "")


def is_in_another_unit(text: str) -> bool:
    """Whether this frequency makes sense, but not as megahertz."""
    return _NUMBER.fullmatch(text) is not None and _by_frequency(text)[1] != 1


@lru_cache(maxsize=1024)
def _by_frequency(text: str) -> tuple[str, float]:
    number = float(text.replace(",", "."))
    for scale in _TO_MHZ:
        megahertz = round(number * scale, 6)
        for low, high, band in _RANGES:
            if low <= megahertz <= high:
                return band, scale
    return "", 1
