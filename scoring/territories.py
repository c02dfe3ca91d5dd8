"""Whether a locator can be in a call's country. The map is generous: whole large squares, with a margin."""

from functools import cache
from pathlib import Path

from scoring.countries import country_of

DATA = Path(__file__).parent / "data" / "territories.txt"


def is_abroad(call: str, locator: str) -> bool:
    """Of a well-formed locator. False for a station at sea, and for a call that we cannot place."""
    country = country_of(call)
    squares = _squares(country.prefix) if country else frozenset()
    return bool(squares) and _number(locator) not in squares


def _number(locator: str) -> int:
    column, row = (10 * (ord(locator[axis]) - ord("A")) + int(locator[axis + 2]) for axis in (0, 1))
    return 180 * row + column


@cache
def _squares(prefix: str) -> frozenset[int]:
    runs = (map(int, run.split("+")) for run in _runs().get(prefix, "").split())
    return frozenset(number for first, count in runs for number in range(first, first + count))


@cache
def _runs() -> dict[str, str]:
    lines = (line.split(" ", 1) for line in DATA.read_text("ascii").splitlines()[1:])
    return {prefix: runs for prefixes, runs in lines for prefix in prefixes.split(",")}
