"""Who takes part: the entries in a fixed order, with their rulings applied and their sections settled."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from zlib import crc32

import numpy as np

from scoring import moving
from scoring.bands import BAND_INDEX
from scoring.calls import base_call, without_uk_region
from scoring.dating import qsos_within
from scoring.entries import Declarations, Entry
from scoring.jit import Ints
from scoring.locators import is_locator
from scoring.log import Log
from scoring.messages import _
from scoring.results import SetAside, Standing
from scoring.rulebook import Period, Rulebook
from scoring.rulebook.table_rules import Section
from scoring.rulings import IN_HEADER, Ruling, RulingKind, corrected, in_force
from scoring.sections import Placement, Placer


def station_of(rulebook: Rulebook, call: str) -> str:
    """What makes two calls one station under this rulebook."""
    return without_uk_region(base_call(call)) if rulebook.checking.uk_regions else base_call(call)


@dataclass(slots=True)
class Participant:
    entry: int
    log: Log
    declared: Declarations
    chosen: tuple[str, ...] | None
    standing: Standing
    station: str = ""
    name: str = ""  # The station or group, as tables show it.
    party: int = 0
    entrant: str = ""  # Joins the logs of one entrant across bands.
    sections: dict[str, Section] = field(default_factory=dict)
    ruled_section: bool = False  # A manager chose it.
    refusal: str = ""
    used: bool = True  # Whether others are checked against this log.
    ruled: dict[int, RulingKind] = field(default_factory=dict)  # By record: struck or reinstated.
    amended: list[tuple[Ruling, Ints]] = field(default_factory=list)  # Another header, for these records.
    arrivals: int = 0  # How many records at the log's end a ruling has moved here from another band.
    deductions: list[Ruling] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Roster:
    participants: list[Participant]
    set_aside: tuple[SetAside, ...]
    lost_rulings: tuple[int, ...]


def enrol(rulebook: Rulebook, entries: Iterable[Entry], rulings: Iterable[Ruling], period: Period) -> Roster:
    by_entry = defaultdict(list)
    for ruling in in_force(rulings):
        by_entry[ruling.entry].append(ruling)
    placer = Placer(rulebook)
    lost: list[int] = []
    set_aside = []
    rivals = defaultdict(list)
    numbered = _numbered(entries)
    ruled = [_ruled(entry, by_entry[entry.id], lost) for entry in numbered]
    _change_places(rulebook, numbered, ruled)
    for participant in ruled:
        log = participant.log
        if problem := _unfit(rulebook, log):
            set_aside.append(SetAside(participant.entry, log.file, *problem))
            continue
        participant.station = station_of(rulebook, log.call)
        group = participant.declared.group.strip().upper() if rulebook.entrants.groups else ""
        participant.name = station_of(rulebook, group) if group else participant.station
        participant.entrant = (
            f"{participant.name}#{participant.party}" if participant.party else participant.name
        )
        placement = placer.place(
            log, participant.declared, participant.chosen, ruled=participant.ruled_section
        )
        _settle(participant, placement, rulebook)
        rivals[BAND_INDEX[log.band], participant.station].append(participant)
    participants = [
        kept for key in sorted(rivals) for kept in _one_each(rivals[key], placer, period, set_aside)
    ]
    _move_stretches(rulebook, participants)
    banned = {
        item.entry for ruled in by_entry.values() for item in ruled if item.kind == RulingKind.DISQUALIFY
    }
    _disqualify(participants, banned)
    return Roster(participants, tuple(set_aside), tuple(sorted(lost)))


def _numbered(entries: Iterable[Entry]) -> list[Entry]:
    """In an order that does not depend on the order of arrival."""
    ordered = sorted(entries, key=_identity)
    given = [entry.id for entry in ordered if entry.id]
    if len(given) != len(set(given)):
        raise ValueError("Two entries have the same id.")
    first = max(given, default=0) + 1
    return [entry if entry.id else replace(entry, id=number) for number, entry in enumerate(ordered, first)]


def _identity(entry: Entry) -> tuple[str | int, ...]:
    log = entry.log
    header = (log.band, log.call, log.file, log.locator, log.section)
    return (*header, entry.borrowed, entry.check_log, crc32(log.records.tobytes()), entry.id)


def _unfit(rulebook: Rulebook, log: Log) -> tuple[str, str] | None:
    if not log.call or (rulebook.exchange.locator and not is_locator(log.locator)):
        return "no_own_station", _("The log does not give its own call and locator.")
    if log.band not in rulebook.bands:
        return (
            "wrong_band",
            _(
                "This log is for {band}, but the contest has only these bands: {bands}.",
                band=log.band,
                bands=list(rulebook.bands),
            ),
        )
    return None


def _ruled(entry: Entry, rulings: list[Ruling], lost: list[int]) -> Participant:
    standing = (
        Standing.BORROWED if entry.borrowed else Standing.CHECK_LOG if entry.check_log else Standing.ENTERED
    )
    participant = Participant(
        entry.id, entry.log, entry.declared, entry.sections, standing, party=entry.party
    )
    for ruling in rulings:
        rows = ruling.stretch.rows_in(participant.log) if ruling.stretch else None
        if ruling.stretch and rows is None:
            lost.append(ruling.id)
        elif ruling.kind in IN_HEADER and rows is not None:
            participant.amended.append((ruling, rows))
        elif ruling.kind in IN_HEADER:
            participant.amended = [item for item in participant.amended if item[0].kind != ruling.kind]
        participant.log = corrected(participant.log, ruling)
        match ruling.kind:
            case RulingKind.STRIKE | RulingKind.REINSTATE:
                row = ruling.qso.row_in(entry.log) if ruling.qso else None
                if row is None:
                    lost.append(ruling.id)
                else:
                    participant.ruled[row] = ruling.kind
            case RulingKind.SET_SECTION:
                participant.chosen = tuple(code.strip() for code in ruling.text.split(","))
                participant.standing, participant.ruled_section = Standing.ENTERED, True
            case RulingKind.CHECK_LOG:
                participant.standing = Standing.CHECK_LOG
            case RulingKind.EXCLUDE:
                participant.used = False
            case RulingKind.DEDUCT:
                participant.deductions.append(ruling)
    return participant


def _change_places(rulebook: Rulebook, entries: list[Entry], participants: list[Participant]) -> None:
    """A log that a ruling puts on the band of its station's other log changes places with that one."""
    sent = list(zip((entry.log.band for entry in entries), participants, strict=True))
    vacated = {
        (station_of(rulebook, item.log.call), item.log.band): band
        for band, item in sent
        if item.log.band != band
    }
    for band, item in sent if vacated else ():
        if item.log.band == band:
            item.log = replace(item.log, band=vacated.get((station_of(rulebook, item.log.call), band), band))


