"""Workbooks and CSV files as rows of text, so that a value reads the same however it was stored."""

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scoring.readers import archives, limits, strangers
from scoring.readers.reading import Refusal


class Sheet(NamedTuple):
    name: str
    rows: list[tuple[int, list[str]]]  # Each with its number. Empty rows are left out.


_RawSheets = Iterator[tuple[str, Iterable[Iterable[object]]]]


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings(
            action="ignore"
        ):  # About styles and extensions, which do not matter here.
            return _sheets(_xlsx(data) if archives.is_zip(data) else _xls(data))
    except (Refusal, ImportError):
        raise
    except Exception as error:  # Neither library says what it raises for a damaged file.
        message = (
            "The workbook is damaged or needs a password. Save it again as .xlsx or .csv, and send that."
        )
        raise Refusal("damaged_workbook", message) from error


def read_csv(text: str) -> list[Sheet]:
    # A line of text in any language has commas, so the others count first.
    counts = {mark: text.count(mark, 0, 100_000) for mark in ";\t|,"}
    separator = max(counts, key=lambda mark: counts[mark] / (2 if mark == "," else 1))
    lines = text.split("\n")
    if lines[0].lower().startswith("sep=") and len(lines[0]) == 5 and lines[0][4] in counts:
        separator, lines[0] = lines[0][4], ""
    # Line by line, so that a stray quote costs one row only.
    rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines)
    return _sheets(iter([("", rows)]))


def _sheets(raw: _RawSheets) -> list[Sheet]:
    sheets, rows_seen, filled = [], 0, 0
    for name, rows in raw:
        sheets.append(Sheet(name, []))
        for number, row in enumerate(rows, 1):
            rows_seen += 1
            cells = list(row)[: limits.SHEET_COLUMNS]
            while cells and cells[-1] in (None, ""):
                cells.pop()
            if any(texts := list(map(_text, cells))):
                sheets[-1].rows.append((number, texts))
                filled += 1
            if rows_seen > limits.LINES or filled > limits.SHEET_ROWS:
                message = (
                    f"The file has more than {limits.SHEET_ROWS:,} rows. Keep only those of this contest."
                )
                raise Refusal("too_many_records", message)
    return sheets


def _text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = datetime.datetime.min + value % datetime.timedelta(days=1)  # noqa: DTZ901
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value)
    if isinstance(value, datetime.datetime):
        # A time is stored as a fraction of a day, which can fall just short of its minute.
        value = min(value, value.replace(year=9000, day=1)) + datetime.timedelta(milliseconds=500)
        return f"{value:%H:%M}" if value.year < 1905 else f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value)[:400].split())


def _xlsx(data: bytes) -> _RawSheets:
    archive = archives.open_zip(data)
    if not any(name.startswith("xl/") and name.endswith("workbook.xml") for name in archive.namelist()):
        raise strangers.document()
    checked = _repacked(archive)
    import openpyxl

    book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        # The stated size is often wrong.
        yield sheet.title, sheet.iter_rows(1, limits.LINES + 1, 1, limits.SHEET_COLUMNS, values_only=True)


def _repacked(archive: zipfile.ZipFile) -> io.BytesIO:
    """The workbook with each part unpacked under our limits, since openpyxl would trust the stated sizes."""
    parts = archive.infolist()
    if (
        len(parts) > limits.WORKBOOK_FILES
        or sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES
    ):
        raise Refusal(
            "workbook_too_large",
            f"A workbook may have {limits.WORKBOOK_UNPACKED_BYTES // limits.MIB} MiB when unpacked, in "
            f"{limits.WORKBOOK_FILES:,} parts. Copy the log into a new workbook, without pictures.",
        )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for part in parts:
            copy.writestr(part.filename, archives.content(archive, part))
    return packed


def _xls(data: bytes) -> _RawSheets:
    is_word = "WordDocument".encode("utf-16-le") in data
    if is_word or not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book\0")):
        raise strangers.document()
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        is_date = cell.ctype == xlrd.XL_CELL_DATE and 0 <= float(cell.value) < 100_000
        return xlrd.xldate_as_datetime(float(cell.value), book.datemode) if is_date else cell.value

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
    for index in range(min(book.nsheets, limits.WORKBOOK_FILES)):
        sheet = book.sheet_by_index(index)
        yield sheet.name, (map(value, sheet.row(row)[: limits.SHEET_COLUMNS]) for row in range(sheet.nrows))
        book.unload_sheet(index)
