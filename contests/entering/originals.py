"""Recognising a log that is known from elsewhere."""

from collections.abc import Iterable

from contests.entering.uploads.logbooks import for_contest
from contests.models import Version
from scoring.readers import Reading, read_files


def reading_of(
    readings: Iterable[Reading], call: str, locator: str, band: str, qsos: int | None
) -> Reading | None:
    """The log that is meant, where a file holds several or left these three to its sender."""
    completed = (reading.completed(call=call, locator=locator, band=band) for reading in readings)
    fitting = [one for one in completed if one.usable and (one.log.call, one.log.band) == (call, band)]
    return min(
        fitting, key=lambda one: (one.log.locator != locator, len(one.log.records) != qsos), default=None
    )


def original_readings(version: Version) -> list[Reading]:
    readings = read_files((file.name, bytes(file.data)) for file in version.originals())
    return for_contest(readings, version.entry.contest)


def as_sent(version: Version) -> Reading | None:
    """The version's log as its own files give it, with their personal data."""
    header = version.header
    return reading_of(
        original_readings(version), header["call"], header["locator"], header["band"], version.qsos
    )


def same_log(one: Version, other: Version) -> bool:
    unnamed = {"file": ""}
    same_header = one.header | unnamed == other.header | unnamed
    return same_header and one.log.packed_records() == other.log.packed_records()  # Whatever their layouts.
