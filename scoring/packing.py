"""Rows as bytes, for storage: a four-byte format tag, then the rows in their little-endian layout.

A change of layout needs a new tag, and code that still reads the old one.
"""

import numpy as np
from numpy.typing import NDArray


def pack_rows(rows: NDArray[np.void], tag: bytes) -> bytes:
    return tag + rows.tobytes()


def unpack_rows(data: bytes | memoryview, layout: np.dtype[np.void], tag: bytes) -> NDArray[np.void]:
    """A read-only view of `data`."""
    found = bytes(data[: len(tag)])
    if found != tag:
        raise ValueError(f"These rows are stored as {found!r}, and this release reads {tag!r}.")
    return np.frombuffer(data, layout, offset=len(tag))
