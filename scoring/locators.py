"""Maidenhead locators and the distance between their centres."""

import re

import numpy as np
from numpy.typing import ArrayLike, NDArray

KM_PER_DEGREE = 111.2

_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2}(?:[A-X]{2})?)?)?")
# Each pair of characters divides the one before: (first symbol, divisions).
_PAIRS = (("A", 18), ("0", 10), ("A", 24), ("0", 10), ("A", 24))
_FIRSTS = np.array([[ord(first)] for first, _divisions in _PAIRS])
# The side of the world, a field, a square and so on, counted in the finest cells.
_SIZES = np.cumprod([1, *(divisions for _first, divisions in reversed(_PAIRS))])[::-1].copy()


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
    symbols = np.ascontiguousarray(locators, "S10").view(np.uint8).reshape(-1, 5, 2)
    given = symbols[:, :, :1] > 0
    corner = ((symbols - _FIRSTS) * given).transpose(0, 2, 1) @ _SIZES[1:]
    share = (corner + _SIZES[given.sum(axis=1)] / 2) / _SIZES[0]
    return share[:, 1] * 180 - 90, share[:, 0] * 360 - 180


def locator_at(latitude: float, longitude: float, length: int = 6) -> str:
    north, east = min((latitude + 90) / 180, 1 - 1e-12), (longitude + 180) / 360 % 1
    text = ""
    for first, divisions in _PAIRS[: length // 2]:
        column, east = divmod(east * divisions, 1)
        row, north = divmod(north * divisions, 1)
        text += chr(ord(first) + int(column)) + chr(ord(first) + int(row))
    return text


def on_sphere(latitude: ArrayLike, longitude: ArrayLike) -> NDArray[np.float64]:
    """Unit vectors: x, y and z along the first axis."""
    north, east = np.radians(latitude), np.radians(longitude)
    if north.shape != east.shape:
        north, east = np.broadcast_arrays(north, east)
    across = np.cos(north)
    return np.array([across * np.cos(east), across * np.sin(east), np.sin(north)])


def km_between(here: NDArray[np.float64], there: NDArray[np.float64]) -> NDArray[np.float64]:
    """Great-circle kilometres between points `on_sphere`.

    Rounded to a millionth, so that an exact distance is not truncated to the kilometre below.
    """
    chord = np.sqrt(sum((one - other) ** 2 for one, other in zip(here, there, strict=True)))
    to_antipode = np.sqrt(sum((one + other) ** 2 for one, other in zip(here, there, strict=True)))
    km: NDArray[np.float64] = np.degrees(2 * np.arctan2(chord, to_antipode)) * KM_PER_DEGREE
    return np.round(km, 6)


def path(
    from_latitude: ArrayLike, from_longitude: ArrayLike, to_latitude: ArrayLike, to_longitude: ArrayLike
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Kilometres, and the bearing in degrees from north."""
    here, there = np.radians(from_latitude), np.radians(to_latitude)
    across = np.radians(np.subtract(to_longitude, from_longitude))
    east = np.cos(there) * np.sin(across)
    north = np.cos(here) * np.sin(there) - np.sin(here) * np.cos(there) * np.cos(across)
    km = km_between(on_sphere(from_latitude, from_longitude), on_sphere(to_latitude, to_longitude))
    return km, np.degrees(np.arctan2(east, north)) % 360


def distance(one: str, other: str) -> float:
    """Kilometres between two locators, before any rulebook's rounding."""
    return float(path(*centre(one), *centre(other))[0])
