"""Writes the ATV workbook: empty, as the template for entrants, or with one station's logs."""

import io
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from scoring.log import Log
from scoring.writers.common import number, one_line, personal_values, written

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_BANDS = ("435 MHz", "1.3 GHz", "2.4 GHz", "3.4 GHz", "5.7 GHz", "10 GHz", "24 GHz", "47 GHz", "76 GHz")
_HEADINGS = (
    "Date",
    "Time (UTC)",
    "Call",
    "Report sent",
    "Serial sent",
    "Report received",
    "Serial received",
    "Code seen",
    "Locator",
    "Points",
    "Remarks",
)
_HELP = (
    "Fill in this sheet, then one sheet for each band that you used. Leave the others empty.",
    "Write dates as 2026-06-13, times as 12:05, and reports as P0 to P5. Code seen may be empty.",
    "Choose four digits for each band that are neither all the same (2222) nor consecutive (4567, 5432).",
    "Rovers: for each new place, copy the band's sheet, and give that place's locator and a new code on it.",
    "If you work a rover again after it has moved, send a new code and write it under Remarks.",
)
_HEADING_ROW = 8
_READY_ROWS = 60


def atv_template(*, contest_name: str = "") -> bytes:
    return write_atv([Log(band=band) for band in _BANDS], contest_name=contest_name)


def write_atv(
    logs: Sequence[Log], *, contest_name: str = "", personal: Mapping[str, str] | None = None
) -> bytes:
    """`logs` are one station's: one for each band and place."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    own, first, book = personal_values(personal), logs[0], Workbook()
    cover = book.worksheets[0]
    cover.title = "Cover"
    cover.cell(1, 1, "ATV log").font = Font(bold=True, size=14)
    labelled = {
        "Contest": contest_name,
        "Call sign": first.call,
        "Locator": first.locator,
        "Section": first.section,
        "Operators": " ".join(first.operators),
        "Club": first.club,
        "Name": own["RName"],
        "Address": own["RAdr1"],
        "E-mail": own["RHBBS"],
        "Signature (typed)": own["RName"],
    }
    _labels(cover, 3, labelled)
    for row, text in enumerate(_HELP, len(labelled) + 4):
        cover.cell(row, 1, text)
    cover.column_dimensions["A"].width, cover.column_dimensions["B"].width = 20, 44
    for log in logs:
        _band_sheet(book.create_sheet(log.band or "Log"), log)
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def _band_sheet(sheet: "Worksheet", log: Log) -> None:
    from openpyxl.styles import Font, PatternFill

    labelled = {
        "Band": log.band,
        "Own locator": log.locator,
        "Code sent": log.exchange,
        "Power (W)": number(log.power),
        "Antenna": log.antenna,
        "Claimed score": number(log.claimed_score),
    }
    _labels(sheet, 1, labelled)
    for column, heading in enumerate(_HEADINGS, 1):
        cell = sheet.cell(_HEADING_ROW, column, heading)
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE5EE")
        sheet.column_dimensions[chr(ord("A") + column - 1)].width = 16
    rows = []
    for qso in written(log):
        date = qso.date and f"{qso.date[:4]}-{qso.date[4:6]}-{qso.date[6:]}"
        rows.append([date, qso.time and f"{qso.time[:2]}:{qso.time[2:]}", qso.call, *qso[4:11], ""])
    for row, values in enumerate(rows or [[""] * len(_HEADINGS)] * _READY_ROWS, _HEADING_ROW + 1):
        for column, value in enumerate(values, 1):
            _write(sheet, row, column, value)
    sheet.freeze_panes = f"A{_HEADING_ROW + 1}"


def _labels(sheet: "Worksheet", first_row: int, values: dict[str, str]) -> None:
    from openpyxl.styles import Font

    for row, (label, value) in enumerate(values.items(), first_row):
        sheet.cell(row, 1, label).font = Font(bold=True)
        _write(sheet, row, 2, value)


def _write(sheet: "Worksheet", row: int, column: int, text: str) -> None:
    """As text, in a box: a code keeps its leading zero, and nothing that a user wrote becomes a formula."""
    from openpyxl.styles import Border, Side

    cell = sheet.cell(row, column, "".join(filter(str.isprintable, one_line(text))) or None)
    if cell.value:
        cell.data_type = "s"
    line = Side("thin", color="BBBBBB")
    cell.number_format, cell.border = "@", Border(line, line, line, line)
