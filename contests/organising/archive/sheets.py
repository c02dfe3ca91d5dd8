"""A file of results as sheets of text."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from contests.common.refusal import RefusedError
from scoring.readers import limits, tables
from scoring.readers.reading import Refusal
from scoring.readers.tables import Sheet
from scoring.readers.text import check_lines, decode, narrowed, text_in

_IARU_HEADINGS = {"section", "band", "rank for prize", "call", "wwl", "cross checked score"}
_IARU_ROW = re.compile(r'"[^"]*","[^"]*","')
_TOO_LARGE = ("too_many_records", "too_many_lines", "workbook_too_large")


class Book(NamedTuple):
    sheets: list[Sheet]
    is_workbook: bool
    is_iaru: bool  # An export of the IARU Region 1 robot, perhaps saved again by a spreadsheet.


def open_book(data: bytes) -> Book:
    too_large = _("The file is too large. Keep only the results of this contest, and save them as CSV.")
    if len(data) > limits.FILE_BYTES:
        raise RefusedError(too_large)
    try:
        text = text_in(data)
        sheets = tables.read_workbook(data) if text is None else _read_text(data, text)
    except Refusal as refusal:  # Its own words are about logs.
        code = refusal.finding.code
        if code == "damaged_workbook":
            raise RefusedError(_("The workbook is damaged or needs a password. Save it again.")) from None
        raise RefusedError(too_large if code in _TOO_LARGE else _no_table()) from None
    if not any(sheet.rows for sheet in sheets):
        raise RefusedError(_("The file is empty."))
    first_rows = (cells for sheet in sheets for _line, cells in sheet.rows[:10])
    is_iaru = any(_IARU_HEADINGS.issubset(map(str.lower, cells)) for cells in first_rows)
    return Book(sheets, text is None, is_iaru)


def _no_table() -> str:
    return _("This file is not a table that we can read. Save the results as CSV, XLSX or XLS.")


def _read_text(data: bytes, text: str) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04") or text.lstrip().startswith("<"):
        raise RefusedError(_no_table())
    check_lines(text)
    if not text.lstrip().startswith('"Section","Band","Rank","Rank for prize",'):
        return tables.read_csv(text)
    try:
        narrowed(data).decode()
    except UnicodeDecodeError:
        text = decode(data.decode("cp1252", "replace").encode())  # That robot's code page needs no guess.
    return [Sheet("", _iaru_rows(text))]


def _iaru_rows(text: str) -> list[tuple[int, list[str]]]:
    """That robot puts every cell in quotes, but leaves quotes and line ends within a cell as they are."""
    records: list[tuple[int, str]] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        is_open = records and records[-1][1].startswith('"') and not records[-1][1].endswith(('",', '""'))
        if is_open and len(records[-1][1]) < limits.LINE_LENGTH and not _IARU_ROW.match(line):
            records[-1] = (records[-1][0], f"{records[-1][1]} {line}".strip())
        elif line.strip('", '):
            records.append((number, line))
    if len(records) > limits.SHEET_ROWS:
        raise Refusal("too_many_records", "")
    return [(number, _iaru_cells(line)) for number, line in records]


def _iaru_cells(line: str) -> list[str]:
    if '","' not in line:  # Somebody's own line.
        return [cell.strip('" ') for cell in line.split(",")]
    cells = line.rstrip(",").removeprefix('"').removesuffix('"').split('","')
    return [" ".join(re.sub(r'\\?"+', '"', cell)[:400].split()) for cell in cells]
