"""Writes rows as an XLSX workbook, in which text is always text."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

from scoring.export import Cell, printable

SHEET_ROWS = 1_048_576  # Excel's limit. Further rows go on another sheet.


def write_workbook(title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet, filled = _new_sheet(book, title, headings), 1
    for row in rows:
        if filled == SHEET_ROWS:
            sheet, filled = _new_sheet(book, f"{title} {len(book.worksheets) + 1}", headings), 1
        sheet.append([_text(sheet, cell) if isinstance(cell, str) else cell for cell in row])
        filled += 1
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def _new_sheet(book: Any, title: str, headings: Sequence[str]) -> Any:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    cells = [WriteOnlyCell(sheet, heading) for heading in headings]
    for column, (heading, cell) in enumerate(zip(headings, cells, strict=True), 1):
        cell.font = Font(bold=True)
        is_long = heading in ("table", "time", "verdict", "explanation")
        sheet.column_dimensions[get_column_letter(column)].width = (
            20 if is_long else max(12, len(heading) + 2)
        )
    sheet.append(cells)
    return sheet


def _text(sheet: Any, text: str) -> Any:
    text = printable(text)
    if not text.startswith(("=", "#")):  # openpyxl takes these for a formula and an error value.
        return text or None
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, text)
    cell.data_type, cell.quotePrefix = "s", True
    return cell
