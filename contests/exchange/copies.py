"""Recognising a log that is known from elsewhere."""

from collections.abc import Iterable

from contests.models import Version
from scoring.readers import Reading


def reading_of(
    readings: Iterable[Reading], call: str, locator: str, band: str, qsos: int | None
) -> Reading | None:
    """The log that is meant, where a file holds several or left these three to its sender."""
    completed = (reading.completed(call=call, locator=locator, band=band) for reading in readings)
    fitting = [one for one in completed if one.usable and (one.log.call, one.log.band) == (call, band)]
    return min(
        fitting, key=lambda one: (one.log.locator != locator, len(one.log.records) != qsos), default=None
    )


def same_log(one: Version, other: Version) -> bool:
    unnamed = {"file": ""}
    return bytes(one.records) == bytes(other.records) and one.header | unnamed == other.header | unnamed
