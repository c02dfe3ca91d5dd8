"""Rows as bytes, for storage: a four-byte format tag, then the rows in their little-endian layout.

A change of layout needs a new tag, and the old layout joins `_EARLIER`. A field that is added must mean by
zero what the rows meant without it.
"""

import numpy as np
from numpy.typing import NDArray

_REC1 = [
    *(("line", "<i4"), ("minute", "<i4"), ("call", "S16"), ("mode", "i1")),
    *(("sent_report", "S4"), ("sent_serial", "<i4"), ("received_report", "S4"), ("received_serial", "<i4")),
    *(("exchange", "S8"), ("locator", "S10"), ("claimed_points", "<i4"), ("marked_dupe", "?")),
]
_OUT1 = [
    *(("verdict", "u1"), ("reason", "u1"), ("differs", "u1"), ("signs", "u1"), ("km", "<i4")),
    *(("worth", "<i4"), ("one_way", "?"), ("expected_locator", "S10"), ("expected_exchange", "S8")),
    *(("votes", "<u2"), ("voters", "<u2"), ("earlier_line", "<i4"), ("partner_entry", "<i4")),
    *(("partner_call", "S16"), ("partner_faults", "u1"), ("partner_verdict", "u1")),
    *(("partner_differs", "u1"), ("partner", _REC1)),
]
# Never edit these: users have data in them.
_EARLIER = {b"REC1": np.dtype(_REC1), b"OUT1": np.dtype(_OUT1)}


def pack_rows(rows: NDArray[np.void], tag: bytes) -> bytes:
    return tag + rows.tobytes()


def unpack_rows(data: bytes | memoryview, layout: np.dtype[np.void], tag: bytes) -> NDArray[np.void]:
    """Read-only rows in `layout`, which is that of `tag`, from that version or an earlier one."""
    found = bytes(data[: len(tag)])
    if found == tag:
        return np.frombuffer(data, layout, offset=len(tag))
    if found not in _EARLIER or found[:3] != tag[:3]:
        raise ValueError(f"These rows are stored as {found!r}, and this release reads {tag!r}.")
    rows = widened(np.frombuffer(data, _EARLIER[found], offset=len(tag)), layout)
    rows.flags.writeable = False
    return rows


def widened(rows: NDArray[np.void], layout: np.dtype[np.void]) -> NDArray[np.void]:
    """A copy in a layout with more fields, which are zero."""
    wider = np.zeros(len(rows), layout)
    for name in rows.dtype.names or ():
        wider[name] = widened(rows[name], layout[name]) if layout[name].names else rows[name]
    return wider
