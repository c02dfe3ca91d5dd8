"""Closed outlines, all in one array: a map has hundreds, and numpy is slow on each by itself."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.jit import Ints, Mask


class Rings:
    def __init__(self, points: NDArray[Any], sizes: Ints) -> None:
        """`points` has a row of x and one of y, ring after ring. No ring is empty."""
        self.points, self.sizes = np.ascontiguousarray(points), sizes
        self.ends = np.cumsum(sizes)
        self.starts = self.ends - sizes

    def __iter__(self) -> Iterator[NDArray[Any]]:
        """Each ring, with a row of x and y for each point."""
        return (self.points[:, start:end].T for start, end in zip(self.starts, self.ends, strict=True))

    def preceding(self) -> NDArray[Any]:
        """For each point, the one before it in its ring."""
        points = np.empty_like(self.points)
        points[:, 1:] = self.points[:, :-1]
        points[:, self.starts] = self.points[:, self.ends - 1]
        return points

    def following(self) -> NDArray[Any]:
        points = np.empty_like(self.points)
        points[:, :-1] = self.points[:, 1:]
        points[:, self.ends - 1] = self.points[:, self.starts]
        return points

    def sums(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each ring, of a value for each point."""
        return np.add.reduceat(values, self.starts)

    def only(self, kept: Mask) -> "Rings":
        """With these points. A ring that has none of them goes."""
        sizes = self.sums(kept)
        return Rings(self.points.compress(kept, axis=1), sizes[sizes > 0])
