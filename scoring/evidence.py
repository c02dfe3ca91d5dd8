"""A judged log QSO by QSO: each verdict with its evidence as data. `scoring.sentences` puts it into words."""

from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache
from typing import Any, Self

from scoring.log import BLANK, Mode, Unclaimed, from_minute
from scoring.results import JudgedLog
from scoring.verdicts import FaultKind, Field, Reason, Sign, Verdict, names_of


@dataclass(slots=True)
class Record:
    """A line of a log. What it left blank is empty, or None."""

    line: int
    time: datetime | None
    call: str
    mode: str
    sent_report: str
    sent_serial: int | None
    received_report: str
    received_serial: int | None
    exchange: str
    locator: str
    claimed_points: int | None
    marked_dupe: bool
    duration: int = 0  # Minutes from `time` to the QSO's end.
    unclaimed: Unclaimed = Unclaimed.NO

    @classmethod
    def unpack(cls, row: tuple[Any, ...]) -> Self:
        line, minute, call, mode, sent_report, sent, report, received, exchange, locator, points = row[:11]
        dupe, duration, unclaimed = (*row[11:], 0, 0)[:3]  # Rows kept from `REC1` lack the last two.
        return cls(
            line,
            _time(minute),
            _text(call),
            _MODES.get(mode, ""),
            _text(sent_report),
            None if sent == BLANK else sent,
            _text(report),
            None if received == BLANK else received,
            _text(exchange),
            _text(locator),
            None if points == BLANK else points,
            dupe,
            duration,
            _UNCLAIMED[unclaimed],
        )


@dataclass(slots=True)
class Partner:
    """The log that a record was checked against, after any correction for its `faults`."""

    entry: int
    call: str
    faults: tuple[str, ...]
    record: Record | None  # None if that log does not have the QSO.
    verdict: Verdict | None  # On the partner's own record.
    differs: tuple[str, ...]  # What the partner logged differently from what this station sent.
    band: str = ""  # Only where the QSO was not on the band of this station's log.


@dataclass(slots=True)
class Qso:
    record: Record
    verdict: Verdict
    reason: Reason
    points: int
    worth: int  # The points that it has, or would have had.
    km: int
    one_way: bool
    differs: tuple[str, ...]  # Every field that differs, whichever gave the verdict.
    expected_locator: str  # Where the partner was, if its log or a majority says.
    expected_exchange: str
    votes: int  # For a station that sent no log: the logs that agree on its locator,
    voters: int  # of those that hold it.
    earlier_line: int | None  # For a dupe, the record that counts.
    partner: Partner | None
    # For the manager alone.
    signs: tuple[str, ...]
    likely_call: str


_MODES = {int(mode): mode.label for mode in Mode}
_VERDICTS, _REASONS, _UNCLAIMED = tuple(Verdict), tuple(Reason), tuple(Unclaimed)


def qsos_of(judged: JudgedLog) -> list[Qso]:
    """In the order of the file."""
    return [
        qso_from(record, outcome)
        for record, outcome in zip(judged.log.records.tolist(), judged.outcomes.tolist(), strict=True)
    ]


def qso_from(record: tuple[Any, ...], outcome: tuple[Any, ...]) -> Qso:
    """From a row of `RECORD` and one of `OUTCOME`."""
    code, reason, differs, signs, km, worth, one_way, locator, exchange, votes, voters, earlier = outcome[:12]
    entry, call, faults, partner_verdict, partner_differs, band, mate = outcome[12:]
    verdict, paired = _VERDICTS[code], mate[0] != 0
    partner = None
    if entry:
        partner = Partner(
            entry,
            _text(call),
            _names(FaultKind, faults),
            Record.unpack(mate) if paired else None,
            _VERDICTS[partner_verdict] if paired else None,
            _names(Field, partner_differs),
            _text(band),
        )
    return Qso(
        record=Record.unpack(record),
        verdict=verdict,
        reason=_REASONS[reason],
        points=worth if verdict.counts else 0,
        worth=worth,
        km=km,
        one_way=one_way,
        differs=_names(Field, differs),
        expected_locator=_text(locator),
        expected_exchange=_text(exchange),
        votes=votes,
        voters=voters,
        earlier_line=earlier or None,
        partner=partner,
        signs=_names(Sign, signs),
        likely_call="" if entry else _text(call),
    )


@lru_cache(maxsize=1 << 12)
def _time(minute: int) -> datetime | None:
    return None if minute == BLANK else from_minute(minute)


@lru_cache(maxsize=1 << 14)
def _text(value: bytes) -> str:
    return value.decode("ascii", "replace")


@cache
def _names(kind: type[Field | FaultKind | Sign], bits: int) -> tuple[str, ...]:
    return names_of(kind(bits))
