"""What a description is made of."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from scoring.messages import Voice, _
from scoring.rulebook.schema import Rulebook


@dataclass(frozen=True, slots=True)
class Grid:
    """A small table. All of it is plain text."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Topic:
    """Show the title, then the tables, then the sentences."""

    title: str
    tables: tuple[Grid, ...]
    sentences: tuple[str, ...]

    @classmethod
    def of(cls, title: str, parts: Iterable[str | Grid]) -> Self:
        parts = list(parts)
        return cls(
            title,
            tuple(part for part in parts if isinstance(part, Grid) and part.rows),
            tuple(part for part in parts if isinstance(part, str) and part),
        )


def grid(say: Voice, columns: dict[str, list[str]]) -> Grid:
    """From columns by their headings. An empty column is left out."""
    filled = {heading: [say(cell) for cell in cells] for heading, cells in columns.items() if any(cells)}
    return Grid(tuple(map(say, filled)), tuple(zip(*filled.values(), strict=True)))


def in_contest(rulebook: Rulebook, bands: Iterable[str]) -> list[str]:
    """An inherited setting may name bands that this contest lacks."""
    return [band for band in rulebook.bands if band in bands]


def weighted(rulebook: Rulebook, weights: dict[str, int], say: Voice) -> str:
    """Such as `435 MHz × 2; 10 GHz, 24 GHz × 4`."""
    bands_of: dict[int, list[str]] = {}
    for band in in_contest(rulebook, weights):
        bands_of.setdefault(weights[band], []).append(band)
    return "; ".join(f"{briefly(rulebook, bands, say)} × {weight}" for weight, bands in bands_of.items())


def briefly(rulebook: Rulebook, bands: list[str], say: Voice) -> str:
    """For a narrow cell. More than three that follow each other in the contest are given by their ends."""
    first = list(rulebook.bands).index(bands[0])
    if len(bands) > 3 and bands == list(rulebook.bands)[first : first + len(bands)]:
        return say(_("{first} to {last}"), first=bands[0], last=bands[-1])
    return ", ".join(bands)
