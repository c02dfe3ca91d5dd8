"""Converts a whole contest's EDI record lines at once, without making a Python object for each field.

It takes only lines written just as the specification says, and hands the others back for `read_line`.
"""

import numpy as np
from numpy.typing import NDArray

from scoring.jit import Ints, Mask
from scoring.log import BLANK, RECORD, Records
from scoring.readers import fields

_NUMBER, _TEXT, _CALL, _FLAG = range(4)
# By field: its kind, its least and greatest length, and where in a record it goes.
# The date waits in `line`, and the time in `minute`, until they are checked and added up.
_FIELDS = (
    (_NUMBER, 6, 6, "line"),
    (_NUMBER, 4, 4, "minute"),
    (_CALL, 3, 16, "call"),
    (_NUMBER, 1, 1, "mode"),
    (_TEXT, 1, 4, "sent_report"),
    (_NUMBER, 1, 4, "sent_serial"),
    (_TEXT, 1, 4, "received_report"),
    (_NUMBER, 1, 4, "received_serial"),
    (_TEXT, 0, 4, "exchange"),
    (_TEXT, 6, 6, "locator"),
    (_NUMBER, 0, 9, "claimed_points"),
    *[(_FLAG, 0, 1, "marked_dupe")] * 6,
)
_REQUIRED = 11
_END, _SEPARATOR, _SLASH, _ZERO, _NINE, _A, _D, _Z = b"\n;/09ADZ"


def convert(text: bytes) -> tuple[Records, Ints]:
    """A record for each line, and which of them are not yet right. Each line, the last too, ends in `\\n`.

    `line` is left for the caller to fill.
    """
    records, plain = _as_written(np.frombuffer(text, np.uint8))
    dates, date = np.unique(records["line"], return_inverse=True)
    day = np.array([fields.day(f"{number:06}") for number in dates.tolist()], np.int64)[date]
    hour, minute = np.divmod(records["minute"], 100)
    records["minute"] = day + hour * 60 + minute
    for serials in (records["sent_serial"], records["received_serial"]):
        serials[serials == 0] = BLANK
    nowhere = np.isin(
        records["locator"].astype("S4").view("u4"), np.array(fields.NO_LOCATORS, "S4").view("u4")
    )
    return records, np.flatnonzero(~plain | nowhere | (day == BLANK) | (hour > 23) | (minute > 59))


def _as_written(text: NDArray[np.uint8]) -> tuple[Records, Mask]:
    """Goes a field at a time, through all the lines at once."""
    stops = np.flatnonzero((text == _SEPARATOR) | (text == _END))
    last = np.flatnonzero(text[stops] == _END)
    count = np.diff(last, prepend=-1)
    records, plain = np.zeros(len(last), RECORD), (count >= _REQUIRED) & (count <= len(_FIELDS))
    first, stop = last - count + 1, np.append(-1, stops[last])[:-1]
    for field, (kind, shortest, longest, name) in enumerate(_FIELDS[: count.max(initial=0)]):
        start, stop = stop + 1, stops[np.minimum(first + field, last)]
        length = np.maximum(stop - start, 0)
        plain &= (shortest <= length) & (length <= longest)
        # A row for each place in the field, with 0 beyond the field's end.
        width = min(length.max(), longest)
        within = np.arange(width, dtype=np.uint8)[:, None] < length.astype(np.uint8)
        symbols = np.empty(within.shape, np.uint8)
        for place in range(width):
            text[place:].take(start, out=symbols[place], mode="clip")
        symbols *= within
        known = digits = (symbols >= _ZERO) & (symbols <= _NINE)
        if kind != _NUMBER:
            known = digits | (symbols >= _A) & (symbols <= _Z)
        if kind == _CALL:
            known |= symbols == _SLASH
            # A call without a digit may be ERROR, and one with seven may be a phone number.
            plain &= digits.any(axis=0) & (digits.sum(axis=0, dtype=np.uint8) < 7)
        plain &= (known == within).all(axis=0)
        if kind == _NUMBER:
            records[name] = np.where(length, _number(symbols, digits), BLANK)
        elif kind == _FLAG:
            records[name][(symbols == _D).any(axis=0)] = True
        elif width:
            records[name] = symbols.T.copy().view(f"S{width}")[:, 0]
    return records, plain


def _number(symbols: NDArray[np.uint8], digits: Mask) -> NDArray[np.int32]:
    number = np.zeros(symbols.shape[1], np.int32)
    for value, factor in zip((symbols - _ZERO) * digits, digits * np.uint8(9) + 1, strict=True):
        number *= factor
        number += value
    return number
