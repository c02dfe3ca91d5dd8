"""EDI (REG1TEST), the IARU Region 1 format: header lines, `[Remarks]`, then `[QSORecords;N]`."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scoring.log import Log, Records
from scoring.messages import _, ngettext
from scoring.readers import edi_marks, fields, limits
from scoring.readers.cover import KNOWN_KEYS, Cover, build_log, build_reading
from scoring.readers.edi_records import read_block, read_line
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import as_records, check_count, check_logs

_KEYS = {spelling: key for key in KNOWN_KEYS for spelling in (key, key.lower())}
_KEYS |= {"rhbs": "RHBBS", "rbbs": "RHBBS", "remail": "RHBBS", "rphone": "RPhon", "csexcs": "CExcs"}
_KEYS |= {"spower": "SPowe", "pwwl": "PWWLo", "pwwloc": "PWWLo", "psection": "PSect"}

_IDENTIFIER = re.compile(r"\[ *REG[1IL]TEST\b", re.IGNORECASE)
_STATION_KEY = re.compile(r"\n[ \t]*P(?:Call|WWLo|Band)[ \t]*=", re.IGNORECASE)
_REMARKS = re.compile(r"\n[ \t]*\[ *Remarks *\].*", re.IGNORECASE)
_RECORDS = re.compile(r"\[ *QSO ?Records?\b[ ;:,]*([0-9]{1,9})?.*", re.IGNORECASE)
_END = re.compile(r"\[ *END\b.*", re.IGNORECASE)
_RECORD_LINE = re.compile(r"\n *[0-9]{6,8} *; *[0-9]{4} *;.*;.*;")
# One log with every line whole, and laid out as the specification says.
_PLAIN = re.compile(
    r"\[REG1TEST;1\]\n(?:(?!PCall=)\w++=.{0,99}+\n++)*+PCall=(?!3D)[^;\n]{0,20}+(?<![,\t|])\n++(?:\w++=.{0,99}+\n++)*+"
    r"(?:\[Remarks\]\n(?:(?!\[).*+\n)*+)?\[QSORecords;[0-9]++\]\n++"
    r"(?:[0-9]{6};[0-9]{4};.{0,63}+(?:\n++|\Z))*+(?:\[END.*+)?\s*+"
)


class Skimmed(NamedTuple):
    """A log whose QSO lines are yet to be read."""

    name: str
    log: Log
    lines: bytes
    size: int
    first_line: int


def recognises(text: str) -> bool:
    return _STATION_KEY.search("\n" + text) is not None or _marker(_IDENTIFIER, text) is not None


def is_plain(text: str) -> bool:
    """Whether it needs no repair. Most contests are all such files, and other code takes a while to load."""
    return _PLAIN.fullmatch(text) is not None


def read(name: str, text: str) -> list[Reading]:
    """One reading for each log: people join their bands' files into one."""
    starts = _log_starts(text)
    check_logs(len(starts))
    if len(starts) > 1:
        check_count(sum(map(bool, text.split("\n"))))
    readings, line, counted = [], 1, 0
    for start, end in pairwise([*starts, len(text)]):
        line += text.count("\n", counted, start)
        counted = start
        readings.append(_read_log(name, text[start:end], line))
    return readings


def count_logs(text: str) -> int:
    return len(_log_starts(text))


def skim(name: str, text: str) -> Skimmed | None:
    """None unless the file is one log with a usable header, and nothing follows its QSOs."""
    marker = _records_marker(text) if _log_starts(text) == [0] else None
    if not marker or text.find(edi_marks.SIGN, 0, marker.start()) >= 0:
        return None
    start = marker.end() + 1
    end = _marker(_END, text, start)
    log = build_log(name, _read_cover(text[: marker.start()], 1, Notes()))
    lines = f"{text[start : end.start() if end else None].rstrip()}\n".encode()
    count = lines.count(b"\n")
    if (
        not (log.call and log.locator and log.band)
        or count > limits.RECORDS
        or (end and text[end.end() :].strip())
    ):
        return None
    return Skimmed(name, log, lines, count, 1 + text.count("\n", 0, start))


