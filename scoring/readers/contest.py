"""Readings as they stand in one contest: a logbook gives only that contest's QSOs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from scoring.log import BLANK, to_minute
from scoring.readers import logbooks
from scoring.readers.logbooks import Hours
from scoring.readers.reading import Reading

if TYPE_CHECKING:
    from scoring.rulebook import Period


def within(readings: Iterable[Reading], period: "Period") -> list[Reading]:
    """Call this before anything is asked, stored or published. It may give fewer readings, or others."""
    hours = to_minute(period.start), to_minute(period.end)
    return [
        reading
        for _, same_file in groupby(readings, key=lambda reading: reading.source)
        for reading in _within(list(same_file), hours)
    ]


def _within(readings: list[Reading], hours: Hours) -> Iterator[Reading]:
    first = readings[0]
    if first.source is None:
        yield from (_edi_within(one, hours) if one.format == "edi" else one for one in readings)
    elif (cut := first.source.within(hours)) is None:
        yield from readings
    else:
        by_band = {reading.log.band: reading for reading in readings}
        # The caller may hold only some of the file's bands. A reading without one is a refusal.
        asked = (reading for reading in cut if reading.log.band in by_band or not reading.log.band)
        yield from (_in_place_of(by_band.get(reading.log.band, first), reading) for reading in asked)


def _in_place_of(whole: Reading, part: Reading) -> Reading:
    """With what the whole file got from outside its reader: its name, its repairs and a channel list."""
    log, findings = replace(part.log, file=whole.log.file), part.findings
    kept = np.isin(whole.log.records["line"], log.records["line"])
    if len(whole.files) > 1 and kept.sum() == len(log.records):
        log = replace(log, records=whole.log.records[kept])
        findings += tuple(finding for finding in whole.findings if finding.code.startswith("channel_"))
    return replace(part, log=log, findings=findings, files=whole.files).with_notes(whole.repairs)


def _edi_within(reading: Reading, hours: Hours) -> Reading:
    """EDI has one header for all its QSOs, so only the records can change."""
    records = reading.log.records
    minutes = records["minute"]
    # A logbook is in order of time, so its ends tell.
    if not len(records) or (hours[0] <= minutes[0] < hours[1] and hours[0] <= minutes[-1] < hours[1]):
        return reading
    starts = minutes.astype(np.int64)
    numbers = [None if serial == BLANK else serial for serial in records["sent_serial"].tolist()]
    others = logbooks.others(starts, starts, numbers, hours, typed=True)
    if not others.any() or others.all():
        return reading
    gone = set(records["line"][others].tolist())
    findings = [finding for finding in reading.findings if finding.line not in gone]
    log = replace(reading.log, records=records[~others], claimed_score=None)
    return replace(reading, log=log, findings=(logbooks.left_out(len(gone)), *findings))
