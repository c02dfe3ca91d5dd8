"""JSON for many rows at once, put together by numpy.

Each piece of text has a fixed width and is padded with NULs. JSON has none of its own, so they can all be
dropped at the end.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.jit import Mask

Texts = NDArray[np.bytes_]
Column = list[Texts | bytes]
"""The pieces of each row's value, from left to right. `bytes` are the same in every row."""

_ESCAPED = bytes(code for code in range(256) if len(json.dumps(chr(code))) > len('"x"'))


class Encoder(dict[Any, bytes]):
    """For columns whose stored values have this meaning. Each different value is encoded once."""

    def __init__(self, meaning: Callable[[Any], object]) -> None:
        self._meaning = meaning

    def __missing__(self, stored: Any) -> bytes:
        return self.setdefault(stored, json.dumps(self._meaning(stored)).encode())

    def __call__(self, stored: NDArray[Any]) -> Column:
        stored = np.ascontiguousarray(stored)
        if len(stored) and (stored == stored[0]).all():
            return [self[stored[0].item()]]
        different, index = np.unique(stored, return_inverse=True)
        return [np.array([self[value] for value in different.tolist()], np.bytes_)[index]]


def strings(stored: Texts) -> Column:
    """From ASCII. Where nothing needs escaping, the text is used as it is."""
    stored = np.ascontiguousarray(stored)
    lengths = np.char.str_len(stored)
    if not lengths.any():
        return [b'""']
    stored = stored.astype(f"S{lengths.max()}")
    if len(stored.tobytes().translate(None, _ESCAPED)) == lengths.sum():
        return [b'"', stored, b'"']
    return Encoder(lambda text: text.decode("ascii", "replace"))(stored)


def objects(**columns: Column) -> Column:
    pieces: Column = []
    for name, column in columns.items():
        pieces += f'{", " if pieces else "{"}"{name}": '.encode(), *column
    return [*pieces, b"}"]


def or_null(column: Column, rows: Mask) -> Column:
    """`column` has a value for each of these rows. The others get null."""
    if not rows.any():
        return [b"null"]
    if rows.all():
        return column
    values = _joined(column, int(rows.sum()))
    spread = np.full(len(rows), b"null", f"S{max(values.itemsize, len('null'))}")
    spread[rows] = values
    return [spread]


def arrays(column: Column, sizes: Iterable[int]) -> Iterator[str]:
    """The rows in their order, as an array of each size."""
    sizes = list(sizes)
    rows, start = _joined([b", ", *column], sum(sizes)), 0
    for size in sizes:
        items = rows[start : start + size].tobytes()[len(", ") :].translate(None, b"\0")
        yield f"[{items.decode()}]"
        start += size


def _joined(column: Column, count: int) -> Texts:
    """Every row starts as a copy of the fixed pieces, with room between them for the others."""
    fixed = [piece if isinstance(piece, bytes) else bytes(piece.itemsize) for piece in column]
    rows = np.full(count, b"".join(fixed), f"S{sum(map(len, fixed))}")
    start = 0
    for piece, room in zip(column, fixed, strict=True):
        if not isinstance(piece, bytes):
            rows.setfield(piece, piece.dtype, start)
        start += len(room)
    return rows