def _move_stretches(rulebook: Rulebook, participants: list[Participant]) -> None:
    """To the station's log for the band that was ruled; a rover's, to the one from the same place."""

    def address(participant: Participant, band: str) -> tuple[str, ...]:
        return participant.station, band, participant.log.locator if rulebook.checking.rover_km else ""

    for source in (participant for participant in participants if participant.amended):
        moves = (item for item in source.amended if item[0].kind == RulingKind.SET_BAND)
        bands = {row: ruling.text for ruling, rows in moves for row in rows.tolist()}
        for band in sorted(set(bands.values()) - {source.log.band}):
            rows = np.array(sorted(row for row in bands if bands[row] == band))
            there = (one for one in participants if address(one, one.log.band) == address(source, band))
            if target := next(there, None):
                _hand_over(source, moving.new_to(target.log, source.log.records, rows), target)
            source.log = moving.left_by(source.log, rows)


def _hand_over(source: Participant, rows: Ints, target: Participant) -> None:
    """The records take along what has been ruled on them."""
    places = dict(zip(rows.tolist(), count(len(target.log.records))))
    target.log = moving.joined_by(target.log, source.log.records[rows])
    target.arrivals += len(rows)
    target.ruled |= {places[row]: source.ruled.pop(row) for row in places.keys() & source.ruled}
    target.amended += [
        (ruling, np.array([places[row] for row in amended.tolist() if row in places], np.int64))
        for ruling, amended in source.amended
        if ruling.kind != RulingKind.SET_BAND
    ]


def _settle(participant: Participant, placement: Placement, rulebook: Rulebook) -> None:
    if participant.standing == Standing.ENTERED:
        participant.sections = {code: rulebook.sections[code] for code in placement.sections}
        participant.refusal = placement.refusal
        if placement.check_log:
            participant.standing = Standing.CHECK_LOG


def _one_each(
    rivals: list[Participant], placer: Placer, period: Period, set_aside: list[SetAside]
) -> Iterator[Participant]:
    """Of a station's logs for a band, the entered one with most QSOs; of a rover's, one for each place."""
    rulebook = placer.rulebook
    if len(rivals) > 1:
        rivals.sort(key=lambda rival: _preference(rival, period))
    kept: list[Participant] = []
    for rival in rivals:
        twins = (one for one in kept if not rulebook.checking.rover_km or same_qsos(one.log, rival.log))
        if (first := next(twins, None)) is None:
            kept.append(rival)
            continue
        if rival.sections and _contents(rival.log) == _contents(first.log):
            # The same log sent once for each of its sections.
            _settle(
                first, placer.place(first.log, first.declared, (*first.sections, *rival.sections)), rulebook
            )
        if first.log.file == rival.log.file:
            words = _(
                "{call} has another {band} log, in a file with the same name. That log is used instead."
            )
        else:
            words = _("{call} has another {band} log, {file}. That log is used instead.")
        message = words.filled(call=rival.log.call, band=rival.log.band, file=first.log.file)
        set_aside.append(SetAside(rival.entry, rival.log.file, "second_log", message))
    yield from kept


def same_qsos(one: Log, other: Log) -> bool:
    """Whether most QSOs of the shorter log are in the other: then they are not two places of a rover."""
    ours, theirs = ({*log.records[["minute", "call"]].tolist()} for log in (one, other))
    return 2 * len(ours & theirs) > min(len(ours), len(theirs))


def _preference(rival: Participant, period: Period) -> tuple[int, ...]:
    qsos = qsos_within(rival.log, period)
    return qsos == 0, list(Standing).index(rival.standing), -qsos


def _contents(log: Log) -> bytes:
    records = log.records.copy()
    records["line"] = 0
    return log.locator.encode() + records.tobytes()


def _disqualify(participants: list[Participant], entries: set[int]) -> None:
    """It is the entrant who is disqualified, and so on every band."""
    entrants = {participant.entrant for participant in participants if participant.entry in entries}
    for participant in participants:
        if participant.entrant in entrants:
            participant.standing = Standing.DISQUALIFIED
