"""ATV log sheets: cover data, then a table of contacts for each band and each place of a rover."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from scoring.messages import _, joined
from scoring.readers import fields, sheet_times
from scoring.readers.atv_cover import CoverRows, band_in
from scoring.readers.atv_headings import find_columns, mentions_call
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry, Group, group
from scoring.readers.exchange import is_gap
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading
from scoring.readers.records import Qso, check_count, check_logs
from scoring.readers.tables import Sheet

_REPORT = re.compile(r"[PB]? ?([0-5])(?:[ /,;-]*([0-9]{1,4}))?", re.IGNORECASE)
_AS_NUMBER = re.compile(r"(?<=^[0-9])[.,'](?=[0-9]{3}(?![0-9]))|(?<=[0-9])[.,]00?$")  # 1,963 and 1963.0
_OWN_COLUMNS = {"band": "PBand", "PCall": "PCall", "PWWLo": "PWWLo", "PExch": "PExch"}
_NOT_INHERITED = ("PBand", "PExch", "CToSc")
_FOUR_DIGITS = re.compile(r"(?<![\w.:])[0-9]{4}(?![\w:])")


@dataclass(slots=True)
class _Table:
    values: dict[str, str]  # From the rows above it.
    columns: dict[str, int]
    rows: list[tuple[int, dict[str, str]]] = field(default_factory=list)


def read(name: str, sheets: list[Sheet]) -> list[Reading]:
    """Empty if no sheet has the headings of an ATV log."""
    if not any(mentions_call(row) for sheet in sheets for _, row in sheet.rows):
        return []
    cover_rows, general, tables = CoverRows(), dict[str, str](), list[_Table]()
    for sheet in sheets:
        found, rest = _tables(sheet, cover_rows)
        tables += found
        general = rest | general
    if not tables:
        return []
    check_count(sum(len(table.rows) for table in tables))
    # The first table's cover speaks for the others, where they and the cover sheet are silent.
    general = {key: value for key, value in tables[0].values.items() if key not in _NOT_INHERITED} | general
    notes = Notes()
    month_first = sheet_times.month_comes_first(
        cells.get("date", "") for table in tables for _, cells in table.rows
    )
    if month_first is None:
        notes.warn(
            "ambiguous_date",
            None,
            _("The dates were read as day first, then month. To be sure, write them like 2026-06-13."),
        )
    entries = [
        entry for table in tables for entry in _entries(table, general, cover_rows.by_band, bool(month_first))
    ]
    # Each entry carries its own call and locator, so that a rover's do not conflict with the cover's.
    cover = Cover(
        {key: value for key, value in general.items() if not entries or key not in ("PWWLo", "PExch")}
    )
    logs = [_with_all_codes(_numbered(log)) for log in group(cover, entries, notes, by_locator=True)]
    _check_codes(logs)
    return [log.reading(name, "atv") for log in logs]


def code_problem(code: str) -> str:
    """Why the rules forbid this four-digit code, or nothing."""
    if not re.fullmatch("[0-9]{4}", code):
        return _("A code must have four digits.")
    steps = {int(second) - int(first) for first, second in pairwise(code)}
    if steps == {0}:
        return _("The four digits must not all be the same.")
    return _("The digits must not follow each other, as in 1234 or 4321.") if steps in ({1}, {-1}) else ""


def _tables(sheet: Sheet, cover_rows: CoverRows) -> tuple[list[_Table], dict[str, str]]:
    """The sheet's tables, and the cover data that belongs to none of them."""
    tables: list[_Table] = []
    above: dict[str, str] = {}
    band, skip = band_in(sheet.name), False
    for index, (number, row) in enumerate(sheet.rows):
        if skip:
            skip = False
            continue
        columns, skip = find_columns(row, sheet.rows[index + 1][1] if index + 1 < len(sheet.rows) else [])
        cells = {} if columns or not tables else _contact(row, tables[-1].columns)
        if columns or (cells and above.keys() & {"PBand", "PWWLo", "PExch"}):
            earlier = tables[-1].values if tables else {"PBand": band}
            if above.keys() & {"PBand", "PWWLo"}:
                earlier = {key: value for key, value in earlier.items() if key not in ("PExch", "CToSc")}
            tables.append(_Table(earlier | above, columns or tables[-1].columns))
            check_logs(len(tables))
            above = {}
        if cells:
            tables[-1].rows.append((number, cells))
        elif not columns:
            values = cover_rows.read(row)
            if title := not values and sum(map(bool, row)) == 1 and band_in("".join(row)):
                values = {"PBand": title}
            above = values | above if "PBand" not in values else above | values
    if tables and "CToSc" in above:  # A total below the contacts.
        tables[-1].values.setdefault("CToSc", above.pop("CToSc"))
    return tables, above


def _contact(row: list[str], columns: dict[str, int]) -> dict[str, str]:
    """The row's cells by field, unless it is a total, a label, or a numbered row that was never used."""
    cells = {name: row[at] for name, at in columns.items() if at < len(row) and not is_gap(row[at])}
    call, filled = cells.get("call", ""), sum(bool(cells[name]) for name in cells.keys() - {"remarks"})
    if fields.time(sheet_times.time_text(cells.get("time") or cells.get("date", ""))) >= 0:
        return cells if call or cells.get("locator") else {}
    return cells if filled > 3 and fields.is_station(fields.call(call)) else {}


