"""Converts a block of EDI lines to records without making a Python object for each field.

A contest has 2.7 million fields but only some 20,000 distinct values. So each value is converted once, by the
same functions that the careful path uses, and kept in a hash table that numpy looks up for a whole log at a
time. A field's first eight bytes are its key. A value that needs thought is never kept: its line is handed
back for the careful path.
"""

import threading
from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from scoring.calls import is_call
from scoring.locators import is_locator
from scoring.log import BLANK, RECORD, Records
from scoring.readers import fields

VALUES = 11
"""Fields before the flags."""

_KEY, _SLOT, _SLOT_BITS = 8, 24, 18  # A slot is a key and 16 bytes of value.
_LONGEST = 32
# 0xFF is never in UTF-8, so it can fill a key from the field's end.
_FILL = np.array([(1 << 64) - (1 << 8 * length) for length in range(_KEY + 1)], np.uint64)
_SCATTER, _SHIFT = np.uint64(0x9E3779B97F4A7C15), np.uint64(64 - _SLOT_BITS)


def is_dupe_mark(text: str) -> bool:
    return text.strip() in ("D", "d")


def _given(value: int) -> int | None:
    return None if value == BLANK else value


def _call(text: str) -> str | None:
    call = fields.call(text)
    return call if is_call(call) else None


def _locator(text: str) -> str | None:
    locator = fields.plain(text, 10)
    return locator if len(locator) >= 6 and is_locator(locator) else None


# Each kind of field: its bytes in a record, and its value, or None if that needs thought.
_KINDS: dict[str, tuple[int, Callable[[str], int | str | None]]] = {
    "date": (4, lambda text: _given(fields.day(text))),
    "time": (4, lambda text: _given(fields.time(text))),
    "call": (16, _call),
    "mode": (1, fields.mode),
    "report": (4, lambda text: fields.plain(text, 4) or None),
    "serial": (4, lambda text: _given(fields.serial(text))),
    "exchange": (8, lambda text: fields.plain(text, 8)),
    "locator": (10, _locator),
    "points": (4, lambda text: None if is_dupe_mark(text) else fields.amount(text)),
    "dupe": (1, is_dupe_mark),
    "flag": (0, lambda text: None if is_dupe_mark(text) else ""),
}
_ORDER = ("date", "time", "call", "mode", *("report", "serial") * 2, "exchange", "locator", "points")

_table = np.zeros(((1 << _SLOT_BITS) + len(_KINDS), _SLOT // 8), np.uint64)
_table_bytes = _table.data.cast("B")
_lock = threading.Lock()


def convert(block: str, width: int) -> tuple[Records, list[int]] | None:
    """A record for each line, and which of them are not yet right. None unless each has `width` fields.

    The block holds no NUL. `line` is left for the caller to fill.
    """
    data = (block + "\n" + "\0" * _KEY).encode()
    symbols = np.frombuffer(data, np.uint8)
    ends = ((symbols == ord(";")) | (symbols == ord("\n"))).nonzero()[0]
    lines = data.count(b"\n")
    if len(ends) != lines * width or symbols[ends[width - 1 :: width]].tobytes() != b"\n" * lines:
        return None
    starts = np.zeros(len(ends), np.intp)
    np.add(ends[:-1], 1, out=starts[1:])
    lengths = ends - starts
    words: NDArray[np.uint64] = np.ndarray(len(data) - _KEY + 1, "<u8", data, strides=(1,))
    keys = words[starts] | _FILL.take(lengths, mode="clip")

    kinds, offsets, picks = _layout(width)
    # The offset keeps apart one text's meanings, such as 1405 as a time and as a serial.
    slots = (((keys * _SCATTER) >> _SHIFT).view(np.int64).reshape(lines, width) + offsets).ravel()
    odd = set()
    with _lock:
        found = _table.take(slots, axis=0)
        found_bytes = found.data.cast("B")
        for at in ((found[:, 0] != keys) | (lengths > _KEY)).nonzero()[0].tolist():
            text = data[starts.item(at) : ends.item(at)]
            entry = _entry(kinds[at % width], text) if len(text) <= _LONGEST else None
            if entry is None:
                odd.add(at // width)
                continue
            found_bytes[at * _SLOT : (at + 1) * _SLOT] = entry
            if len(text) <= _KEY:
                slot = slots.item(at)
                _table_bytes[slot * _SLOT : (slot + 1) * _SLOT] = entry

    records = found.view(np.uint8).reshape(lines, -1).take(picks, axis=1).ravel().view(RECORD)
    records["minute"] += records["line"]  # Which has held the date so far.
    return records, sorted(odd)


@cache
def _layout(width: int) -> tuple[tuple[str, ...], NDArray[np.int64], NDArray[np.intp]]:
    """Each field's kind and offset in the table, and which bytes of a line's slots make its record."""
    flags = ["flag"] * (width - VALUES)
    flags[min(len(flags), 4) - 1] = "dupe"  # The 15th field, or the last of fewer.
    kinds = (*_ORDER, *flags)
    picks = [at * _SLOT + _KEY + byte for at, kind in enumerate(kinds) for byte in range(_KINDS[kind][0])]
    return kinds, np.array([list(_KINDS).index(kind) for kind in kinds]), np.array(picks)


@lru_cache(maxsize=1 << 17)
def _entry(kind: str, text: bytes) -> bytes | None:
    size, read = _KINDS[kind]
    value = None if b'"' in text else read(text.decode())
    if value is None:
        return None
    packed = value.encode() if isinstance(value, str) else value.to_bytes(size, "little", signed=True)
    return text[:_KEY].ljust(_KEY, b"\xff") + packed.ljust(_SLOT - _KEY, b"\0")
