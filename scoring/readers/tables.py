"""Workbooks and CSV files as rows of text, so that a value reads the same however it was stored."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

from scoring.messages import _, ngettext
from scoring.readers import archives, limits, strangers
from scoring.readers.reading import Refusal
from scoring.readers.text import tidy
from scoring.readers.weight import tags_in

_OPEN_CELL, _CLOSED_CELL = re.compile(r'(?:^|[;,|\t]) ?"[^"]*$'), re.compile(r'[^"]*"(?:[;,|\t]|$)')
_CELL_LINES = 10
_EMPTY_ROW = (None,) * limits.SHEET_COLUMNS


class Sheet(NamedTuple):
    name: str
    rows: list[tuple[int, list[str]]]  # Each with its number. Empty rows are left out.


_RawSheets = Iterator[tuple[str, Iterable[Iterable[object]]]]


def read_workbook(data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings(
            action="ignore"
        ):  # About styles and extensions, which do not matter here.
            return _sheets(_xlsx(data) if archives.is_zip(data) else _xls(data), limits.SHEET_ROWS_SEEN)
    except (Refusal, ImportError):
        raise
    except Exception as error:  # Neither library says what it raises for a damaged file.
        message = _(
            "The spreadsheet is damaged or needs a password. Save it again as .xlsx or .csv, and send that."
        )
        raise Refusal("damaged_workbook", message) from error


def read_csv(text: str) -> list[Sheet]:
    # A line of text in any language has commas, so the others count first.
    counts = {mark: text.count(mark, 0, 100_000) for mark in ";\t|,"}
    separator = max(counts, key=lambda mark: counts[mark] / (2 if mark == "," else 1))
    lines = text.split("\n")
    if lines[0].lower().startswith("sep=") and len(lines[0]) == 5 and lines[0][4] in counts:
        separator, lines[0] = lines[0][4], ""
    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    return _sheets(iter([("", (next(reader([line]), []) for line in _whole_rows(lines)))]), limits.LINES + 1)


def _whole_rows(lines: list[str]) -> list[str]:
    """Joins the lines of a quoted cell, and leaves empty ones in their place. A stray quote costs one row."""
    for at, line in enumerate(lines):
        if line.count('"') % 2 and _OPEN_CELL.search(line):
            rest = lines[at + 1 : at + _CELL_LINES]
            end = next((count for count, other in enumerate(rest, 1) if '"' in other), 0)
            if end and _CLOSED_CELL.match(rest[end - 1]):
                lines[at : at + end + 1] = [" ".join([line, *rest[:end]]), *[""] * end]
    return lines


def _sheets(raw: _RawSheets, most_rows: int) -> list[Sheet]:
    sheets, rows_seen, filled = [], 0, 0
    for name, rows in raw:
        sheets.append(Sheet(name, []))
        for number, row in enumerate(rows, 1):
            rows_seen += 1
            cells = [] if row == _EMPTY_ROW else list(row)[: limits.SHEET_COLUMNS]
            while cells and cells[-1] in (None, ""):
                cells.pop()
            if any(texts := list(map(_text, cells))):
                sheets[-1].rows.append((number, texts))
                filled += 1
            if rows_seen > most_rows or filled > limits.SHEET_ROWS:
                if rows_seen > most_rows:
                    message = ngettext(
                        "The file has more than {count} row. Keep only the rows of this contest.",
                        "The file has more than {count} rows. Keep only the rows of this contest.",
                        count=most_rows,
                    )
                else:
                    message = ngettext(
                        "The file has more than {count} filled row. Keep only the rows of this contest.",
                        "The file has more than {count} filled rows. Keep only the rows of this contest.",
                        count=limits.SHEET_ROWS,
                    )
                raise Refusal("too_many_records", message)
    return sheets


def _text(value: object) -> str:
    if isinstance(value, str) and value.isascii() and value.isalnum():
        return value[:400]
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
    text = "" if value is None else " ".join(str(value)[:400].split())
    return text if text.isascii() and text.isprintable() else tidy(text)


def _xlsx(data: bytes) -> _RawSheets:
    archive = archives.open_zip(data)
    if not any(name.startswith("xl/") and name.endswith("workbook.xml") for name in archive.namelist()):
        raise strangers.document()
    checked = _repacked(archive)
    import openpyxl

    book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        # The stated size is often wrong.
        yield (
            sheet.title,
            _until_gap(sheet.iter_rows(1, limits.LINES, 1, limits.SHEET_COLUMNS, values_only=True)),
        )


def _until_gap(rows: Iterable[tuple[object, ...]]) -> Iterator[tuple[object, ...]]:
    """A sheet that is formatted to its last row has a million empty ones."""
    empty = 0
    for row in rows:
        empty = empty + 1 if row == _EMPTY_ROW else 0
        if empty > limits.SHEET_GAP:
            return
        yield row


class _ReadFewTimes(io.BytesIO):
    """Thousands of sheets can all name one part, and openpyxl would parse it for each."""

    taken = 0

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        self.taken += len(data)
        if self.taken > 3 * self.getbuffer().nbytes:
            raise ValueError("The workbook's parts are read over and over.")
        return data


def _repacked(archive: zipfile.ZipFile) -> io.BytesIO:
    """The workbook with each part unpacked under our limits, since openpyxl would trust the stated sizes."""
    parts = archive.infolist()
    if (
        len(parts) > limits.WORKBOOK_FILES
        or sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES
    ):
        raise Refusal(
            "workbook_too_large",
            _(
                "The spreadsheet is too large. The limit is {size} MiB after unpacking, and {parts} "
                "parts. Copy the log into a new spreadsheet, without pictures.",
                size=limits.WORKBOOK_UNPACKED_BYTES // limits.MIB,
                parts=limits.WORKBOOK_FILES,
            ),
        )
    packed = _ReadFewTimes()
    cells = formatting = 0
    with zipfile.ZipFile(packed, "w") as copy:
        for part in parts:
            content = archives.content(archive, part)
            plain, other = tags_in(content)
            cells, formatting = cells + plain, formatting + other
            if cells > limits.WORKBOOK_CELL_TAGS or formatting > limits.WORKBOOK_FORMATTING:
                raise Refusal(
                    "workbook_too_large",
                    _("The spreadsheet has too many cells or styles. Save the log as CSV, and send that."),
                )
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise ValueError("Entities can expand a hundredfold, and no spreadsheet writes them.")
            copy.writestr(part.filename, content)
    return packed


def _xls(data: bytes) -> _RawSheets:
    is_word = "WordDocument".encode("utf-16-le") in data
    if is_word or not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book\0")):
        raise strangers.document()
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> object:
        is_date = cell.ctype == xlrd.XL_CELL_DATE and 0 <= float(cell.value) < 100_000
        return xlrd.xldate_as_datetime(float(cell.value), book.datemode) if is_date else cell.value

    _check_short_streams(data)
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True)
    for index in range(min(book.nsheets, limits.WORKBOOK_FILES)):
        sheet = book.sheet_by_index(index)
        widths = (min(sheet.row_len(row), limits.SHEET_COLUMNS) for row in range(sheet.nrows))
        yield sheet.name, (map(value, sheet.row_slice(row, 0, width)) for row, width in enumerate(widths))
        book.unload_sheet(index)


def _check_short_streams(data: bytes) -> None:
    """xlrd would follow a circle of short sectors until memory ran out."""
    from xlrd.compdoc import CompDoc  # type: ignore[import-untyped, unused-ignore]

    document = CompDoc(data, logfile=io.StringIO())
    steps = len(document.SSAT)  # No sector is in two streams, so all the chains together are no longer.
    for entry in document.dirlist:
        is_short = entry.etype == 2 and entry.tot_size < document.min_size_std_stream
        sector = entry.first_SID if is_short and entry.name.lower() in ("workbook", "book") else -1
        while sector >= 0:
            if (steps := steps - 1) < 0:
                raise ValueError("The sectors run in a circle.")
            sector = document.SSAT[sector]
