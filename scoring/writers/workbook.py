"""Writes rows as an XLSX workbook, in which text is always text.

openpyxl makes the workbook with its headings and styles. The rows are then written into its sheets as XML,
since its object for each cell would take most of a minute on a big contest.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import chain, islice
from zipfile import ZIP_DEFLATED, ZipFile

from scoring.export import Cell, printable

SHEET_ROWS = 1_048_576  # Excel's limit. Further rows go on another sheet.
_CELL_CHARACTERS = 32_767  # Likewise.
_ROWS_AT_ONCE = 500
_END_OF_ROWS = b"</sheetData>"


def write_workbook(title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=4) as book:
        for number, sheet_rows in enumerate(_by_sheet(iter(rows)), 1):
            empty, quoted_style = _empty_workbook(title, headings, sheets=number)
            name = f"xl/worksheets/sheet{number}.xml"
            before, after = empty.read(name).split(_END_OF_ROWS)
            with book.open(name, "w") as sheet:
                sheet.write(before)
                sheet.writelines(_rows_as_xml(sheet_rows, quoted_style))
                sheet.write(_END_OF_ROWS + after)
        for name in empty.namelist():
            if name not in book.namelist():
                book.writestr(name, empty.read(name))
    return packed.getvalue()


def _by_sheet(rows: Iterator[Sequence[Cell]]) -> Iterator[Iterator[Sequence[Cell]]]:
    """There is a first sheet even without rows. Each must be used up before the next is asked for."""
    yield islice(rows, SHEET_ROWS - 1)
    for first in rows:
        yield chain([first], islice(rows, SHEET_ROWS - 2))


def _empty_workbook(title: str, headings: Sequence[str], sheets: int) -> tuple[ZipFile, int]:
    """With the number of the style that keeps a cell text even when somebody edits it."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for number in range(1, sheets + 1):
        sheet = book.create_sheet(title if number == 1 else f"{title} {number}")
        sheet.freeze_panes = "A2"
        cells = [WriteOnlyCell(sheet, heading) for heading in headings]
        for column, (heading, cell) in enumerate(zip(headings, cells, strict=True), 1):
            cell.font = Font(bold=True)
            is_long = heading in ("table", "time", "verdict", "explanation")
            sheet.column_dimensions[get_column_letter(column)].width = (
                20 if is_long else max(12, len(heading) + 2)
            )
        sheet.append(cells)
    quoted = WriteOnlyCell(sheet)
    quoted.quotePrefix = True
    quoted_style = quoted.style_id  # Asking for it puts the style into the workbook.
    packed = io.BytesIO()
    book.save(packed)
    return ZipFile(packed), quoted_style


def _rows_as_xml(rows: Iterator[Sequence[Cell]], quoted_style: int) -> Iterator[bytes]:
    from openpyxl.utils import get_column_letter

    @lru_cache
    def letters(count: int) -> list[str]:
        return [get_column_letter(column) for column in range(1, count + 1)]

    @lru_cache(maxsize=1 << 16)  # Calls, times and serials come again and again.
    def after_address(value: str | float) -> str:
        if not isinstance(value, str):
            return f"><v>{value:.16g}</v></c>"
        text = printable(value)[:_CELL_CHARACTERS]
        style = f' s="{quoted_style}"' if text.startswith(("=", "#")) else ""
        space = ' xml:space="preserve"' if text != text.strip() else ""
        return f'{style} t="inlineStr"><is><t{space}>{escape(text, quote=False)}</t></is></c>'

    def as_xml(number: str, row: Sequence[Cell]) -> str:
        cells = [
            f'<c r="{letter}{number}"{after_address(value)}'
            for letter, value in zip(letters(len(row)), row, strict=True)
            if value is not None and value != ""
        ]
        return f'<row r="{number}">{"".join(cells)}</row>'

    written = (as_xml(str(number), row) for number, row in enumerate(rows, 2))
    while some := "".join(islice(written, _ROWS_AT_ONCE)):
        yield some.encode()
