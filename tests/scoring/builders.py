"""Small contests for tests, written QSO by QSO."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np

from scoring.adjudication import adjudicate
from scoring.entries import Declarations, Entry
from scoring.evidence import qsos_of
from scoring.log import BLANK, RECORD, Log, Mode, to_minute
from scoring.rulebook import Period, load_rulebook, parse_rulebook

START = datetime(2024, 9, 7, 14, 0, tzinfo=UTC)


def rulebook(name="iaru-r1-145", changes=""):
    return parse_rulebook(f'extends = "{name}"\n{changes}') if changes else load_rulebook(name)


class Station:
    """One log in the making. Times are minutes from START, and lines count from 1."""

    def __init__(self, call, locator, *, band="145 MHz", section="SO", sends_log=True, entry=None, **header):
        self.call, self.locator, self.sends_log = call, locator, sends_log
        self.header = {"call": call, "locator": locator, "band": band, "section": section, **header}
        self.entry = entry or {}  # Fields of Entry, such as check_log or declared.
        self.records = []
        self.serial = 0

    def next_serial(self):
        self.serial += 1
        return self.serial

    def logs(self, at, call, locator, **fields):
        """One side of a QSO. Returns the record, a dict that a test may still change."""
        if "sent_serial" not in fields:
            fields["sent_serial"] = self.next_serial()
        record = {
            **{"line": len(self.records) + 1, "minute": at, "call": call, "mode": Mode.SSB},
            **{"sent_report": "59", "received_report": "59", "received_serial": 1, "exchange": ""},
            **{"locator": locator, "claimed_points": 1, "marked_dupe": False},
            **{"duration": 0, "unclaimed": 0, **fields},
        }
        self.records.append(record)
        return record

    def works(self, other, at, **both):
        """A QSO that both log correctly. Returns the two records, ours first."""
        ours, theirs = self.next_serial(), other.next_serial()
        return (
            self._hears(other, at, sent_serial=ours, received_serial=theirs, **both),
            other._hears(self, at, sent_serial=theirs, received_serial=ours, **both),
        )

    def _hears(self, other, at, **fields):
        return self.logs(
            at, other.call, other.locator, **{"exchange": other.header.get("exchange", ""), **fields}
        )

    def log(self):
        rows = [
            tuple(_minute(record[name]) if name == "minute" else record[name] for name in RECORD.names)
            for record in self.records
        ]
        return Log(file=f"{self.call}.edi", records=np.array(rows, RECORD), **self.header)


def _minute(at):
    return BLANK if at is None else to_minute(START) + at


class Contest:
    def __init__(self, name="iaru-r1-145", changes="", hours=24):
        self.rulebook = rulebook(name, changes)
        self.period = Period(START, START + timedelta(hours=hours))
        self.stations = []

    def station(self, call, locator="JN76AA", **options):
        """Its entry id is its `id`."""
        self.stations.append(station := Station(call, locator, **options))
        station.id = len(self.stations)
        return station

    def declare(self, station, **answers):
        station.entry["declared"] = replace(station.entry.get("declared", Declarations()), **answers)

    def entries(self):
        return [
            Entry(station.log(), station.id, **station.entry)
            for station in self.stations
            if station.sends_log
        ]

    def run(self, rulings=(), **options):
        return Run(adjudicate(self.rulebook, self.entries(), rulings, period=self.period, **options))


class Run:
    def __init__(self, results):
        self.results = results
        self._logs = {judged.summary.entry: judged for judged in results.logs}

    def summary(self, station):
        return self._logs[station.id].summary

    def qsos(self, station):
        return qsos_of(self._logs[station.id])

    def verdicts(self, station):
        return [qso.verdict.code for qso in self.qsos(station)]

    def faults(self, station):
        return [fault.kind for fault in self.summary(station).faults]

    def table(self, name):
        """(rank, call, score) for each row; None if there is no such table."""
        tables = [table for table in self.results.tables if table.name == name]
        return [(row.rank, row.call, row.score) for row in tables[0].rows] if tables else None
