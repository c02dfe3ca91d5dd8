"""Finished logs that are still open to change, with the truth about each record kept in step."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from scoring.locators import distance, is_locator
from scoring.log import Log, Records
from scoring.simulation.stations import Station
from scoring.simulation.traffic import Sheet
from scoring.simulation.truth import Expected, LogTruth

COUNTING = ("confirmed", "unchecked")


class Line(NamedTuple):
    """One record of a draft."""

    draft: "Draft"
    place: int

    @property
    def record(self) -> Any:
        return self.draft.log.records[self.place]

    @property
    def expected(self) -> Expected:
        return self.draft.listed.get(self.place) or Expected(self.place, "confirmed", True, "")

    @property
    def mate(self) -> "Line | None":
        return self.draft.mates.get(self.place)

    @property
    def sound(self) -> bool:
        """Whether nothing was planted on either side of this QSO."""
        return self.place not in self.draft.listed

    def expect(self, cause: str, verdict: str = "", *, revealable: bool = True) -> None:
        """Adds a cause. What could not be revealed before still cannot."""
        old = self.expected
        self.draft.listed[self.place] = Expected(
            self.place, verdict or old.verdict, old.revealable and revealable, f"{old.cause} {cause}".strip()
        )
        # Which of two QSOs with one station counts depends on both.
        repeats = self.draft.places_of[self.draft.worked[self.place]]
        for place in repeats if len(repeats) > 1 else ():
            self.draft.listed[place] = replace(Line(self.draft, place).expected, revealable=False)


@dataclass(slots=True, eq=False)
class Draft:
    log: Log
    station: Station
    truth: LogTruth
    worked: list[Station]  # By place: who was really worked.
    mates: dict[int, Line] = field(default_factory=dict)
    listed: dict[int, Expected] = field(default_factory=dict)
    dropped: set[int] = field(default_factory=set)
    places_of: dict[Station, list[int]] = field(default_factory=lambda: defaultdict(list))

    def __post_init__(self) -> None:
        self.listed = {expected.record: expected for expected in self.truth.records}
        for place, station in enumerate(self.worked):
            self.places_of[station].append(place)

    @property
    def lines(self) -> list[Line]:
        return [Line(self, place) for place in range(len(self.worked))]

    @property
    def six_hours(self) -> bool:
        return bool(self.station.section and self.station.section.six_hours)

    def append(self, record: Records, worked: Station, cause: str) -> Line:
        """Adds a record that does not deserve to count, and that the logs need not reveal."""
        place = len(self.worked)
        self.log = replace(self.log, records=np.append(self.log.records, record))
        self.worked.append(worked)
        self.places_of[worked].append(place)
        line = Line(self, place)
        line.expect(cause, "not_in_log", revealable=False)
        return line

    def km_to(self, locator: str) -> int:
        return int(distance(self.log.locator, locator)) + 1 if is_locator(locator) else 0

    def finished(self) -> tuple[Log, LogTruth]:
        kept = [place for place in range(len(self.worked)) if place not in self.dropped]
        records = self.log.records[kept]
        records["line"] = np.arange(len(kept)) + 1
        listed = (replace(self.listed[old], record=new) for new, old in enumerate(kept) if old in self.listed)
        log = replace(self.log, records=records, claimed_score=int(records["claimed_points"].sum()))
        return log, replace(self.truth, records=tuple(listed))


def drafts_of(sheet: Sheet, logs: dict[int, Log], truths: dict[int, LogTruth]) -> list[Draft]:
    """`logs` and `truths` are by station."""
    drafts = []
    lines: dict[int, Line] = {}
    for index, log in logs.items():
        span = sheet.spans[index]
        rows = np.flatnonzero(sheet.kept[span]) + span.start
        worked = [sheet.stations[partner] for partner in sheet.partner[rows].tolist()]
        drafts.append(Draft(log, sheet.stations[index], truths[index], worked))
        lines |= {row: Line(drafts[-1], place) for place, row in enumerate(rows.tolist())}
    for row, line in lines.items():
        if mate := lines.get(int(sheet.mate[row])):
            line.draft.mates[line.place] = mate
    return drafts


def log_under(station: Station, like: Log, section: str) -> Draft:
    """An empty log in this station's name, for the same band."""
    file = f"{station.call.replace('/', '-')}_{like.band.replace(' ', '')}.edi"
    log = Log(file, station.call, station.locator, like.band, section, station.exchange, (station.base,))
    return Draft(log, station, LogTruth("", False, ()), [])


def answer_to(line: Line) -> Records:
    """The record that the other station would have of this QSO."""
    record, log = line.draft.log.records[[line.place]], line.draft.log
    for field_name in ("serial", "report"):
        record[f"sent_{field_name}"] = line.record[f"received_{field_name}"]
        record[f"received_{field_name}"] = line.record[f"sent_{field_name}"]
    record["call"], record["locator"], record["exchange"] = log.call, log.locator, log.exchange
    return record
