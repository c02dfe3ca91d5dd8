"""ADIF (`.adi`): fields as `<NAME:length>value`, with `<EOR>` after each QSO."""

import re
from collections.abc import Iterator

from scoring.readers import fields, limits
from scoring.readers.adif_records import entry_of, own_values
from scoring.readers.cover import Cover
from scoring.readers.entries import Entry, Group, group
from scoring.readers.notes import Notes
from scoring.readers.reading import Reading, Refusal
from scoring.readers.records import check_count

_TAG = re.compile(
    r"< ?(?:(EO[HR]) ?|(\w{1,80}) ?: ?([0-9]{1,9}) ?(?::[^<>]{0,20})?)>", re.IGNORECASE | re.ASCII
)
_SIGN = re.compile(r"<(?:EO[HR]>|(?:CALL|QSO_DATE):[0-9])", re.IGNORECASE)
_BETWEEN_FIELDS = re.compile(r"\s{0,80}(?:<\w{1,80}[:>]|\Z)")


def recognises(text: str) -> bool:
    return _SIGN.search(text) is not None


def read(name: str, text: str) -> list[Reading]:
    cover, notes, entries, previous = Cover(), Notes(), list[Entry](), 0
    for line, end, values in _records(text):
        if end == "EOH":
            for key, value in own_values(values).items():
                cover.put(key, value, None, notes)
            continue
        if line <= previous:  # A line must tell one record from another.
            notes.note("shared_line", None, "Several QSOs share a line, so each is numbered as a line.")
        previous = max(line, previous + 1)
        if not end:
            notes.warn(
                "cut_short", previous, "The file ends in the middle of this QSO. Check that none is missing."
            )
        entries.append(entry_of(previous, values))
        check_count(len(entries))
    return [_with_own_call(log).reading(name, "adif") for log in group(cover, entries, notes)]


def _records(text: str) -> Iterator[tuple[int, str, dict[str, str]]]:
    """The line on which each starts, the tag that ends it, and its fields."""
    values: dict[str, str] = {}
    line, counted = 1, 0
    tag = _TAG.search(text)
    for _ in range(limits.FIELDS):
        if not tag:
            break
        following = _TAG.search(text, tag.end())
        if tag[1]:
            if values:
                yield line, tag[1].upper(), values
            values = {}
        else:
            if not values:
                line, counted = line + text.count("\n", counted, tag.start()), tag.start()
            value, following = _value(text, tag, following)
            values[tag[2].upper()] = value.strip()[:200]
        tag = following
    else:
        message = f"The file has more than {limits.FIELDS:,} fields. Export only the QSOs of this contest."
        raise Refusal("too_many_records", message)
    if "CALL" in values:
        yield line, "", values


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


def _with_own_call(log: Group) -> Group:
    """ADIF says that without a station's call, the operator's is meant."""
    operators = fields.calls_in(log.cover.values.get("MOpe1", ""))
    if "PCall" in log.cover.values or len(operators) != 1:
        return log
    message = (
        f"The file names only the operator, {operators[0]}. If you used another call in the contest, give it."
    )
    log.notes.warn("assumed_own_call", None, message)
    return log._replace(cover=log.cover.with_values({"PCall": operators[0]}))
