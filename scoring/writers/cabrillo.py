"""Writes Cabrillo 3. It has no points or duplicate mark, and a mixed mode becomes the one sent."""

from collections.abc import Mapping

from scoring.log import Log, Mode
from scoring.writers.common import SHORT_BANDS, Written, as_file, contacts, number, one_line, personal_values

_BANDS = SHORT_BANDS | {"1.3 GHz": "1.2G", "2.4 GHz": "2.3G", "3.4 GHz": "3.4G", "5.7 GHz": "5.7G"}
_BANDS["300 GHz"] = "LIGHT"
_MODES: dict[int, str] = {
    Mode.SSB: "PH",
    Mode.CW: "CW",
    Mode.SSB_CW: "PH",
    Mode.CW_SSB: "CW",
    Mode.AM: "PH",
    Mode.FM: "FM",
    Mode.MGM: "DG",
}


def write_cabrillo(log: Log, *, contest_name: str = "", personal: Mapping[str, str] | None = None) -> bytes:
    own = personal_values(personal)
    header = (
        ("CONTEST", contest_name),
        ("CALLSIGN", log.call),
        ("GRID-LOCATOR", log.locator),
        (
            "CATEGORY-BAND",
            {"50 MHz": "6M", "70 MHz": "4M", "145 MHz": "2M"}.get(log.band, _BANDS.get(log.band, "")),
        ),
        ("CLAIMED-SCORE", number(log.claimed_score)),
        ("CLUB", log.club),
        ("OPERATORS", " ".join(log.operators)),
        ("NAME", own["RName"]),
        ("EMAIL", own["RHBBS"]),
        ("ADDRESS", own["RAdr1"]),
        ("ADDRESS", own["RAdr2"]),
        ("ADDRESS-CITY", own["RCity"]),
        ("ADDRESS-POSTALCODE", own["RPoCo"]),
        ("ADDRESS-COUNTRY", own["RCoun"]),
        ("X-PHONE", own["RPhon"]),
        ("X-SECTION", log.section),
        ("X-POWER", number(log.power)),
        ("X-ANTENNA", log.antenna),
        ("X-ANTENNA-HEIGHT", log.antenna_height),
    )
    return as_file(
        [
            "START-OF-LOG: 3.0",
            *(f"{tag}: {one_line(value)}" for tag, value in header if value),
            *(_line(log, qso) for qso in contacts(log)),
            "END-OF-LOG:",
        ]
    )


def _line(log: Log, qso: Written) -> str:
    date = f"{qso.date[:4]}-{qso.date[4:6]}-{qso.date[6:]}" if qso.date else "-"
    start = f"QSO: {_BANDS.get(log.band, '-'):>5} {_MODES.get(qso.mode, '--')} {date:10} {qso.time or '-':4}"
    sent_exchange = log.exchange if log.exchange.isalnum() else ""
    has_exchange = bool(sent_exchange or qso.exchange)
    sent = _side(log.call, qso.sent_report, qso.sent_serial, log.locator, sent_exchange, has_exchange)
    got = _side(qso.call, qso.received_report, qso.received_serial, qso.locator, qso.exchange, has_exchange)
    return f"{'X-' if qso.unclaimed else ''}{start} {sent} {got}".rstrip()


def _side(call: str, report: str, serial: str, locator: str, exchange: str, has_exchange: bool) -> str:
    """A hyphen holds the place of a blank field."""
    text = f"{call or '-':13} {report or '-':3} {serial or '-':4} {locator or '-':6}"
    return f"{text} {exchange or '-':3}" if has_exchange else text
