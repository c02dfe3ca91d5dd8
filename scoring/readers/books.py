"""A file whose QSOs each name their band and station, kept so that it can be read for any contest's hours."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scoring.calls import base_call
from scoring.log import BLANK
from scoring.messages import _
from scoring.readers import fields, logbooks
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry, Group, group
from scoring.readers.frequencies import band_of
from scoring.readers.logbooks import Hours, Mask, Numbers
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading, Refusal


@dataclass(frozen=True, eq=False)
class Book:
    name: str
    format: str
    cover: Cover
    entries: list[Entry]
    notes: Notes
    left_out: int = 0  # QSOs that an excerpt of the file no longer holds.

    def readings(self) -> list[Reading]:
        """With every QSO, as the contest is not known. A logbook's busiest days then say who sent it."""
        notes, voters = self.notes.copy(), self.entries
        if hours := logbooks.busiest(self._starts):
            voters = _chosen(voters, logbooks.is_inside(self._starts, self._starts, hours))
        if self.left_out or (hours and self._others(hours).any()):
            notes.take([logbooks.UNCUT])
        if self.left_out and not self.entries:
            return [self._refused()]
        return [replace(reading, source=self) for reading in self._read(self.entries, voters, notes)]

    def within(self, hours: Hours) -> list[Reading] | None:
        """None if that changes nothing."""
        inside = logbooks.is_inside(self._starts, self._ends, hours)
        if inside.all() and not self.left_out:
            return None
        others = ~inside if self.left_out else self._others(hours)
        if others.any():
            others |= self._starts == BLANK
        kept, notes = _chosen(self.entries, ~others), self.notes.copy()
        if count := int(others.sum()) + self.left_out:
            if not kept:
                return [self._refused()]
            notes.take([logbooks.left_out(count)])
        return self._read(kept, _chosen(self.entries, inside) or kept, notes)

    def _refused(self) -> Reading:
        finding = logbooks.none_inside(len(self.entries) + self.left_out)
        return Refusal(finding.code, finding.message).reading(self.name)

    def _read(self, entries: list[Entry], voters: list[Entry], notes: Notes) -> list[Reading]:
        logs = group(self.cover, entries, notes, voters={entry.line for entry in voters})
        return [_with_own_call(log, self.format).reading(self.name, self.format) for log in logs]

    def _others(self, hours: Hours) -> Mask:
        serials = (fields.serial(entry.qso.sent_serial) for entry in self.entries)
        numbers = [
            (band_of(entry.own.get("PBand", "")), serial) if serial > 0 else None
            for entry, serial in zip(self.entries, serials, strict=True)
        ]
        return logbooks.others(self._starts, self._ends, numbers, hours, typed=self.format != "adif")

    @cached_property
    def _starts(self) -> Numbers:
        parts = ((fields.day(entry.qso.date), fields.time(entry.qso.time)) for entry in self.entries)
        # A QSO with only a date is put at noon, which is near enough to tell whose it is.
        return np.array(
            [day if day == BLANK else day + (720 if time == BLANK else time) for day, time in parts]
        )

    @cached_property
    def _ends(self) -> Numbers:
        return self._starts + np.array([entry.qso.duration for entry in self.entries], np.int64)


def station_of(entries: Iterable[Entry]) -> str:
    """The base call that most of them were made under."""
    calls = Counter(entry.own.get("PCall", "") for entry in entries if entry.own.get("PCall"))
    return base_call(fields.own_call(calls.most_common(1)[0][0])) if calls else ""


def _chosen(entries: list[Entry], mask: Mask) -> list[Entry]:
    return [entry for entry, chosen in zip(entries, mask.tolist(), strict=True) if chosen]


def _with_own_call(log: Group, format_name: str) -> Group:
    """ADIF says that without a station's call, the operator's is meant."""
    operators = fields.calls_in(log.cover.values.get("MOpe1", ""))
    if format_name != "adif" or "PCall" in log.cover.values or len(operators) != 1:
        return log
    message = _(
        "The file gives only the operator's call, {call}. "
        "If you used another call in the contest, give that call.",
        call=operators[0],
    )
    log.notes.warn("assumed_own_call", None, message)
    return log._replace(cover=log.cover.with_values({"PCall": operators[0]}))
