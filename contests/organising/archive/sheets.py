"""A file of results as sheets of text."""

import csv
import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from contests.common.refusal import RefusedError
from contests.organising.archive import values
from scoring.readers import adif, edi, limits, tables
from scoring.readers.reading import Refusal
from scoring.readers.tables import Sheet
from scoring.readers.text import check_lines, decode, narrowed, text_in

_IARU_HEADINGS = {"section", "band", "rank for prize", "call", "wwl", "cross checked score"}
_IARU_ROW = re.compile(r'"[^"]*","[^"]*","')
_IARU_START = re.compile(r'^"Section","Band","Rank","Rank for prize",', re.MULTILINE)
_IARU_CELLS = 19  # Those before the equipment.
_TOO_LARGE = ("too_many_records", "too_many_lines", "workbook_too_large")


class Book(NamedTuple):
    sheets: list[Sheet]
    is_workbook: bool
    is_iaru: bool  # An export of the IARU Region 1 robot, perhaps saved again by a spreadsheet.
    guessed_letters: bool


def open_book(data: bytes) -> Book:
    too_large = _("The file is too large. Keep only the results of this contest, and save them as CSV.")
    if len(data) > limits.FILE_BYTES:
        raise RefusedError(too_large)
    try:
        text = text_in(data)
        sheets = tables.read_workbook(data) if text is None else _read_text(data, text)
        sheets = [_split_again(sheet) if is_one_column(sheet) else sheet for sheet in sheets]
    except Refusal as refusal:  # Its own words are about logs.
        code = refusal.finding.code
        if code == "damaged_workbook":
            raise RefusedError(_("The workbook is damaged or needs a password. Save it again.")) from None
        raise RefusedError(too_large if code in _TOO_LARGE else _no_table()) from None
    if not any(sheet.rows for sheet in sheets):
        raise RefusedError(_("The file is empty."))
    first_rows = (cells for sheet in sheets for _line, cells in sheet.rows[:10])
    is_iaru = any(_IARU_HEADINGS.issubset(map(str.lower, cells)) for cells in first_rows)
    return Book(sheets, text is None, is_iaru, not (text is None or is_iaru or _is_utf8(data)))


def is_one_column(sheet: Sheet) -> bool:
    return 10 * sum(len(cells) == 1 for _line, cells in sheet.rows) > 8 * len(sheet.rows)


def _split_again(sheet: Sheet) -> Sheet:
    """A spreadsheet that expects another separator puts each line of a CSV file into one cell."""
    lines = {line: ";".join(cells) for line, cells in sheet.rows}
    (split,) = tables.read_csv("\n".join(lines.get(line, "") for line in range(1, max(lines) + 1)))
    is_table = 2 * sum(len(cells) > 2 for _line, cells in split.rows) > len(split.rows)
    has_figures = any(values.is_number(cell) for _line, cells in split.rows[:50] for cell in cells)
    return Sheet(sheet.name, split.rows) if is_table and has_figures else sheet


def _no_table() -> str:
    return _("This file is not a table that we can read. Save the results as CSV, XLSX or XLS.")


def _is_utf8(data: bytes) -> bool:
    try:
        narrowed(data).decode()
    except UnicodeDecodeError:
        return False
    return True


def _read_text(data: bytes, text: str) -> list[Sheet]:
    if data.startswith(b"PK\x03\x04") or text.lstrip().startswith("<"):
        raise RefusedError(_no_table())
    if edi.recognises(text) or adif.recognises(text) or "START-OF-LOG" in text[:200].upper():
        raise RefusedError(_("This is one station's log, and not a table of results."))
    check_lines(text)
    if not _IARU_START.search(text, 0, 2000):
        return tables.read_csv(text)
    if not _is_utf8(data):
        text = decode(data.decode("cp1252", "replace").encode())  # That robot's code page needs no guess.
    return [Sheet("", _iaru_rows(text))]


def _iaru_rows(text: str) -> list[tuple[int, list[str]]]:
    """That robot puts every cell in quotes, but leaves quotes and line ends within a cell as they are."""
    records: list[tuple[int, str]] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        last = records[-1][1] if records else ""
        is_open = _IARU_ROW.match(last) and not last.endswith(('",', '""'))
        if is_open and len(last) < limits.LINE_LENGTH and not _IARU_ROW.match(line):
            records[-1] = (records[-1][0], f"{last} {line}".strip())
        elif line.strip('", '):
            records.append((number, line))
    if len(records) > limits.SHEET_ROWS:
        raise Refusal("too_many_records", "")
    rows = [(number, _iaru_cells(line)) for number, line in records]
    if records[-1][1].startswith('"') and 1 < len(rows[-1][1]) < _IARU_CELLS:
        words = _("Line %(line)s is cut short. Download the file again.")
        raise RefusedError(words % {"line": rows[-1][0]})
    return [(number, cells) for number, cells in rows if any(cells)]


def _iaru_cells(line: str) -> list[str]:
    cells = line.rstrip(",").removeprefix('"').removesuffix('"').split('","')
    if len(cells) < _IARU_CELLS:  # Somebody has written this line again.
        cells = next(csv.reader([line], skipinitialspace=True))
    return [" ".join(re.sub(r'\\?"+', '"', cell[:400]).split()) for cell in cells[: limits.SHEET_COLUMNS]]
