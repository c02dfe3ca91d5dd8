"""Writes the RSGB's `.LOG` and `.COV`. A value is cut to its column; a mixed mode becomes the one sent."""

from collections.abc import Mapping

from scoring.log import Log, Mode
from scoring.readers.rsgb import COLUMNS
from scoring.writers.common import SHORT_BANDS, Written, as_file, contacts, number, one_line, personal_values

_MODES: dict[int, str] = {
    Mode.NONE: "N0N",
    Mode.SSB: "J3E",
    Mode.CW: "A1A",
    Mode.SSB_CW: "J3E",
    Mode.CW_SSB: "A1A",
    Mode.AM: "A3E",
    Mode.FM: "F3E",
    Mode.MGM: "J2D",
    Mode.SSTV: "J3F",
    Mode.ATV: "C3F",
}


def write_rsgb(log: Log, *, contest_name: str = "", personal: Mapping[str, str] | None = None) -> bytes:
    """One file, with the cover sheet above the QSOs."""
    return (
        write_rsgb_cover(log, contest_name=contest_name, personal=personal) + b"\r\n" + write_rsgb_qsos(log)
    )


def write_rsgb_qsos(log: Log) -> bytes:
    """A `.LOG` file, to go with the `.COV` file of `write_rsgb_cover`."""
    qsos, band = contacts(log), SHORT_BANDS.get(log.band, "")
    above = ["", *(qso.call for qso in qsos)]
    return as_file(
        _line(qso, band, repeats_call=qso.call == call) for qso, call in zip(qsos, above, strict=False)
    )


def write_rsgb_cover(log: Log, *, contest_name: str = "", personal: Mapping[str, str] | None = None) -> bytes:
    own = personal_values(personal)
    cover = (
        ("Contest Title", contest_name),
        ("Band in MHz", SHORT_BANDS.get(log.band, "")),
        ("Section Entered", log.section),
        ("Callsign Used", log.call),
        ("QTH Locator Sent", log.locator),
        ("Exchange Sent", log.exchange),
        ("Club", log.club),
        ("Operators", " ".join(log.operators)),
        ("Power", number(log.power)),
        ("Antenna", log.antenna),
        ("Antenna Height", log.antenna_height),
        ("Claimed Score", number(log.claimed_score)),
        ("Name", own["RName"]),
        ("Address", own["RAdr1"]),
        ("Address", own["RAdr2"]),
        ("Town", own["RCity"]),
        ("Postcode", own["RPoCo"]),
        ("Country", own["RCoun"]),
        ("Telephone", own["RPhon"]),
        ("Email", own["RHBBS"]),
    )
    return as_file(f"{label:17}: {one_line(value)}".rstrip() for label, value in cover)


def _line(qso: Written, band: str, *, repeats_call: bool) -> str:
    cells = qso._asdict() | {
        "date": qso.date[2:],
        "band": band,
        "mode": _MODES[qso.mode],
        "multiplier": "DUP" * qso.marked_dupe,
        "points": "0" if qso.unclaimed else qso.points,
        "operator": "",
        "postcode": qso.exchange,
    }
    for name in ("date", "time", "call", "sent_report", "received_report", "received_serial", "locator"):
        cells[name] = cells[name] or "?"  # A blank would repeat the line above.
    cells["postcode"] = cells["postcode"] or "?" * repeats_call
    line = ""
    for name, (first, last) in COLUMNS.items():
        line = line.ljust(first - 1) + cells[name][: last - first + 1]
    return f"{line:85}UNFINISHED" if qso.unclaimed else line.rstrip()
