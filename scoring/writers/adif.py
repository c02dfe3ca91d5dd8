"""Writes ADIF (`.adi`). What ADIF has no field for goes into the application's own fields."""

from collections.abc import Mapping

from scoring.bands import BANDS
from scoring.log import Log, Mode, Unclaimed
from scoring.readers.adif_records import APP
from scoring.writers.common import Written, as_file, number, one_line, personal_values, written

_BANDS = {band.name: band.wavelengths[0].lower() for band in BANDS} | {"24 GHz": "1.25cm"}
# ADIF has no mixed modes, and no name for machine-generated modes as a whole.
_NEAREST_MODES = {Mode.SSB_CW: "SSB", Mode.CW_SSB: "CW", Mode.MGM: "MFSK"}
_UNCLAIMED = {
    Unclaimed.X_QSO: {APP + "UNCLAIMED": Unclaimed.X_QSO.code},
    Unclaimed.NOT_COMPLETED: {"QSO_COMPLETE": "N"},
    Unclaimed.LISTENER: {"SWL": "Y"},
    Unclaimed.SATELLITE: {"PROP_MODE": "SAT"},
    Unclaimed.REPEATER: {"PROP_MODE": "RPT"},
}


def write_adif(log: Log, *, contest_name: str = "", personal: Mapping[str, str] | None = None) -> bytes:
    own = personal_values(personal)
    header = {
        "ADIF_VER": "3.1.4",
        "PROGRAMID": "CONTESTROBOT",
        APP + "SECTION": log.section,
        APP + "CLUB": log.club,
        APP + "OPERATORS": " ".join(log.operators),
        APP + "ANTENNA_HEIGHT": log.antenna_height,
        APP + "SCORE": number(log.claimed_score),
        APP + "EMAIL": own["RHBBS"],
        APP + "PHONE": own["RPhon"],
    }
    station = {
        "BAND": _BANDS.get(log.band, ""),
        "STATION_CALLSIGN": log.call,
        "MY_GRIDSQUARE": log.locator[:8],
        "MY_GRIDSQUARE_EXT": log.locator[8:],
        APP + "SENT": log.exchange,
        "TX_PWR": number(log.power),
        "MY_ANTENNA": log.antenna,
        "CONTEST_ID": contest_name,
        "MY_NAME": own["RName"],
        "MY_STREET": own["RAdr1"],
        "MY_CITY": own["RCity"],
        "MY_POSTAL_CODE": own["RPoCo"],
        "MY_COUNTRY": own["RCoun"],
    }
    each = _fields(station)
    records = (f"{_fields(_record(qso))}{each}<EOR>" for qso in written(log))
    return as_file(["Contest log", f"{_fields(header)}<EOH>", *records])


def _record(qso: Written) -> dict[str, str]:
    mode = Mode(qso.mode)
    return {
        "QSO_DATE": qso.date,
        "TIME_ON": qso.time,
        "QSO_DATE_OFF": qso.end_date,
        "TIME_OFF": qso.end_time,
        "CALL": qso.call,
        "MODE": _NEAREST_MODES.get(mode, mode.label),
        "RST_SENT": qso.sent_report,
        "STX": qso.sent_serial,
        "RST_RCVD": qso.received_report,
        "SRX": qso.received_serial,
        "GRIDSQUARE": qso.locator[:8],
        "GRIDSQUARE_EXT": qso.locator[8:],
        APP + "MODE": mode.label if mode in (Mode.SSB_CW, Mode.CW_SSB) else "",
        APP + "RECEIVED": qso.exchange,
        APP + "POINTS": qso.points,
        APP + "DUPE": "Y" * qso.marked_dupe,
        **_UNCLAIMED.get(qso.unclaimed, {}),
    }


def _fields(values: dict[str, str]) -> str:
    tidy = ((name, one_line(value)) for name, value in values.items())
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in tidy if value)
