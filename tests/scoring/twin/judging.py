"""Verdicts, points and totals."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from tests.scoring.twin.model import TOLERANCE, Log, base, is_full_locator, points
from tests.scoring.twin.pairing import apart, pair_and_diagnose

COUNTING = ("confirmed", "unchecked", "unique")
MODES = {0, 1, 2, 3, 4, 6}  # Not given, SSB, CW, both ways mixed, FM.
MGM = 7


def adjudicate(logs, start, end, six_hours=()):
    """Logs by file name. Times are minutes, and `six_hours` holds file names."""
    logs = [Log(log, log.file in six_hours) for log in logs]
    for band in {log.band for log in logs}:
        pair_and_diagnose([log for log in logs if log.band == band])
    contest = Contest(logs, start, end)
    for log in logs:
        for record in log.records:
            record.verdict = contest.verdict(record)
        settle(log, start, end)
        add_up(log)
    return {log.file: log for log in logs}


class Contest:
    def __init__(self, logs, start, end):
        self.start, self.end = start, end
        self.log_of = {(log.station, log.band): log for log in logs}
        self.entrants = {station for station, _ in self.log_of}
        self.holding = defaultdict(list)
        for log in logs:
            for record in log.records:
                # Open: a call that is shown to be miscopied does not hold a station.
                if not record.mate or record.names == record.mate.log.station:
                    self.holding[record.names].append(record)

    def verdict(self, record):
        if not self.start <= record.minute < self.end:
            return "outside_period"
        if not (
            is_full_locator(record.locator)
            and record.received_serial is not None
            and re.fullmatch(r"[1-5][1-9][0-9A-Z]{0,2}|[+-]\d\d?", record.received_report)
        ):
            return "incomplete"
        mode_allowed = record.mode in MODES or (
            record.mode == MGM and record.log.band in ("50 MHz", "70 MHz")
        )
        if not mode_allowed or record.names == base(record.log.call):
            return "not_allowed"
        if record.mate:
            return self.against_mate(record, record.mate)
        if partner := self.log_of.get((record.names, record.log.band)):
            if not record.excused:
                return "not_in_log"
            return "unchecked" if record.locator[:6] == partner.true_locator else "wrong_locator"
        if self.majority_locator(record) not in (None, record.locator[:6]):
            return "wrong_locator"
        return "unique" if self.is_unique(record) else "unchecked"

    def against_mate(self, record, mate):
        """The record as submitted, against its mate as corrected."""
        if record.names != mate.log.station:
            return "wrong_call"
        if abs(record.minute - mate.true_minute) > TOLERANCE:
            windows = self.window(record), self.window(mate)
            mine, theirs = (
                all(early <= minute <= late for early, late in windows)
                for minute in (record.minute, mate.true_minute)
            )
            if theirs or not mine or record.has("clock"):
                return "wrong_time"
        if record.locator[:6] != mate.log.true_locator:
            return "wrong_locator"
        if mate.true_sent is not None and record.received_serial != mate.true_sent:
            return "wrong_serial"
        if mate.sent_report and record.received_report[:2] != mate.sent_report[:2]:
            return "wrong_report"
        return "confirmed"

    def window(self, record):
        sure = [other for other in record.log.records if other.mate and apart(other, other.mate) <= TOLERANCE]
        before = [other.true_minute for other in sure if other.line < record.line] or [self.start]
        after = [other.true_minute for other in sure if other.line > record.line] or [self.end]
        return before[-1] - TOLERANCE / 2, after[0] + TOLERANCE / 2

    def majority_locator(self, record):
        said = {}  # Open: a log's first record of the station is its vote.
        for other in self.holding[record.names]:
            if other.log.band == record.log.band:
                said.setdefault(other.log, other.locator[:6])
        votes, logs = Counter(filter(is_full_locator, said.values())), len(said)
        return next((locator for locator, count in votes.items() if count >= 4 and count >= 0.8 * logs), None)

    def is_unique(self, record):
        others = {other.log.station for other in self.holding[record.names]} - {record.log.station}
        return not others and record.names not in self.entrants


def settle(log, start, end):
    """The verdicts that replace any other."""
    overtime = beyond_six_hours(log, start, end) if log.six_hours else []
    counted = set()
    for record in sorted(log.records, key=lambda record: (record.minute, record.line)):
        if record.names in counted:
            record.verdict = "dupe"
        elif record in overtime:
            record.verdict = "outside_six_hours"
        elif record.verdict in COUNTING:
            counted.add(record.names)


def beyond_six_hours(log, start, end):
    inside = sorted((record for record in log.records if start <= record.minute), key=lambda r: r.minute)
    if not inside or inside[0].minute >= end:
        return []
    run, paused, beyond = 0, False, []
    for before, record in pairwise(inside):
        gap = record.minute - before.minute
        if gap >= 120 and run < 360 and not paused:
            paused = True
        else:
            run += gap
        if run >= 360:
            beyond.append(record)
    return beyond


def add_up(log):
    counting = [record for record in log.records if record.verdict in COUNTING]
    deleted = [
        record for record in log.records if record.verdict not in (*COUNTING, "dupe", "outside_six_hours")
    ]
    for record in counting:
        record.points = points(log.locator, record.locator)
    log.score = sum(record.points for record in counting)
    log.qsos = len(counting)
    log.deleted_qsos = len(deleted)
    log.deleted_points = sum(points(log.locator, r.locator) for r in deleted if is_full_locator(r.locator))
    log.unique_qsos = sum(record.verdict == "unique" for record in counting)
    log.odx_km = max((record.points for record in counting), default=None)
