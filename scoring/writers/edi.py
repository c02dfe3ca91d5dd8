"""Writes EDI (REG1TEST)."""

import textwrap
from collections.abc import Mapping

from scoring.log import Log
from scoring.readers import edi_marks
from scoring.writers.common import Written, as_file, number, one_line, personal_values, written

# Where the specification's name for a band is not ours.
_BANDS = {"2.4 GHz": "2,3 GHz", "122 GHz": "120 GHz", "134 GHz": "144 GHz", "245 GHz": "248 GHz"}


def write_edi(
    log: Log, *, contest_name: str = "", personal: Mapping[str, str] | None = None, remarks: str = ""
) -> bytes:
    """`personal` holds values under EDI's personal keys, such as `RName`; other keys are left out."""
    qsos = list(written(log))
    header = _header(log, qsos, contest_name, personal_values(personal))
    return as_file(
        [
            "[REG1TEST;1]",
            *(f"{key}={one_line(value)}" for key, value in header.items()),
            "[Remarks]",
            *_remarks(remarks),
            *edi_marks.remarks_on(log.records),
            f"[QSORecords;{len(qsos)}]",
            *map(_record, qsos),
        ]
    )


def _header(log: Log, qsos: list[Written], contest_name: str, personal: dict[str, str]) -> dict[str, str]:
    dates = [qso.date for qso in qsos if qso.date]
    valid = [qso for qso in qsos if not (qso.marked_dupe or qso.unclaimed)]
    best = max(valid, key=lambda qso: int(qso.points or 0), default=None)
    others = log.operators[1:]
    half = len(others) if len(";".join(others)) <= 69 else len(others) // 2
    return {
        "TName": contest_name,
        "TDate": f"{min(dates)};{max(dates)}" if dates else "",
        "PCall": log.call,
        "PWWLo": log.locator,
        "PExch": log.exchange,
        "PAdr1": personal["PAdr1"],
        "PAdr2": personal["PAdr2"],
        "PSect": log.section,
        "PBand": _BANDS.get(log.band, log.band.replace(".", ",")),
        "PClub": log.club,
        "RName": personal["RName"],
        "RCall": log.operators[0] if log.operators else "",
        **{key: personal[key] for key in ("RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun", "RPhon", "RHBBS")},
        "MOpe1": ";".join(others[:half]),
        "MOpe2": ";".join(others[half:]),
        "STXEq": "",
        "SPowe": number(log.power),
        "SRXEq": "",
        "SAnte": log.antenna,
        "SAntH": log.antenna_height,
        "CQSOs": f"{len(valid)};1",
        "CQSOP": str(sum(int(qso.points or 0) for qso in valid)),
        "CWWLs": f"{len({qso.locator[:4] for qso in valid if qso.locator})};0;1",
        "CWWLB": "0",
        "CExcs": f"{len({qso.exchange for qso in valid if qso.exchange})};0;1",
        "CExcB": "0",
        "CDXCs": "0;0;1",
        "CDXCB": "0",
        "CToSc": number(log.claimed_score),
        "CODXC": f"{best.call};{best.locator};{best.points}" if best and best.points else "",
    }


def _remarks(text: str) -> list[str]:
    """Within the format's line length, and without brackets that could pass for a marker."""
    lines = text.replace("[", "(").replace("]", ")").splitlines()
    return [part for line in lines for part in textwrap.wrap(line, 75)]


def _record(qso: Written) -> str:
    if qso.unclaimed:  # Other programs know only one kind of QSO that does not count.
        qso = qso._replace(points="0", marked_dupe=True)
    values = (qso.date[2:], qso.time, qso.call, str(qso.mode), *qso[4:11], "", "", "", "D" * qso.marked_dupe)
    return ";".join(values)
