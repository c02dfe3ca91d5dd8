"""Cabrillo 2 and 3: `TAG: value` lines, with QSOs as words whose columns vary from logger to logger."""

import re
from itertools import pairwise

from scoring.bands import band_named
from scoring.locators import is_locator
from scoring.log import BLANK, Unclaimed
from scoring.messages import _
from scoring.readers import fields
from scoring.readers.books import Book
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry
from scoring.readers.exchange import is_gap, is_report, read_exchange, words_of
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import Qso, check_count, check_logs, not_a_qso

_START = re.compile(r"START-OF-LOG[ \t]*:", re.IGNORECASE)
_QSO = re.compile(r"^[ \t]*QSO[ \t]*:[ \t]*[0-9]\S*[ \t]+\S+[ \t]+[0-9]{4}", re.IGNORECASE | re.MULTILINE)
_KEYS = {
    "CALLSIGN": "PCall",
    "GRID-LOCATOR": "PWWLo",
    "CATEGORY-BAND": "PBand",
    "CLUB": "PClub",
    "OPERATORS": "MOpe1",
    "CLAIMED-SCORE": "CToSc",
    "CONTEST": "TName",
    "NAME": "RName",
    "EMAIL": "RHBBS",
    "E-MAIL": "RHBBS",
    "EMAIL-ADDRESS": "RHBBS",
    "ADDRESS": "RAdr1",
    "ADDRESS-CITY": "RCity",
    "ADDRESS-POSTALCODE": "RPoCo",
    "ADDRESS-COUNTRY": "RCoun",
    # Cabrillo has no tags for these, and leaves those that start with X- free.
    "X-SECTION": "PSect",
    "X-POWER": "SPowe",
    "X-ANTENNA": "SAnte",
    "X-ANTENNA-HEIGHT": "SAntH",
    "X-PHONE": "RPhon",
}
_END = re.compile(r"END[-_ ]OF[-_ ]LOG", re.IGNORECASE)
_MOST_WORDS = 24
_TRANSMITTERS = ("0", "1")


def recognises(text: str) -> bool:
    return _START.search(text) is not None or _QSO.search(text) is not None


def read(name: str, text: str) -> list[Reading]:
    starts = [0, *[found.start() for found in _START.finditer(text)][1:]]
    check_logs(len(starts))
    check_count(text.upper().count("QSO:"))
    readings, line = [], 1
    for start, end in pairwise([*starts, len(text)]):
        readings += _read_log(name, text[start:end], line)
        check_logs(len(readings))
        line += text.count("\n", start, end)
    return readings


def _read_log(name: str, text: str, first_line: int) -> list[Reading]:
    cover, notes, entries, soapbox = Cover(), Notes(), list[Entry](), []
    for line, content in enumerate(text.split("\n"), first_line):
        tag, colon, value = content.partition(":")
        tag = tag.strip().upper()
        if tag in ("QSO", "X-QSO"):
            if entry := _entry(value.upper().split()[:_MOST_WORDS], tag == "X-QSO", line, notes):
                entries.append(entry)
                check_count(len(entries))
        elif tag == "SOAPBOX":
            soapbox.append(value.strip())
        elif tag.startswith(("QSO ", "QSO\t")):
            not_a_qso(line, notes)
        elif colon and not tag.endswith("-OF-LOG"):
            _put(cover, tag, value, line, notes)
    if entries and _START.search(text) and not _END.search(text):
        message = _(
            "The log has no END-OF-LOG line, so its end may be missing. Check that no QSO is missing."
        )
        notes.warn("cut_short", entries[-1].line, message)
    cover.remarks = "\n".join(soapbox).strip()
    cover.put("PWWLo", _location(cover), None, notes)
    if "PSect" not in cover.values:
        cover.put("PSect", _section(cover.values), None, notes)
    return Book(name, "cabrillo", cover, entries, notes).readings()


def _put(cover: Cover, tag: str, value: str, line: int, notes: Notes) -> None:
    key = _KEYS.get(tag, tag)
    if key == "RAdr1" and "@" in value:  # Version 2 has no tag for e-mail.
        key = "RHBBS"
    elif key == "RAdr1":
        key = next((free for free in ("RAdr1", "RAdr2", "PAdr1") if free not in cover.values), "PAdr2")
    elif key == "MOpe1":  # `@` marks the host station, which is no operator.
        value = " ".join(word for word in value.split() if not word.startswith("@"))
    cover.put(key, value, line, notes)


def _location(cover: Cover) -> str:
    return "" if "PWWLo" in cover.values else fields.own_locator(cover.values.get("LOCATION", ""))


def _section(values: dict[str, str]) -> str:
    """In the words that EDI logs use, such as `SINGLE-OP LOW`."""
    operator = values.get("CATEGORY-OPERATOR", "").upper()
    if not operator:
        words = values.get("CATEGORY", "").upper().split()[:12]
        return " ".join(word for word in words if word != "ALL" and not band_named(word))
    if operator == "CHECKLOG":
        return operator
    if values.get("CATEGORY-TIME", "").startswith("6"):
        return f"{operator}-6H"
    return f"{operator} {values.get('CATEGORY-POWER', '').upper()}"


def _entry(words: list[str], struck: bool, line: int, notes: Notes) -> Entry | None:
    if len(words) > 2 and words[1] in ("MHZ", "GHZ"):
        words[:2] = [words[0] + words[1]]
    if len(words) > 1 and len(words[1]) > 5 and fields.day(words[1]) != BLANK:
        words.insert(1, "")  # No mode.
    if len(words) < 6:
        if words:
            not_a_qso(line, notes)
        return None
    frequency, mode, date, time, own_call, *rest = words
    at = call_position(rest)
    ours, theirs = words_of(" ".join(rest[:at])), words_of(" ".join(rest[at + 1 :]))
    if _ends_in_transmitter(ours, theirs):
        theirs.pop()
    sent, got = read_exchange(ours), read_exchange(theirs)
    qso = Qso(
        *(date, time, "" if is_gap(rest[at]) else rest[at], mode),
        *(sent.report, sent.serial, got.report, got.serial, got.rest, got.locator),
        unclaimed=Unclaimed.X_QSO if struck else Unclaimed.NO,
    )
    return Entry(
        line, qso, {"PBand": frequency, "PCall": own_call, "PWWLo": sent.locator, "PExch": sent.rest}
    )


def _ends_in_transmitter(ours: list[str], theirs: list[str]) -> bool:
    """A last digit is a serial only if our own exchange ends in one, which is written as plainly."""
    if not (theirs and len(theirs[-1]) == 1 and theirs[-1].isdigit()):
        return False
    if len(theirs) > len(ours):
        return True
    ends_in_serial = ours[-1].isdigit() and not ours[-1].startswith("0")
    return theirs[-1] in _TRANSMITTERS and not ends_in_serial


def call_position(words: list[str]) -> int:
    """Where the partner's call stands between the two exchanges. A locator has the shape of a call too."""

    def likelihood(at: int) -> tuple[int, float]:
        word = fields.call(words[at])
        shape = 0 if is_locator(word) else 2 * fields.is_station(word)
        if word.isdigit() or is_report(word):
            shape = -9
        after = words[at + 1] if at + 1 < len(words) else ""
        # What follows the partner's call is a report, or a gap where a report would be.
        before_report = is_report(after[:2]) or is_report(after) or (is_gap(after) and at + 3 < len(words))
        return shape + 3 * before_report, -abs(at - (len(words) - 1) / 2)

    middle = len(words) // 2
    if len(words) % 2 and likelihood(middle)[0] == 5:
        return middle
    return max(range(len(words)), key=likelihood)
