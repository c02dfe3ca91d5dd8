"""A log: one station's QSO records on one band, whatever file they came from.

A `Log` holds only what may be published. Personal data stays in the `Reading` that it came with.
"""

from dataclasses import dataclass, field, fields
from datetime import UTC, datetime, timedelta
from enum import IntEnum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from scoring.packing import pack_rows, unpack_rows, widened

BLANK = -1
"""Stands in a number column whose field was empty or unreadable."""

# Text is upper-case ASCII without padding. A malformed value is kept as written, for the report to show.
RECORD = np.dtype(
    [
        ("line", "<i4"),  # In the file, from 1.
        ("minute", "<i4"),  # UTC, since 1970.
        ("call", "S16"),
        ("mode", "i1"),
        ("sent_report", "S4"),
        ("sent_serial", "<i4"),
        ("received_report", "S4"),
        ("received_serial", "<i4"),
        ("exchange", "S8"),  # Received: a postcode, an FM channel or an ATV code.
        ("locator", "S10"),
        ("claimed_points", "<i4"),
        ("marked_dupe", "?"),
        ("duration", "<u2"),  # Minutes from `minute` to the QSO's end; 0 if the log gives one time.
        ("unclaimed", "u1"),  # Unclaimed
    ]
)
Records = NDArray[np.void]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Mode(IntEnum):
    """EDI mode codes. A mixed mode names what was sent, then what was received."""

    NONE = 0
    SSB = 1
    CW = 2
    SSB_CW = 3
    CW_SSB = 4
    AM = 5
    FM = 6
    MGM = 7
    SSTV = 8
    ATV = 9

    @property
    def label(self) -> str:
        return self.name.replace("_", "/") if self else ""


class Unclaimed(IntEnum):
    """Why a log holds a record without claiming it. Such a record can confirm a partner, and no more."""

    NO = 0
    X_QSO = 1  # The entrant withdrew it, without saying why.
    NOT_COMPLETED = 2
    LISTENER = 3  # At most one station heard the other, so this confirms nobody.
    SATELLITE = 4
    REPEATER = 5  # Or a link over the internet.
    MOVED = 6  # To another band's log, by a ruling. No file says this, and it confirms nobody.

    @property
    def code(self) -> str:
        return self.name.lower() if self else ""


def to_minute(time: datetime) -> int:
    return (time - _EPOCH) // timedelta(minutes=1)


def from_minute(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=int(minute))


@dataclass(frozen=True, slots=True, eq=False)
class Log:
    """Text that the file did not give is empty. `ERROR` placeholders and blank rows are no records."""

    file: str = ""
    call: str = ""
    locator: str = ""
    band: str = ""  # A name from `scoring.bands`.
    section: str = ""  # As written; the rulebook says what it means.
    exchange: str = ""  # Sent.
    operators: tuple[str, ...] = ()  # Calls only, the responsible operator's first.
    club: str = ""
    power: float | None = None  # Watts.
    antenna: str = ""
    antenna_height: str = ""
    claimed_score: int | None = None
    records: Records = field(default_factory=lambda: np.empty(0, RECORD), repr=False)

    def __post_init__(self) -> None:
        if self.records.dtype != RECORD:  # A program may have built them in an earlier layout.
            object.__setattr__(self, "records", widened(self.records, RECORD))

    def header(self) -> dict[str, Any]:
        """Everything but the records, ready for JSON."""
        values = {item.name: getattr(self, item.name) for item in fields(self) if item.name != "records"}
        return {**values, "operators": list(self.operators)}

    def packed_records(self) -> bytes:
        return pack_rows(self.records, b"REC2")

    @classmethod
    def restore(cls, header: dict[str, Any], packed_records: bytes | memoryview) -> Self:
        """The log that gave this `header()` and these `packed_records()`."""
        values = {**header, "operators": tuple(header["operators"])}
        return cls(**values, records=unpack_rows(packed_records, RECORD, b"REC2"))
