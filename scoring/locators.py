"""Maidenhead locators and the distance between their centres."""

import re

import numpy as np
from numpy.typing import ArrayLike, NDArray

KM_PER_DEGREE = 111.2

_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2}(?:[A-X]{2})?)?)?")
# Each pair of characters divides the one before: (first symbol, divisions).
_PAIRS = (("A", 18), ("0", 10), ("A", 24), ("0", 10), ("A", 24))


def is_locator(text: str) -> bool:
    """Whether this is an upper-case locator of 4, 6, 8 or 10 characters."""
    return _LOCATOR.fullmatch(text) is not None


def centre(locator: str) -> tuple[float, float]:
    """Latitude and longitude, in degrees."""
    if not is_locator(locator):
        raise ValueError(f"{locator!r} is not a locator such as JO65FR.")
    latitude, longitude = centres(np.array([locator], "S10"))
    return float(latitude[0]), float(longitude[0])


def centres(locators: NDArray[np.bytes_]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Latitudes and longitudes of well-formed locators."""
    symbols = np.ascontiguousarray(locators, "S10").view(np.uint8).reshape(-1, 5, 2).astype(np.int64)
    cell = np.zeros((len(symbols), 2), np.int64)
    cells = np.ones((len(symbols), 1), np.int64)
    for pair, (first, divisions) in enumerate(_PAIRS):
        given = symbols[:, pair, :1] > 0
        cell = np.where(given, cell * divisions + symbols[:, pair] - ord(first), cell)
        cells = np.where(given, cells * divisions, cells)
    share = (cell + 0.5) / cells
    return share[:, 1] * 180 - 90, share[:, 0] * 360 - 180


def locator_at(latitude: float, longitude: float, length: int = 6) -> str:
    north, east = min((latitude + 90) / 180, 1 - 1e-12), (longitude + 180) / 360 % 1
    text = ""
    for first, divisions in _PAIRS[: length // 2]:
        column, east = divmod(east * divisions, 1)
        row, north = divmod(north * divisions, 1)
        text += chr(ord(first) + int(column)) + chr(ord(first) + int(row))
    return text


def path(
    from_latitude: ArrayLike, from_longitude: ArrayLike, to_latitude: ArrayLike, to_longitude: ArrayLike
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Great-circle kilometres, and the bearing in degrees from north.

    Kilometres are rounded to a millionth, so that an exact distance is not truncated to the one below.
    """
    here, there = np.radians(from_latitude), np.radians(to_latitude)
    across = np.radians(np.subtract(to_longitude, from_longitude))
    sin_here, cos_here, sin_there, cos_there = np.sin(here), np.cos(here), np.sin(there), np.cos(there)
    along = cos_there * np.cos(across)
    east, north = cos_there * np.sin(across), cos_here * sin_there - sin_here * along
    arc = np.arctan2(np.hypot(east, north), sin_here * sin_there + cos_here * along)
    return np.round(np.degrees(arc) * KM_PER_DEGREE, 6), np.degrees(np.arctan2(east, north)) % 360


def distance(one: str, other: str) -> float:
    """Kilometres between two locators, before any rulebook's rounding."""
    return float(path(*centre(one), *centre(other))[0])
