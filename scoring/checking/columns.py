"""Every record of every log as whole numbers, one array to a field."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from scoring.bands import BAND_INDEX, BANDS
from scoring.exchanges import extra_received, extras_sent, locator_code, report_code
from scoring.jit import Ints, Mask
from scoring.log import BLANK, RECORD, Log, Records, Unclaimed
from scoring.roster import Participant, station_of
from scoring.rulebook import Rulebook
from scoring.rulings import RulingKind, is_jumbled
from scoring.sections import is_home

TONE = 10_000
"""A report's code is that of its first two digits, plus this times the third where that is compared."""


@dataclass(frozen=True, slots=True)
class View:
    """What a log asserts, and so what a fault can get wrong."""

    # By row.
    minute: Ints
    timed: Mask
    band: Ints
    mode: Ints
    sent: Ints  # Serials.
    received: Ints
    sent_report: Ints
    sent_call: Ints
    sent_station: Ints
    sent_locator: Ints
    sent_extra: Ints  # See `as_numbers`.
    # By log: the header, which holds for every row but those of a corrected stretch.
    own_band: Ints
    own_call: Ints
    own_station: Ints
    own_locator: Ints
    own_extra: Ints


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

        # Each list has the records' values, then the headers', then those of rulings on a stretch.
        call, self.calls = intern(self.records["call"], self._own(RulingKind.SET_CALL, lambda log: log.call))
        stations = _as_bytes([station_of(rulebook, text) for text in self.calls])
        self.station_of_call, self.stations = intern(stations)
        self.call_bytes, self.station_bytes = _as_bytes(self.calls), _as_bytes(self.stations)
        self.call = call[: len(self)]
        own_call, sent_call = self._spread(RulingKind.SET_CALL, call[len(self) :])
        self.station: Ints = self.station_of_call[self.call]

        length = rulebook.exchange.locator_length
        own = self._own(RulingKind.SET_LOCATOR, lambda log: log.locator)
        place, written = intern(self.records["locator"], own)
        self.place = place[: len(self)]
        """Indexes `places`: the locator as far as the rulebook reads it, valid or not."""
        self.own_place, self.sent_place = self._spread(RulingKind.SET_LOCATOR, place[len(self) :])
        self.places = [text[:length] if len(text) % 2 == 0 else text for text in written]
        codes = np.array([locator_code(text) for text in self.places], np.int64)
        self.place_codes = codes
        self.locator: Ints = codes[self.place]

        listed = [_extras(rulebook, log, log.exchange) for log in logs]
        self.extras_listed = listed
        ruled = [
            _extras(rulebook, logs[log], text) for log, _, text in self._amended(RulingKind.SET_EXCHANGE)
        ]
        extras = np.array([(*texts, b"")[0] for texts in (*listed, *ruled)], "S8")
        own_extra, sent_extra = self._spread(RulingKind.SET_EXCHANGE, as_numbers(extras))

        self.mode: Ints = np.clip(self.records["mode"], 0, 9).astype(np.int64)
        tones = rulebook.checking.report_digits != "two"
        self.sent_report = _report_codes(self.records["sent_report"], tones)
        self.received_report = _report_codes(self.records["received_report"], tones)
        self.timed: Mask = self.records["minute"] != BLANK
        self.duration: Ints | None = None
        if self.records["duration"].any():
            self.duration = self.records["duration"].astype(np.int64)
        self.claimed: Mask = self.records["unclaimed"] == Unclaimed.NO
        self.contact: Mask = ~np.isin(self.records["unclaimed"], (Unclaimed.LISTENER, Unclaimed.MOVED))
        self.several_bands = len(set(self.own_band.tolist())) > 1
        # Loggers number their QSOs even where no serial is exchanged.
        numbered = rulebook.exchange.serial or not rulebook.checking.weigh_evidence
        sent, received = (
            self.records[name].astype(np.int64) if numbered else np.full(len(self), BLANK)
            for name in ("sent_serial", "received_serial")
        )
        self.submitted = View(
            minute=_filled(self.records["minute"].astype(np.int64), self.timed),
            timed=self.timed,
            band=self.band,
            mode=self.mode,
            sent=sent,
            received=received,
            sent_report=self.sent_report,
            sent_call=sent_call,
            sent_station=self.station_of_call[sent_call],
            sent_locator=codes[self.sent_place] if rulebook.exchange.locator else np.full(len(self), BLANK),
            sent_extra=sent_extra,
            own_band=self.own_band,
            own_call=own_call,
            own_station=self.station_of_call[own_call],
            own_locator=codes[self.own_place],
            own_extra=own_extra,
        )

    def _amended(self, kind: RulingKind) -> list[tuple[int, Ints, str]]:
        """The log, rows and text of each ruling that changes a header for a stretch."""
        return [
            (log, rows + self.starts[log], ruling.text)
            for log, participant in enumerate(self.participants)
            for ruling, rows in participant.amended
            if ruling.kind == kind
        ]

    def _own(self, kind: RulingKind, header: Callable[[Log], str]) -> list[str]:
        return [
            *(header(item.log) for item in self.participants),
            *(text for *_, text in self._amended(kind)),
        ]

    def _spread(self, kind: RulingKind, values: Ints) -> tuple[Ints, Ints]:
        """From the values of `_own`, those by log and by row."""
        by_row = values[self.log]
        for (_, rows, _), value in zip(self._amended(kind), values[self.log_count :], strict=True):
            by_row[rows] = value
        return values[: self.log_count], by_row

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
        for log in np.flatnonzero(self.by_log(lambda participant: participant.arrivals)).tolist():
            own = rows[self.rows_of(log)]
            own[:] = own[np.argsort(self.submitted.minute[own], kind="stable")]
        return rows

    @cached_property
    def in_sequence(self) -> Ints:
        """The rows in the order of their QSOs: as logged, or by time where a file was sorted otherwise."""
        rows, minute = self.as_logged.copy(), self.submitted.minute
        back = np.diff(minute[rows]) < 0
        for log in np.flatnonzero(np.bincount(self.log[1:][back], minlength=self.log_count) > 4).tolist():
            if is_jumbled(minute[self.rows_of(log)]):
                rows[self.rows_of(log)] = (
                    np.argsort(minute[self.rows_of(log)], kind="stable") + self.starts[log]
                )
        return rows

    @cached_property
    def position(self) -> Ints:
        """Each row's place `in_sequence`."""
        position = np.empty(len(self), np.int64)
        position[self.in_sequence] = np.arange(len(self))
        return position

    def beside(self, values: Ints, rows: Ints) -> Ints:
        """The values of the QSOs just before these, and of those just after. BLANK at a log's end."""
        near = self.in_sequence.take(self.position[rows] + np.array([[-1], [1]]), mode="clip")
        return np.where((near != rows) & (self.log[near] == self.log[rows]), values[near], BLANK)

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
        # A stretch may be on another band, or under another call, than its header says.
        odd = (view.band != view.own_band[self.log]) | (view.sent_station != view.own_station[self.log])
        rows = np.flatnonzero(odd & among[self.log])[::-1]
        table[view.band[rows], view.sent_station[rows]] = self.log[rows]
        logs = np.flatnonzero(among)[::-1]
        table[view.own_band[logs], view.own_station[logs]] = logs
        return table[view.band, self.station].astype(np.int64)

    def naming_a_log(self, view: View) -> Mask:
        """The records of a contact with another station that has a log for the band."""
        has_log = self.log_of_partner(view, np.ones(self.log_count, np.bool_)) != BLANK
        naming: Mask = has_log & (self.station != view.sent_station) & self.contact
        return naming


