"""What the robot says of a QSO record, and the row in which it keeps the evidence.

The numbers here are stored with published results and compiled into the kernels: add, but never renumber.
"""

from enum import IntEnum, IntFlag
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scoring.log import RECORD


class Verdict(IntEnum):
    """In order of precedence, except that the last four replace any other."""

    OUTSIDE_PERIOD = 0
    INCOMPLETE = 1
    NOT_ALLOWED = 2
    WRONG_CALL = 3
    NOT_IN_LOG = 4
    WRONG_TIME = 5
    WRONG_LOCATOR = 6
    WRONG_SERIAL = 7
    WRONG_REPORT = 8
    WRONG_EXCHANGE = 9
    WRONG_MODE = 10
    PARTNER_ERROR = 11
    CONFIRMED = 12
    UNCHECKED = 13
    UNIQUE = 14
    DUPE = 15
    OUTSIDE_SIX_HOURS = 16
    STRUCK = 17
    UNCLAIMED = 18

    @property
    def code(self) -> str:
        return self.name.lower()

    @cached_property
    def counts(self) -> bool:
        return self in (Verdict.CONFIRMED, Verdict.UNCHECKED, Verdict.UNIQUE)

    @cached_property
    def deleted(self) -> bool:
        return not self.counts and self not in (Verdict.DUPE, Verdict.OUTSIDE_SIX_HOURS, Verdict.UNCLAIMED)


# Indexed by a column of verdicts.
COUNTS = np.array([verdict.counts for verdict in Verdict])
DELETED = np.array([verdict.deleted for verdict in Verdict])


class Reason(IntEnum):
    """Which of a verdict's possible causes applied."""

    NONE = 0
    BEFORE_START = 1
    AFTER_END = 2
    NO_TIME = 3
    NO_CALL = 4
    NO_LOCATOR = 5
    SHORT_LOCATOR = 6
    NO_SERIAL = 7
    NO_REPORT = 8
    NO_EXCHANGE = 9
    MODE = 10
    OWN_STATION = 11
    OWN_OPERATOR = 12
    SHARED_STATION = 13
    SHARED_TOO_SOON = 14
    MODE_CHANGE = 15
    RELAY = 16
    CHANNEL = 17
    PARTNER_LACKS_HOME_QSOS = 18
    MISCOPIED = 19
    PREFIX_OR_SUFFIX = 20
    OWN_CLOCK = 21
    OWN_TIME = 22
    EITHER_TIME = 23
    PARTNER_TIME = 24
    MAJORITY = 25
    MISSING_RECORDS = 26
    PARTNER_LOG_UNUSED = 27
    PARTNER_DISQUALIFIED = 28
    REINSTATED = 29
    OWN_SERIALS_SWAPPED = 30
    LOCATOR_OF_OTHER_BAND = 31
    PARTNER_MODE = 32
    TOO_FEW_LOGS = 33
    LONG_LOCATOR = 34
    OWN_BAND = 35
    NOT_BORNE_OUT = 36


class Field(IntFlag):
    """The parts of a record that can differ from what the partner sent."""

    CALL = 1
    TIME = 2
    LOCATOR = 4
    SERIAL = 8
    REPORT = 16
    EXCHANGE = 32
    MODE = 64


class FaultKind(IntFlag):
    """The ways in which a log, or a stretch of it, can be wrong."""

    CLOCK = 1
    OWN_LOCATOR = 2
    OWN_CALL = 4
    SWAPPED_SERIALS = 8
    MISSING_RECORDS = 16
    SENT_SERIALS = 32
    SENT_REPORTS = 64
    OWN_EXCHANGE = 128
    BAND = 256
    MODES = 512
    NOT_BORNE_OUT = 1024


class Sign(IntFlag):
    """Hints for the manager, which cost nothing by themselves."""

    LIKELY_MISCOPIED = 1
    SERIAL_OUT_OF_ORDER = 2
    FAR = 4
    FOREIGN_LOCATOR = 8
    UNSUPPORTED_LOG = 16
    GUESSED = 32
    OTHER_LOCATOR = 64


def names_of(flags: IntFlag) -> tuple[str, ...]:
    return tuple(str(flag.name).lower() for flag in flags)


# One row for each record. It holds all that a report says, so that a report needs no other log.
OUTCOME = np.dtype(
    [
        ("verdict", "u1"),
        ("reason", "u1"),
        ("differs", "u1"),  # Field
        ("signs", "u1"),  # Sign
        ("km", "<i4"),  # Whole kilometres by the rulebook's rounding; 0 without a locator.
        ("worth", "<i4"),  # The points that the record has if it counts.
        ("one_way", "?"),
        ("expected_locator", "S10"),  # From the partner's log, its correction, or the majority.
        ("expected_exchange", "S8"),
        ("votes", "<u2"),  # Logs that agree on the locator of a station that sent none.
        ("voters", "<u2"),
        ("earlier_line", "<i4"),  # For a dupe, the record that counts.
        ("partner_entry", "<i4"),  # The entry checked against; 0 for none.
        ("partner_call", "S16"),  # Its call. For LIKELY_MISCOPIED, the call probably meant.
        ("partner_faults", "<u2"),  # FaultKind: those that its log has at this record.
        ("partner_verdict", "u1"),
        ("partner_differs", "u1"),  # Field
        ("partner_band", "S8"),  # Only where the QSO was not on the band of this record's log.
        ("partner", RECORD),  # After those corrections. Line 0 when there is no such record.
    ]
)
Outcomes = NDArray[np.void]
