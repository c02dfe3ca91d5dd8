"""Dropping the files, the form and its sending each need the same readings, so a process keeps them."""

from collections.abc import Sequence
from hashlib import sha256

from contests.common.memory import Memory
from scoring.readers import Reading, read_files
from scoring.readers.limits import MIB

_ROOM = 8 * MIB


def _bytes_in(reading: Reading) -> int:
    if reading.source:  # It holds the whole logbook, of a size that we cannot see.
        return _ROOM + 1
    texts = (reading.remarks, *reading.private, *reading.private.values(), *reading.files)
    return 8000 + reading.log.records.nbytes + 1000 * len(reading.findings) + sum(100 + len(t) for t in texts)


READINGS: Memory[list[Reading]] = Memory(_ROOM, lambda readings: 1000 + sum(map(_bytes_in, readings)))


def read_remembered(files: Sequence[tuple[str, bytes]]) -> list[Reading]:
    """As `read_files`. They are found by their very bytes, so nobody gets another's. Only read them."""
    key = tuple((name, sha256(data).digest()) for name, data in files)
    return list(READINGS.get(key, lambda: read_files(files)))