def _entries(
    table: _Table, general: dict[str, str], by_band: dict[str, dict[str, str]], month_first: bool
) -> list[Entry]:
    entries, date, own = [], "", {key: value for key, value in table.values.items() if value}
    worked: set[tuple[str, str]] = set()
    for line, cells in table.rows:
        # An empty cell repeats the one above.
        date = cells["date"] if cells.get("date", "").strip('"') else date
        given = {key: cells[name] for name, key in _OWN_COLUMNS.items() if cells.get(name)}
        if any(
            own.get(key, value).upper() != value.upper() for key, value in given.items() if key != "PExch"
        ):
            own = {key: value for key, value in own.items() if key not in ("PExch", "CToSc")}
        own = own | given
        inherited = {key: general[key] for key in ("PWWLo", "PExch", "PBand") if key in general}
        band = band_in(own.get("PBand") or general.get("PBand", "")) or (
            next(iter(by_band)) if len(by_band) == 1 else ""
        )
        values = {"PBand": band} | inherited | by_band.get(band, {}) | own
        values["PExch"] = _own_codes(values.get("PExch", ""))
        call, seen = fields.call(cells.get("call", "")), _code(cells.get("code", ""))
        if (band, call) in worked:  # A rover that has moved is sent a new code, which goes under remarks.
            new = [code for code in _FOUR_DIGITS.findall(cells.get("remarks", "")) if code != seen]
            values["PExch"] = " ".join([values["PExch"], *(c for c in new if not code_problem(c))]).strip()
        worked.add((band, call))
        time = cells.get("time") or (date if sheet_times.has_time(cells.get("date", "")) else "")
        qso = Qso(
            sheet_times.date_text(date, month_first),
            sheet_times.time_text(time),
            cells.get("call", ""),
            "ATV",
            *_report(cells.get("sent_report", ""), cells.get("sent_serial", "")),
            *_report(cells.get("received_report", ""), cells.get("received_serial", "")),
            seen,
            cells.get("locator", ""),
            cells.get("points", ""),
        )
        entries.append(Entry(line, qso, values))
    return entries


def _report(report: str, serial: str) -> tuple[str, str]:
    found = _REPORT.fullmatch(report)
    if not found or (serial and report.isdigit() and len(report) == 2):
        return report, serial
    return f"P{found[1]}", serial or found[2] or ""


def _code(text: str) -> str:
    """A spreadsheet drops the zeros that a code starts with. Words such as `none` are no code."""
    code = _AS_NUMBER.sub("", fields.plain(text, 8))
    if not any(map(str.isdigit, code)) or code == "0":
        return ""
    return code.zfill(4) if code.isdigit() and len(code) > 1 else code


def _own_codes(text: str) -> str:
    several = _FOUR_DIGITS.findall(text)
    return " ".join(several) if len(several) > 1 else _code(text)


def _with_all_codes(log: Group) -> Group:
    """With commas between them, since `0418 4826` would be screened out as a phone number."""
    codes = dict.fromkeys(code for entry in log.entries for code in entry.own["PExch"].split())
    return log._replace(cover=log.cover.with_values({"PExch": ", ".join(codes)})) if len(codes) > 1 else log


def _numbered(log: Group) -> Group:
    """Where a log goes on over a second sheet, its rows are numbered on, so that no two share a line."""
    entries, line = [], 0
    for entry in log.entries:
        line = max(entry.line, line + 1)
        entries.append(entry._replace(line=line))
    return log._replace(entries=entries)


def _check_codes(logs: list[Group]) -> None:
    used = defaultdict[str, set[str]](set)
    for cover, entries, notes in logs:
        codes, band = cover.values.get("PExch", ""), cover.values.get("PBand", "")
        if not codes:
            notes.warn(
                "no_own_code",
                None,
                _("The log gives no four-digit code for this band. Add it if you transmitted."),
            )
        for code in filter(None, codes.split(", ")):
            if problem := code_problem(code):
                notes.warn(
                    "bad_own_code",
                    None,
                    joined(_("The rules do not allow the code {code}.", code=code), problem),
                )
            elif code in used[band]:
                message = _(
                    "You also sent {code} from another place. Each place needs a new code.", code=code
                )
                notes.warn("repeated_own_code", None, message)
            used[band].add(code)
        for line, qso, *_rest in entries:
            if qso.exchange and (problem := code_problem(qso.exchange)):
                notes.warn(
                    "bad_code",
                    line,
                    joined(
                        _("The rules do not allow the code {code}.", code=qso.exchange),
                        problem,
                        _("Compare it with your notes."),
                    ),
                )
            if any(
                report and not re.fullmatch("P[0-5]", report)
                for report in (qso.sent_report, qso.received_report)
            ):
                notes.warn(
                    "bad_report",
                    line,
                    _("A picture report is P0 to P5, and then the serial number. Check it."),
                )
