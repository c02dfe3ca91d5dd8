"""A log that was opened in a spreadsheet and saved again as text."""

import csv
import re
from collections import Counter
from itertools import pairwise

from scoring.calls import is_call
from scoring.locators import is_locator
from scoring.log import Mode
from scoring.readers import fields, limits, sheet_times
from scoring.readers.repairs.shapes import Shape

_SEPARATORS = ";,\t|"
_SAMPLE = 400  # Lines.
# How a line of the log starts, as against a greeting or an empty row.
_FIRST_CELLS = {
    Shape.EDI: r"""[A-Za-z]\w{3,5}=|\[|=?["']?[0-9][0-9 .,']{3,7}[0-9]["']?[;,\t|]""",
    Shape.CABRILLO: r"[A-Za-z-]{3,24}:",
    Shape.ADIF: r"<\w",
    Shape.RSGB: r"[A-Za-z ]{3,24}:|[0-9]{5,6}\b",
}
_LINES = {shape: re.compile(rf'"?(?:{start})') for shape, start in _FIRST_CELLS.items()}
_EDI_RECORD = re.compile(r"""["=']{0,2}(?:[0-9]{5,8}|[0-9]{2,3}[ .,'][0-9]{3})(?:[.,]00?)?"? ?([;,\t|])""")
_SPLIT_QSO = re.compile(r'"?(?:(?:X-)?QSO:|[0-9]{5,6})"?([;,\t|])', re.IGNORECASE)
_SHORT_TIME = re.compile(r"\n[0-9]{5,8};[0-9]{1,3};[^;\n]+;[0-9]?;[^;\n]*;[1-9][0-9]?;")
_AS_TEXT = re.compile(r'="(.*)"|\'(.*)')  # How a spreadsheet is told to keep leading zeros.
_AS_NUMBER = re.compile(r"(?<=[0-9])[.,]00?$|(?<=^[0-9])[ .,'](?=[0-9]{3}$)")
_NUMBER_CELLS = (1, 3, 4, 5, 6, 7)


def restored(text: str, shape: Shape) -> str:
    sample = [line for line in text[:200_000].split("\n", _SAMPLE)[:_SAMPLE] if _LINES[shape].match(line)]
    if not (separator := _SEPARATOR_OF[shape](sample, text)):
        return text
    lines = text.split("\n")
    if len(lines) > limits.SHEET_ROWS_SEEN or max(map(len, lines)) > 10 * limits.LINE_LENGTH:
        return text
    rows = [[] if line.lower().startswith("sep=") else _cells(line, separator) for line in lines]
    mended = "\n".join(_edi_lines(rows) if shape is Shape.EDI else _worded_lines(rows, shape))
    return text if mended.split() == text.split() else mended  # Tabs between words are in order.


def as_text(rows: list[tuple[int, list[str]]]) -> str:
    """A workbook's sheet, as if it had been saved as text."""
    lines: list[str] = []
    for number, cells in rows:
        lines += [""] * (number - 1 - len(lines))
        lines.append(";".join('"' + cell.replace('"', '""') + '"' for cell in cells))
    return "\n".join(lines)


def _separator(lines: list[str], _: str) -> str:
    """That of the padding, of quoted cells or of split QSO lines, if most lines show it."""
    if split := Counter(found[1] for line in lines if (found := _SPLIT_QSO.match(line))):
        return split.most_common(1)[0][0]
    return _padding(lines)


def _padding(lines: list[str]) -> str:
    for separator in _SEPARATORS:
        if 2 * sum(line.endswith(separator) for line in lines) > len(lines):
            return separator
    quoted = [line for line in lines if line[0] == '"' == line[-1]]
    if not quoted:
        return ""
    between = Counter[str](re.findall(r'"([;,\t|])(?=")', "\n".join(quoted)))
    # Else each line is one cell, in quotes because it holds the separator.
    inside = next((mark for mark in _SEPARATORS if all(mark in line for line in quoted)), ";")
    return between.most_common(1)[0][0] if between else inside


