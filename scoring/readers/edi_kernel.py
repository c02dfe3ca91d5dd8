"""Converts a whole contest's EDI record lines at once, without making a Python object for each field.

It takes only lines written just as the specification says, and hands the others back for `read_line`.
"""

import numpy as np
from numpy.typing import NDArray

from scoring.jit import Ints, kernel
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
_LAYOUT = np.array([(*rule, RECORD.fields[name][1], RECORD[name].itemsize) for *rule, name in _FIELDS])  # type: ignore[index]
_LOCATOR_AT = RECORD.fields["locator"][1]  # type: ignore[index]
_END, _SEPARATOR, _SLASH, _ZERO, _NINE, _A, _D, _Z = b"\n;/09ADZ"


def convert(text: bytes) -> tuple[Records, Ints]:
    """A record for each line, and which of them are not yet right. Each line, the last too, ends in `\\n`.

    `line` is left for the caller to fill.
    """
    rows = np.zeros((text.count(b"\n"), RECORD.itemsize), np.uint8)
    plain = _convert(np.frombuffer(text, np.uint8), _LAYOUT, rows)
    records = rows.ravel().view(RECORD)
    dates, date = np.unique(records["line"], return_inverse=True)
    day = np.array([fields.day(f"{number:06}") for number in dates.tolist()], np.int64)[date]
    hour, minute = np.divmod(records["minute"], 100)
    records["minute"] = day + hour * 60 + minute
    for serials in (records["sent_serial"], records["received_serial"]):
        serials[serials == 0] = BLANK
    square = rows[:, _LOCATOR_AT : _LOCATOR_AT + 4].view("<u4")[:, 0]
    nowhere = np.isin(square, np.array(fields.NO_LOCATORS, "S4").view("<u4"))
    return records, np.flatnonzero(~plain | nowhere | (day == BLANK) | (hour > 23) | (minute > 59))


@kernel
def _convert(text: NDArray[np.uint8], layout: Ints, rows: NDArray[np.uint8]) -> NDArray[np.bool_]:
    plain = np.ones(len(rows), np.bool_)
    row = field = start = digits = letters = slashes = number = 0
    for at in range(len(text)):
        symbol = int(text[at])
        if symbol != _SEPARATOR and symbol != _END:
            digits += _ZERO <= symbol <= _NINE
            letters += _A <= symbol <= _Z
            slashes += symbol == _SLASH
            number = (number * 10 + symbol - _ZERO) & 0xFFFFFFFF
            continue
        kind, shortest, longest, offset, size = layout[min(field, len(layout) - 1)]
        length = at - start
        known = digits if kind == _NUMBER else digits + letters + (slashes if kind == _CALL else 0)
        # A call without a digit may be ERROR, and one with seven may be a phone number.
        if known != length or not shortest <= length <= longest or (kind == _CALL and not 0 < digits < 7):
            plain[row] = False
        elif kind == _NUMBER:
            for byte in range(size):
                rows[row, offset + byte] = (number if length else BLANK) >> 8 * byte & 0xFF
        elif kind == _FLAG:
            rows[row, offset] |= length == 1 and text[start] == _D
        else:
            for byte in range(length):
                rows[row, offset + byte] = text[start + byte]
        field, start, digits, letters, slashes, number = field + 1, at + 1, 0, 0, 0, 0
        if symbol == _END:
            plain[row] &= field >= _REQUIRED
            row, field = row + 1, 0
    return plain
