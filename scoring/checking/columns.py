"""Every record of every log as whole numbers, one array to a field."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scoring.bands import BAND_INDEX, BANDS
from scoring.exchanges import extra_received, locator_code, report_code
from scoring.jit import Ints, Mask
from scoring.log import BLANK, RECORD, Records
from scoring.roster import Participant, station_of
from scoring.rulebook import Rulebook


@dataclass(frozen=True, slots=True)
class View:
    """What a whole-log fault can get wrong."""

    # By row.
    minute: Ints
    sent: Ints
    received: Ints
    # By log.
    own_call: Ints
    own_station: Ints
    own_locator: Ints


class Columns:
    def __init__(self, rulebook: Rulebook, participants: list[Participant]) -> None:
        self.rulebook = rulebook
        self.participants = participants
        logs = [participant.log for participant in participants]
        sizes = np.array([len(log.records) for log in logs], np.int64)
        self.starts: Ints = np.concatenate(([0], np.cumsum(sizes)))
        self.records: Records = np.frombuffer(b"".join(log.records.tobytes() for log in logs), RECORD)
        self.log: Ints = np.repeat(np.arange(len(logs)), sizes)
        self.own_band = np.array([BAND_INDEX[log.band] for log in logs], np.int64)
        self.band: Ints = self.own_band[self.log]

        call, self.calls = intern(self.records["call"], [log.call for log in logs])
        stations = _as_bytes([station_of(rulebook, text) for text in self.calls])
        self.station_of_call, self.stations = intern(stations)
        self.call_bytes, self.station_bytes = _as_bytes(self.calls), _as_bytes(self.stations)
        self.call, own_call = call[: len(self)], call[len(self) :]
        self.station: Ints = self.station_of_call[self.call]

        length = rulebook.exchange.locator_length
        place, written = intern(self.records["locator"], [log.locator for log in logs])
        self.place, self.own_place = place[: len(self)], place[len(self) :]
        """Indexes `places`: the locator as far as the rulebook reads it, valid or not."""
        self.places = [text[:length] if len(text) % 2 == 0 else text for text in written]
        codes = np.array([locator_code(text) for text in self.places], np.int64)
        self.place_codes = codes
        self.locator: Ints = codes[self.place]

        self.mode: Ints = np.clip(self.records["mode"], 0, 9).astype(np.int64)
        self.sent_report = _report_codes(self.records["sent_report"])
        self.received_report = _report_codes(self.records["received_report"])
        self.timed: Mask = self.records["minute"] != BLANK
        self.claimed: Mask = self.records["unclaimed"] == 0
        self.submitted = View(
            minute=_filled(self.records["minute"].astype(np.int64), self.timed),
            sent=self.records["sent_serial"].astype(np.int64),
            received=self.records["received_serial"].astype(np.int64),
            own_call=own_call,
            own_station=self.station_of_call[own_call],
            own_locator=codes[self.own_place],
        )

    def __len__(self) -> int:
        return len(self.records)

    @property
    def log_count(self) -> int:
        return len(self.participants)

    def rows_of(self, log: int) -> slice:
        return slice(int(self.starts[log]), int(self.starts[log + 1]))

    def by_log(self, test: Callable[[Participant], object]) -> Mask:
        return np.array([bool(test(participant)) for participant in self.participants], np.bool_)

    def by_call(self, test: Callable[[str], object], rows: Ints) -> Mask:
        """`test` of each of these rows' calls."""
        calls, inverse = np.unique(self.call[rows], return_inverse=True)
        return np.array([bool(test(self.calls[call])) for call in calls.tolist()], np.bool_)[inverse]

    @cached_property
    def as_logged(self) -> Ints:
        """The rows in the order of logging: the file's, or its reverse where the newest come first."""
        steps = np.sign(np.diff(self.submitted.minute)) * (self.log[1:] == self.log[:-1])
        rows = np.arange(len(self))
        for log in np.flatnonzero(np.bincount(self.log[1:], steps, self.log_count) < -1).tolist():
            rows[self.rows_of(log)] = rows[self.rows_of(log)][::-1]
        return rows

    @cached_property
    def by_time(self) -> Ints:
        """The rows by log, then time."""
        return self.in_time_order(self.log)

    def in_time_order(self, group: Ints) -> Ints:
        rows = self.as_logged
        return rows[np.argsort((group << 32 | self.submitted.minute)[rows], kind="stable")]

    @cached_property
    def extra(self) -> NDArray[np.bytes_]:
        """The received postcode, code or text, in the form in which it is compared."""
        index, texts = intern(self.records["exchange"])
        return np.array([extra_received(self.rulebook.extra, text) for text in texts], "S8")[index]

    def log_of_partner(self, view: View, among: Mask) -> Ints:
        """For each row, the named station's log for that band, if it is `among` these; else BLANK."""
        table = np.full((len(BANDS), len(self.stations)), BLANK, np.int32)
        logs = np.flatnonzero(among)[::-1]
        table[self.own_band[logs], view.own_station[logs]] = logs
        return table[self.band, self.station].astype(np.int64)


def intern(column: NDArray[np.bytes_], more: list[str] | None = None) -> tuple[Ints, list[str]]:
    """An index for each text, and the different texts in order."""
    texts = np.concatenate((column, _as_bytes(more or [])), dtype="S16")
    # As big-endian numbers the halves sort like text, and far faster. Few texts reach into the second.
    head, tail = texts.view(">u8").reshape(-1, 2).T.astype(np.uint64)
    index = np.unique(head, return_inverse=True)[1]
    if len(long := np.flatnonzero(tail)):
        index <<= 32
        index[long] += np.unique(tail[long], return_inverse=True)[1] + 1
        index = np.unique(index, return_inverse=True)[1]
    example = np.zeros(index.max(initial=-1) + 1, np.int64)
    example[index] = np.arange(len(index))
    return index, [text.decode("ascii", "replace") for text in texts[example].tolist()]


def _as_bytes(texts: list[str]) -> NDArray[np.bytes_]:
    return np.array([text.encode("ascii", "replace") for text in texts], "S16")


def _report_codes(column: NDArray[np.bytes_]) -> Ints:
    packed = np.ascontiguousarray(column).view(np.uint32)
    different = np.unique(packed)
    codes = [report_code(text.decode("ascii", "replace")) for text in different.view("S4").tolist()]
    return np.array(codes, np.int64)[np.searchsorted(different, packed)]


def _filled(minute: Ints, timed: Mask) -> Ints:
    """A record without a time sorts beside the one before it."""
    if timed.all():
        return minute
    return np.maximum(minute[np.maximum.accumulate(np.where(timed, np.arange(len(minute)), 0))], 0)
