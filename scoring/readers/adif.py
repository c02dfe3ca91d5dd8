"""ADIF (`.adi`): fields as `<NAME:length>value`, with `<EOR>` after each QSO. `adx` finds them in XML."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from scoring.findings import Finding, Severity
from scoring.messages import _, ngettext
from scoring.readers import adx, excerpts, limits
from scoring.readers.adif_records import Values, entry_of, own_values
from scoring.readers.books import Book, station_of
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading, Refusal
from scoring.readers.records import check_count, check_logs, too_many_qsos

_TAG = re.compile(
    r"< ?(?:(EO[HR]) ?|(\w{1,80}) ?: ?([0-9]{1,9}) ?(?::[^<>]{0,20})?)>", re.IGNORECASE | re.ASCII
)
_SIGN = re.compile(r"<(?:EO[HR]>|(?:CALL|QSO_DATE):[0-9]|!-- Left out: )", re.IGNORECASE)
_BETWEEN_FIELDS = re.compile(r"\s{0,80}(?:<\w{1,80}[:>]|\Z)")
_CUT_SHORT = _("The file ends in the middle of this QSO. Check that no QSO is missing.")
_NO_END = _("This QSO has no <EOR> after it. It was still read.")
_SHARED_LINE = _("Some lines have more than one QSO. Each QSO gets its own line number here.")


def recognises(text: str) -> bool:
    return _SIGN.search(text) is not None or adx.recognises(text)


def read(name: str, text: str) -> list[Reading]:
    text, left_out = excerpts.reopened(text)
    parts: list[tuple[Values, list[Entry]]] = [({}, [])]  # People join files, each with its header.
    previous, count, days = 0, 0, Counter[str]()
    for line, end, values in _records(text):
        if end == "EOH":
            parts.append((values, []))
            check_logs(len(parts) - 1)
            continue
        entry = entry_of(max(line, previous + 1), values)  # A line must tell one record from another.
        if line <= previous or end != "EOR":
            entry = entry._replace(findings=(*entry.findings, *_on_layout(entry.line, line, end)))
        parts[-1][1].append(entry)
        previous = entry.line
        days[entry.qso.date] += 1  # A logbook may have more QSOs than a contest, but not on one day.
        check_count(days[entry.qso.date])
        if (count := count + 1) > limits.LOGBOOK_RECORDS:
            raise too_many_qsos(limits.LOGBOOK_RECORDS)
    return [reading for book in _books(name, parts, left_out) for reading in book.readings()]


def _on_layout(number: int, line: int, end: str) -> Iterator[Finding]:
    if number != line:
        yield Finding("shared_line", Severity.NOTE, None, _SHARED_LINE)
    if not end:
        yield Finding("cut_short", Severity.WARNING, number, _CUT_SHORT)
    elif end != "EOR":
        yield Finding("no_record_end", Severity.NOTE, number, _NO_END)


def _books(name: str, parts: list[tuple[Values, list[Entry]]], left_out: int) -> list[Book]:
    """One, unless a later header begins another station's QSOs."""
    books: list[Book] = []
    station = ""
    for header, entries in parts:
        following = station_of(entries)
        if not books or (station and following and following != station):
            books.append(Book(name, "adif", Cover(), [], Notes(), 0 if books else left_out))
        for key, value in own_values(header).items():
            books[-1].cover.put(key, value, None, books[-1].notes)
        books[-1].entries.extend(entries)
        station = following or station
    return books


def _records(text: str) -> Iterator[tuple[int, str, Values]]:
    """The line on which each starts, its end, and its fields. A record can end by running into the next."""
    found: list[tuple[int, str, str]] = []
    line, counted = 1, 0
    is_xml = adx.recognises(text[:100_000])
    most = limits.FIELDS * (2 if is_xml else 1)  # Its closing tags count too.
    for count, field in enumerate(adx.fields_in(text) if is_xml else _fields_in(text)):
        if count > most:
            message = ngettext(
                "The file has more than {count} field. Export only the QSOs of this contest.",
                "The file has more than {count} fields. Export only the QSOs of this contest.",
                count=limits.FIELDS,
            )
            raise Refusal("too_many_records", message)
        if field[1] in ("EOR", "EOH"):
            if field[1] == "EOH":  # Which parts two files, even if it is empty.
                found.append(field)
            for start, end, values in _parted(found, field[1]):
                line, counted = line + text.count("\n", counted, start), start
                yield line, end, values
            found = []
        elif field[1]:
            found.append(field)
    for start, end, values in _parted(found, ""):
        line, counted = line + text.count("\n", counted, start), start
        if "CALL" in values:
            yield line, end, values


def _parted(found: list[tuple[int, str, str]], end: str) -> Iterator[tuple[int, str, Values]]:
    """The fields before an end: one record, unless an `<EOR>` is missing among them."""
    if not found:
        return
    values = _values(found)
    start = found[0][0]
    if len(values) < len(found) and len({value for _, name, value in found if name == "CALL"}) > 1:
        first, seen = 0, set[str]()
        for index, (_start, name, _text) in enumerate(found):
            if name in seen and "CALL" in seen:
                yield found[first][0], "next", _values(found[first:index])
                first, seen = index, set()
            seen.add(name)
        start, values = found[first][0], _values(found[first:])
    if end == "EOH" and "CALL" in values and "QSO_DATE" in values:
        yield start, "next", values
        values = {}
    yield start, end, values


def _values(found: Iterable[tuple[int, str, str]]) -> Values:
    """`MY_NAME_INTL` and the like are the same fields in another alphabet."""
    return {name.removesuffix("_INTL"): " ".join(value[:400].split())[:200] for _, name, value in found}


def _fields_in(text: str) -> Iterator[tuple[int, str, str]]:
    tag = _TAG.search(text)
    while tag:
        following = _TAG.search(text, tag.end())
        if tag[1]:
            yield tag.start(), tag[1].upper(), ""
        else:
            value, following = _value(text, tag, following)
            yield tag.start(), tag[2].upper(), value
        tag = following


def _value(
    text: str, tag: re.Match[str], following: re.Match[str] | None
) -> tuple[str, re.Match[str] | None]:
    """The value and the next tag. A length may be in characters, in bytes, or wrong after an edit."""
    start, length = tag.end(), int(tag[3])
    room = text[start : following.start() if following else None]
    if length <= len(room):
        is_padded = room[:1] == " " and length > 0 and len(room.split()) == 1
        return (room if is_padded else room[:length]), following
    # A comment may hold something that looks like a tag. A call or a locator never does.
    is_text = tag[2].upper().startswith(("COMMENT", "NOTES", "QSLMSG", "MY_", "APP_"))
    runs_on = len(room.encode()) + room.count("\n") < length <= len(text) - start
    if is_text and runs_on and _BETWEEN_FIELDS.match(text, start + length):
        return text[start : start + length], _TAG.search(text, start + length)
    return room, following
