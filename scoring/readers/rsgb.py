"""The RSGB's `.LOG`, with its fields in fixed columns, and its cover sheet of `Label : value` lines."""

import re

from scoring.log import BLANK
from scoring.readers import fields
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry, group
from scoring.readers.exchange import is_gap, read_exchange
from scoring.readers.labels import key_for
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import Qso, check_count, not_a_qso

COLUMNS = {
    "date": (1, 6),
    "time": (8, 11),
    "band": (13, 16),
    "mode": (18, 20),
    "call": (22, 36),
    "sent_report": (38, 40),
    "sent_serial": (42, 45),
    "received_report": (47, 49),
    "received_serial": (51, 54),
    "multiplier": (56, 59),
    "points": (60, 64),
    "operator": (66, 71),
    "locator": (73, 78),
    "postcode": (82, 84),
}
"""First and last column, from 1."""

_GAPS = (7, 12, 17, 21, 37, 41, 46, 50, 55, 72)
_FIRST_QSO = re.compile(r"^[ \t]*[0-9]{6}[ \t]+[0-9]{4}[ \t]+\S+[ \t]+\S+[ \t]+\S", re.MULTILINE)
_START = re.compile(r" *(?:([0-9]{6}|-+) +)?([0-9]{4}) ")
_COVER_LABEL = re.compile(
    r"^[ \t]*(?:Contest Title|Band in MHz|Section Entered|Callsign Used|Q[TR]H Locator Sent)[ \t.]*:",
    re.IGNORECASE | re.MULTILINE,
)


def has_qsos(text: str) -> bool:
    if _FIRST_QSO.search(text):
        return True
    return has_cover(text) and any(_cells(content.upper()) for content in text.split("\n"))


def has_cover(text: str) -> bool:
    return _COVER_LABEL.search(text) is not None


def read(name: str, text: str, cover_text: str = "") -> list[Reading]:
    """`cover_text` is that of a companion `.COV` file."""
    cover, notes, entries = Cover(), Notes(), list[Entry]()
    above = dict.fromkeys(("date", "band", "mode"), "")
    for line, content in enumerate(text.split("\n"), 1):
        if cells := _cells(content.expandtabs().upper()):
            above = {key: old if not cells[key].strip("-") else cells[key] for key, old in above.items()}
            entries.append(_entry(line, cells | above))
            check_count(len(entries))
        elif ":" in content:
            _put(cover, content, line, notes)
        elif entries and any(map(str.isdigit, content)):
            not_a_qso(line, notes)
    for content in cover_text.split("\n"):
        _put(cover, content, None, notes)
    return [log.reading(name, "rsgb") for log in group(cover, entries, notes)]


def _put(cover: Cover, content: str, line: int | None, notes: Notes) -> None:
    label, colon, value = content.partition(":")
    if colon:
        key = key_for(label) or label.strip()
        cover.put("RAdr2" if key == "RAdr1" and key in cover.values else key, value, line, notes)


def _cells(content: str) -> dict[str, str] | None:
    """The fields of a QSO line, or None for another line."""
    cells, start = _fixed_cells(content), _START.match(content)
    if cells or not start:
        return cells
    indent = start.start(2) - 7
    if indent > 0 and not content[:indent].strip() and (cells := _fixed_cells(content[indent:])):
        return cells
    return _loose_cells(start[1] or "", start[2], content[start.end() :].split()[:16])


def _fixed_cells(content: str) -> dict[str, str] | None:
    if len(content) < 24 or any(content[column - 1 : column].strip() for column in _GAPS):
        return None
    cells = {name: content[first - 1 : last].strip() for name, (first, last) in COLUMNS.items()}
    cells["locator"] = content[72:81].strip()  # One of 8 characters runs on into the gap after it.
    if fields.time(cells["time"]) != BLANK and cells["received_report"]:
        return cells
    return cells if fields.is_station(fields.call(cells["call"])) and ":" not in content[:37] else None


def _loose_cells(date: str, time: str, words: list[str]) -> dict[str, str] | None:
    """For a line whose columns have slipped, as they do in a mail or an editor."""
    at = next((at for at, word in enumerate(words[:3]) if not _is_band_or_mode(word)), None)
    if at is None:
        return None
    cells = dict.fromkeys(COLUMNS, "") | {"date": date, "time": time, "call": words[at]}
    for position, word in enumerate(words[:at]):
        is_mode = position == 1 or (not word[0].isdigit() and not is_gap(word))
        cells["mode" if is_mode else "band"] = word
    numbers, rest = words[at + 1 : at + 5], words[at + 5 :]
    cells |= zip(("sent_report", "sent_serial", "received_report", "received_serial"), numbers, strict=False)
    # From the right, since a square as multiplier or the operator's call may come before the locator.
    cells["locator"] = read_exchange(rest[::-1]).locator
    if cells["locator"]:
        end = len(rest) - rest[::-1].index(cells["locator"])
        cells["postcode"] = "".join(rest[end : end + 1])
        cells["points"] = next((word for word in reversed(rest[:end]) if word.isdigit()), "")
    return cells


def _is_band_or_mode(word: str) -> bool:
    return (
        is_gap(word)
        or word.rstrip("G").replace(".", "").isdigit()
        or (fields.mode(word) != 0)
        or word == "N0N"
    )


def _entry(line: int, cells: dict[str, str]) -> Entry:
    cells = {name: "" if is_gap(value) else value for name, value in cells.items()}
    marked = cells["points"].startswith("D") or cells["multiplier"] in ("D", "DUP", "DUPE")
    written = {name: cells[name] for name in Qso._fields if name in cells} | {"exchange": cells["postcode"]}
    qso = Qso(marked_dupe=marked)._replace(**written)  # type: ignore[arg-type]
    return Entry(line, qso, {"PBand": cells["band"], "MOpe1": cells["operator"]})
