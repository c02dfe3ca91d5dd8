"""The RSGB's `.LOG`, with its fields in fixed columns, and its cover sheet of `Label : value` lines."""

import re

from scoring.log import BLANK, Unclaimed
from scoring.messages import _
from scoring.readers import fields
from scoring.readers.books import Book
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry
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

_TAIL = COLUMNS["locator"][0] - 1
_NOTHING_ABOVE = dict.fromkeys(COLUMNS, "")
_DITTOS = ("-", '"', "''", "〃")
# The guide lets a blank repeat any field. But another station's serial or place would only be a guess.
_ALWAYS_REPEATED = ("date", "time", "band", "mode", "call", "sent_report", "received_report", "operator")
_OF_THE_STATION = ("received_serial", "locator", "postcode")
_POSTCODE = re.compile(
    r"[A-Z]{1,2}[0-9]{0,3}|[A-Z]{3}|[A-Z]{1,2}[0-9][A-Z0-9]?[0-9][A-Z]{2}|[0-9]{1,4}|[-\"?]"
)
_DUPE = re.compile(r"\bDUP(?:E|LICATE)?\b")
_UNFINISHED = re.compile(r"\b(?:UNFINISHED|INCOMPLETE|(?:NOT|UN) ?COMPLETED?|NOT FINISHED|NO QSO)\b")
_GAPS = (7, 12, 17, 21, 37, 41, 46, 50, 55, 72)
_FIRST_QSO = re.compile(r"^[ \t]*[0-9]{6}[ \t]+[0-9]{4}[ \t]+\S+[ \t]+\S+[ \t]+\S", re.MULTILINE)
_START = re.compile(r""" *(?:([0-9]{6}|-+|") +)?([0-9]{4}|-+(?= +[-0-9"])|") """)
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
    above = _NOTHING_ABOVE
    for line, content in enumerate(text.split("\n"), 1):
        if cells := _cells(content.expandtabs().upper()):
            above = _with_dittos(cells, above, line, notes)
            entries.append(_entry(line, above, content.upper()))
            check_count(len(entries))
        elif ":" in content:
            _put(cover, content, line, notes)
        elif entries and any(map(str.isdigit, content)):
            not_a_qso(line, notes)
    for content in cover_text.split("\n"):
        _put(cover, content, None, notes)
    return Book(name, "rsgb", cover, entries, notes).readings()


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
    cells["locator"], cells["postcode"] = _tail(content[_TAIL:])
    if fields.time(cells["time"]) != BLANK and cells["received_report"]:
        return cells
    is_call = fields.is_station(fields.call(cells["call"]))
    is_repeat = cells["call"] in ("", *_DITTOS) and any(map(str.isdigit, cells["sent_serial"]))
    return cells if (is_call or is_repeat) and ":" not in content[:37] else None


def _tail(text: str) -> tuple[str, str]:
    """The locator and postcode. An `M` after either marks a new multiplier, and remarks may follow."""
    if text[6:9].rstrip() == " M":  # In its own column it is not Manchester's postcode.
        text = f"{text[:7]} {text[8:]}"
    words = _UNFINISHED.sub(" ", _DUPE.sub(" ", text)).split()
    is_locator = words and text[:6].strip() and (len(words[0]) == 6 or not words[0].isalpha())
    locator = words.pop(0) if is_locator else ""
    if words[:1] in (["M"], ["*"]) and len(words) > 1 and _POSTCODE.fullmatch(words[1]):
        words.pop(0)
    is_remark = len(words) > 1 and len(words[0]) == 3 and words[0].isalpha() and len(words[1]) > 1
    return locator, words[0] if words and _POSTCODE.fullmatch(words[0]) and not is_remark else ""


def _with_dittos(cells: dict[str, str], above: dict[str, str], line: int, notes: Notes) -> dict[str, str]:
    repeated = [name for name, value in cells.items() if value in _DITTOS and name != "multiplier"]
    repeated += [name for name in _ALWAYS_REPEATED if not cells[name].strip("-")]
    if "call" in repeated or cells["call"] == above["call"]:
        repeated += [name for name in _OF_THE_STATION if not cells[name]]
    repeated = [name for name in repeated if above[name]]
    if set(repeated) - {"date", "band", "mode", "operator"}:
        notes.note("ditto", line, _("A hyphen or an empty field was read as the value in the line above."))
    return cells | {name: above[name] for name in repeated}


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
        cells["postcode"] = _tail(" ".join(rest[end - 1 :]))[1]
        cells["points"] = next((word for word in reversed(rest[:end]) if word.isdigit()), "")
    return cells


def _is_band_or_mode(word: str) -> bool:
    return (
        is_gap(word)
        or word.rstrip("G").replace(".", "").isdigit()
        or (fields.mode(word) != 0)
        or word == "N0N"
    )


def _entry(line: int, cells: dict[str, str], content: str) -> Entry:
    cells = {name: "" if is_gap(value) or value in _DITTOS else value for name, value in cells.items()}
    is_unfinished = fields.amount(cells["points"]) <= 0 and _UNFINISHED.search(content)
    qso = Qso(
        *(
            cells["date"],
            cells["time"],
            cells["call"],
            cells["mode"],
            cells["sent_report"],
            cells["sent_serial"],
        ),
        *(cells["received_report"], cells["received_serial"], cells["postcode"], cells["locator"]),
        points=cells["points"],
        marked_dupe=cells["points"].startswith("D")
        or cells["multiplier"] == "D"
        or bool(_DUPE.search(content)),
        unclaimed=Unclaimed.NOT_COMPLETED if is_unfinished else Unclaimed.NO,
    )
    return Entry(line, qso, {"PBand": cells["band"], "MOpe1": cells["operator"]})