def _log_starts(text: str) -> list[int]:
    found = [identifier.start() for identifier in _IDENTIFIER.finditer(text)]
    if len(found) > 1:
        # One that no header follows is only being talked about, in a mail or in the remarks.
        real = [
            start for start, end in pairwise([*found, len(text)]) if _STATION_KEY.search(text, start, end)
        ]
        found = real or found[:1]
    if not found or (found[0] and not _STATION_KEY.search(text, found[0])):
        return [0]
    return found


def _marker(pattern: re.Pattern[str], text: str, start: int = 0) -> re.Match[str] | None:
    """The first match that begins a line. A search for the bracket is far quicker than one for `^`."""
    for found in pattern.finditer(text, start):
        before = text[max(found.start() - 80, 0) : found.start()]
        if not before.rpartition("\n")[2].strip(' \t"'):
            return found
    return None


def _records_marker(text: str) -> re.Match[str] | None:
    """The last one before the QSOs: an earlier one is part of the remarks."""
    marker = _marker(_RECORDS, text)
    first_qso = _RECORD_LINE.search(text, marker.end()) if marker else None
    while marker and first_qso and marker.end() < first_qso.start():
        later = _marker(_RECORDS, text, marker.end())
        if not later or later.start() > first_qso.start():
            break
        marker = later
    return marker


def _read_log(name: str, text: str, first_line: int) -> Reading:
    notes = Notes()
    marker = _records_marker(text)
    if marker:
        top_end, start = marker.start(), marker.end() + 1
    else:
        found = _RECORD_LINE.search(text)
        top_end = start = found.start() + 1 if found else len(text)
        if found:
            notes.note(
                "no_records_marker", None, _("The [QSORecords] line is missing. The QSOs were still read.")
            )
    cover = _read_cover(text[:top_end], first_line, notes)

    line = first_line + text.count("\n", 0, start)
    end = _marker(_END, text, start)
    block = text[start : end.start() if end else None].rstrip()
    records = read_block(block, line, notes)
    if end and text[end.end() :].strip():
        after = _after_end(text[end.end() :], line + text.count("\n", start, end.end()), notes)
        records = np.concatenate([records, after])
    if marker and marker[1]:
        _check_declared(int(marker[1]), block, len(records), line - 1, notes)
    cover.remarks = edi_marks.apply(cover.remarks, records, notes)
    return build_reading(name, "edi", cover, records, notes)


def _read_cover(text: str, first_line: int, notes: Notes) -> Cover:
    cover = Cover()
    if remarks := _REMARKS.search(text):
        text, cover.remarks = text[: remarks.start()], text[remarks.end() :].strip()
    values, lines = cover.values, cover.lines
    for line, content in enumerate(text.split("\n"), first_line):
        written, equals, value = content.partition("=")
        if not equals:
            continue
        key = _KEYS.get(written) or _KEYS.get(written.strip().lower()) or written.strip()
        if key in lines or len(lines) > limits.HEADER_KEYS:
            cover.put(key, value, line, notes)
        else:  # What `put` would do, without the cost of a call for every line.
            lines[key] = line
            if value := value.rstrip("; \t").strip():
                values[key] = value
    return cover


def _after_end(text: str, first_line: int, notes: Notes) -> Records:
    """QSOs that were added below `[END]`. Anything else there, such as a mail's signature, is ignored."""
    lines = [(line, content) for line, content in enumerate(text.split("\n"), first_line) if ";" in content]
    check_count(len(lines))
    dated = ((line, content) for line, content in lines if fields.day(content.partition(";")[0]) >= 0)
    return as_records([row for line, content in dated if (row := read_line(content, line, notes))])


def _check_declared(declared: int, block: str, records: int, line: int, notes: Notes) -> None:
    # Loggers differ on whether placeholders count.
    if declared != records and declared != sum(";" in content for content in block.split("\n")):
        message = ngettext(
            "The file says that it has {count} QSO, but it has {found}. Check that no QSO is missing.",
            "The file says that it has {count} QSOs, but it has {found}. Check that no QSO is missing.",
            count=declared,
            found=records,
        )
        notes.warn("record_count", line, message)