def _edi_separator(lines: list[str], text: str) -> str:
    header = [line for line in lines if "=" in line[2:8]]
    records = [line for line in lines if _EDI_RECORD.match(line)]
    marks = Counter(found[1] for line in records if (found := _EDI_RECORD.match(line)))
    inner = marks.most_common(1)[0][0] if marks else ";"
    if padding := _padding(header):
        return padding if inner == ";" else inner
    if inner != ";" or 2 * sum('"' in line for line in records) > len(records):
        return inner
    return ";" if _SHORT_TIME.search(text) else ""


def _adif_separator(lines: list[str], _: str) -> str:
    between = Counter[str](re.findall(r'\w"?([;,\t|])"?<\w+:', "\n".join(lines)))
    if between.total() > 2 * len(lines):
        return between.most_common(1)[0][0]
    return _padding(lines)


_SEPARATOR_OF = dict.fromkeys(Shape, _separator) | {Shape.EDI: _edi_separator, Shape.ADIF: _adif_separator}


def _cells(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=separator), [])
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _edi_lines(rows: list[list[str]]) -> list[str]:
    """A spreadsheet that left the QSO lines whole has split the others at their commas."""
    is_whole = any(row and _EDI_RECORD.match(row[0]) and row[0].count(";") > 5 for row in rows)
    lines = []
    for row in rows:
        line = ("," if is_whole else ";").join(row)
        if is_whole or not _EDI_RECORD.match(line) or len(row) < 3:
            lines.append(line)
        else:
            lines.append(";".join(_edi_record(row)))
    return lines


def _edi_record(row: list[str]) -> list[str]:
    cells = [_plain(cell) for cell in row] + [""] * (15 - len(row))
    for at in (0, *_NUMBER_CELLS):
        cells[at] = _AS_NUMBER.sub("", cells[at])
    cells[0] = re.sub(r"\D", "", cells[0]).zfill(6)
    cells[1] = sheet_times.time_text(cells[1])
    if cells[3] == str(int(Mode.ATV)) and cells[8].isdigit():
        cells[8] = cells[8].zfill(4)
    if cells[3] == str(int(Mode.MGM)):
        cells[4], cells[6] = _decibels(cells[4]), _decibels(cells[6])
    return cells


def _worded_lines(rows: list[list[str]], shape: Shape) -> list[str]:
    """A spreadsheet splits these at spaces, or in a line of text at its commas."""
    date_at = 3 if shape is Shape.CABRILLO else 0
    split = [row for row in rows if len(row) > 5 and _SPLIT_QSO.match(row[0] + ";")]
    for row in split:
        row[:] = [_plain(cell) for cell in row if cell.strip()]
    split = [row for row in split if len(row) > date_at + 1]
    month_first = bool(sheet_times.month_comes_first(row[date_at] for row in split))
    for row in split:
        date = sheet_times.date_text(row[date_at], month_first) if shape is Shape.CABRILLO else ""
        row[date_at] = date or row[date_at].zfill(6)
        row[date_at + 1] = sheet_times.time_text(row[date_at + 1])
        if Mode.MGM in map(fields.mode, filter(str.isalpha, row[2:3])):
            row[1:] = [_decibels(cell) if _is_call(before) else cell for before, cell in pairwise(row)]
    at_spaces = split or any(cell.startswith("<") for row in rows for cell in row[1:])
    return [(" " if at_spaces else ",").join(row) for row in rows]


def _is_call(cell: str) -> bool:
    return is_call(cell.upper()) and not is_locator(cell.upper())


def _plain(cell: str) -> str:
    found = _AS_TEXT.fullmatch(cell := cell.strip())
    return (found[1] or found[2] or "") if found else cell


def _decibels(report: str) -> str:
    """`+05` has become `5`, and `-05` has become `-5`. From 26 up it is a report of another kind."""
    return f"{int(report):+03}" if re.fullmatch(r"-[0-9]|1?[0-9]|2[0-5]", report) else report
