"""Logs as plain objects, and the comparisons that need only two values."""

import math
import re
from dataclasses import dataclass, field
from functools import cache

TOLERANCE = 10


@dataclass(eq=False)
class Record:
    log: "Log" = field(repr=False)
    line: int
    minute: int
    call: str
    mode: int
    sent_report: str
    sent_serial: int | None
    received_report: str
    received_serial: int | None
    locator: str
    mate: "Record | None" = field(default=None, repr=False)
    excused: bool = False  # The partner's log lacks it along with many others.
    verdict: str = ""
    points: int = 0
    spared: set = field(default_factory=set)  # The faults of its log that it does not share.

    def has(self, fault):
        return fault in self.log.faults and fault not in self.spared

    @property
    def names(self):
        return base(self.call)

    @property
    def true_minute(self):
        return self.minute - self.log.faults["clock"] if self.has("clock") else self.minute

    @property
    def true_sent(self):
        return self.received_serial if self.has("swapped_serials") else self.sent_serial

    @property
    def true_received(self):
        return self.sent_serial if self.has("swapped_serials") else self.received_serial


class Log:
    """The `true_` values, here and in its records, are those after correcting its faults."""

    def __init__(self, source, six_hours):
        self.file, self.call, self.locator, self.band = source.file, source.call, source.locator, source.band
        self.six_hours = six_hours
        self.faults = {}
        self.records = [
            Record(
                self,
                int(row["line"]),
                int(row["minute"]),
                row["call"].decode(),
                int(row["mode"]),
                row["sent_report"].decode(),
                int(row["sent_serial"]) if row["sent_serial"] >= 0 else None,
                row["received_report"].decode(),
                int(row["received_serial"]) if row["received_serial"] >= 0 else None,
                row["locator"].decode(),
            )
            for row in source.records
        ]

    @property
    def station(self):
        return base(self.faults.get("own_call", self.call))

    @property
    def true_locator(self):
        return self.faults.get("own_locator", self.locator[:6])


@cache
def base(call):
    """The longest part that has a digit before its last letter."""
    return max(call.split("/"), key=lambda part: (bool(re.fullmatch(r".+\d.*[A-Z]", part)), len(part)))


@cache
def edits(one, other):
    if not one or not other:
        return len(one + other)
    ways = [
        edits(one[1:], other) + 1,
        edits(one, other[1:]) + 1,
        edits(one[1:], other[1:]) + (one[0] != other[0]),
    ]
    if len(one) > 1 and one[:2] == other[:2][::-1]:
        ways.append(edits(one[2:], other[2:]) + 1)
    return min(ways)


def same_serial(one, other):
    return one is not None and one == other


def is_full_locator(text):
    return bool(re.fullmatch(r"[A-R]{2}\d\d[A-X]{2}(\d\d([A-X]{2})?)?", text))


def points(one, other):
    (north, east), (to_north, to_east) = _centre(one), _centre(other)
    haversine = math.sin((to_north - north) / 2) ** 2
    haversine += math.cos(north) * math.cos(to_north) * math.sin((to_east - east) / 2) ** 2
    return int(round(math.degrees(2 * math.asin(math.sqrt(haversine))) * 111.2, 6)) + 1


def _centre(locator):
    field_east, field_north, _, _, small_east, small_north = (
        ord(symbol) - ord("A") for symbol in locator[:6]
    )
    east = field_east * 20 - 180 + int(locator[2]) * 2 + (small_east + 0.5) / 12
    north = field_north * 10 - 90 + int(locator[3]) + (small_north + 0.5) / 24
    return math.radians(north), math.radians(east)
