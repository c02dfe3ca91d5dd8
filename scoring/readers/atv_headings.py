"""Finds the columns of an ATV data sheet by their headings."""

import re
from itertools import zip_longest

from scoring.readers.labels import words

_SENT = re.compile(r"\b(sent|send|tx|given|out|own|my|transmitted|verzonden|gegeven|gesendet|envoy\w+)\b")
_RECEIVED = re.compile(r"\b(rec\w*|rcv\w*|rx|seen|ontvangen|empfangen|reçus?)\b")
_KINDS = tuple(
    (kind, re.compile(rf"\b({pattern})\b"))
    for kind, pattern in (
        ("", r"km|distance|qrb|mode"),
        ("remarks", r"remarks?|comments?|notes?|opmerking\w*|bemerkung\w*|remarques?"),
        ("date", r"date|datum|day"),
        ("time", r"time|utc|gmt|tijd|zeit|uhrzeit|heure"),
        ("code", r"code|digits?"),
        ("locator", r"locator|loc|wwl|qra|qth|grid"),
        ("points", r"points?|pts|score|punten|punkte"),
        ("call", r"call|callsign|station|roepnaam|rufzeichen|indicatif"),
        ("band", r"band|frequency|freq|mhz"),
        ("report", r"report|rapport|rprt|rpt|rst?|p|vision"),
        ("serial", r"serial|nr|no|number|num|qso|volgnummer"),
    )
)
_OWN = {"code": "PExch", "locator": "PWWLo", "call": "PCall"}


def mentions_call(row: list[str]) -> bool:
    """A quick test that every sheet with headings passes."""
    return len(row) > 1 and dict(_KINDS)["call"].search(words(" ".join(row))) is not None


def find_columns(row: list[str], below: list[str]) -> tuple[dict[str, int], bool]:
    """Each field's column if `row` holds the headings, and whether they run on into the row below."""
    if len(row) < 4 or sum(any(map(str.isdigit, cell)) for cell in row) > 2:
        return {}, False
    one = _columns(row)
    if not one.keys() & {"date", "time", "call"} and not any(map(_SENT.search, map(words, row))):
        return {}, False
    if sum(bool(_kind(words(cell))) for cell in below) >= 2 and not any(
        cell[:1].isdigit() and len(cell) < 7 for cell in below
    ):
        two = _columns(_joined(row, below))
        if _suffices(two) and len(two) >= len(one):
            return two, True
    return (one, False) if _suffices(one) else ({}, False)


def _suffices(columns: dict[str, int]) -> bool:
    return (
        "call" in columns
        and bool(columns.keys() & {"date", "time"})
        and len(columns.keys() - {"remarks"}) >= 4
    )


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """`Sent` above `Report` and `Nr` is a merged cell, which only its first column holds."""
    headings, side = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        if top:
            found = _SENT.search(words(top)) or _RECEIVED.search(words(top))
            side = found[0] if found else ""
        top = side if bottom and side and _kind(words(bottom)) else top
        headings.append(f"{top} {bottom}" if bottom or top else "")
    return headings


def _kind(heading: str) -> str:
    return next((kind for kind, pattern in _KINDS if pattern.search(heading)), "")


def _columns(row: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, cell in enumerate(row):
        heading = words(cell.replace("#", " nr "))
        if field := _field(heading, columns):
            columns.setdefault(field, index)
    for side in ("sent", "received"):  # One heading may span the report and the serial.
        after = columns.get(f"{side}_report", len(row)) + 1
        if after < len(row) and not row[after].strip():
            columns.setdefault(f"{side}_serial", after)
    return columns


def _field(heading: str, earlier: dict[str, int]) -> str:
    is_sent, is_received = _SENT.search(heading), _RECEIVED.search(heading)
    kind = _kind(heading) or ("report" if (is_sent or is_received) and " " not in heading else "")
    if kind not in ("report", "serial"):
        return _OWN.get(kind, kind) if is_sent else kind
    if is_sent or is_received:
        return f"{'sent' if is_sent else 'received'}_{kind}"
    if "call" not in earlier:
        return ""  # It numbers the rows.
    # The rules put what was sent first.
    return f"received_{kind}" if f"sent_{kind}" in earlier or "received_report" in earlier else f"sent_{kind}"