def as_numbers(texts: NDArray[np.bytes_]) -> Ints:
    """Texts of up to 8 bytes, as the numbers that those bytes make. The empty one is 0."""
    return np.ascontiguousarray(texts, "S8").view(np.int64)


def _extras(rulebook: Rulebook, log: Log, text: str) -> tuple[bytes, ...]:
    if rulebook.extra == "none" or (
        rulebook.exchange.extra_from == "home" and not is_home(rulebook, log.call)
    ):
        return ()
    return tuple(extra.encode("ascii", "replace") for extra in extras_sent(rulebook.extra, text))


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


def _report_codes(column: NDArray[np.bytes_], tones: bool) -> Ints:
    packed = np.ascontiguousarray(column).view(np.uint32)
    different = np.unique(packed)
    texts = [text.decode("ascii", "replace") for text in different.view("S4").tolist()]
    codes = [report_code(text) + (TONE * _tone(text) if tones else 0) for text in texts]
    return np.array(codes, np.int64)[np.searchsorted(different, packed)]


def _tone(report: str) -> int:
    found = re.match(r"\d[\dN]([1-9N])", report)
    return int(found[1].replace("N", "9")) if found else 0


def _filled(minute: Ints, timed: Mask) -> Ints:
    """A record without a time sorts beside the one before it."""
    if timed.all():
        return minute
    return np.maximum(minute[np.maximum.accumulate(np.where(timed, np.arange(len(minute)), 0))], 0)
