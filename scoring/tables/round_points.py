"""What a result in one round brings to a series, where that is not simply its score."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from scoring.results import UNASSIGNED, Row, Table, TableKind, round_half_up
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Series

SECTION_TABLES = (TableKind.BAND, TableKind.MULTIBAND)


def places(scores: Sequence[Fraction]) -> list[int]:
    """Scores that round to the same share a place."""
    rounded = [round_half_up(score) for score in scores]
    first: dict[int, int] = {}
    for place, score in enumerate(sorted(rounded, reverse=True), 1):
        first.setdefault(score, place)
    return [first[score] for score in rounded]


def points_for(rules: Series, scores: Sequence[Fraction], factor: int = 1) -> list[Fraction]:
    """For each of the scores in one section. One of 0 earns nothing, and is no entry."""
    entries, best = sum(round_half_up(score) > 0 for score in scores), max(scores, default=0)

    def points(score: Fraction, place: int) -> Fraction:
        if rules.leader_points:
            return score and score * rules.leader_points / best
        if not rules.by_place:
            return score
        if place > entries:
            return Fraction()
        if rules.position_points:
            return Fraction((entries + 1 - place) * rules.position_points, entries)
        beyond = place - len(rules.place_points)
        if beyond <= 0:
            return Fraction(rules.place_points[place - 1])
        return Fraction(max(0, rules.place_points[-1] - beyond * rules.place_step) if rules.place_step else 0)

    return [factor * points(score, place) for score, place in zip(scores, places(scores), strict=True)]


def factor_for(rulebook: Rulebook, band: str, entries: int) -> int:
    """`band` may be a group, and `entries` are those on it in all sections."""
    rules = rulebook.series
    return weight_of(rulebook, rules.band_weights, band) * (entries if rules.times_entries else 1)


def weight_of(rulebook: Rulebook, weights: dict[str, int], band: str) -> int:
    """A group of bands has the greatest weight that is given to any of them."""
    return max([weights.get(name, 1) for name in rulebook.band_groups.get(band) or (band,)])


def band_entries(tables: Iterable[Table]) -> Counter[str]:
    """The stations that scored on each band. Those in multi-band sections are under an empty name."""
    placed = (table for table in tables if table.kind in SECTION_TABLES and table.section != UNASSIGNED)
    stations = {(table.band, row.station) for table in placed for row in table.rows if row.score}
    return Counter(band for band, _ in stations)


def with_points(rules: Series, rows: Sequence[Row], factor: int = 1) -> tuple[Row, ...]:
    points = points_for(rules, [row.exact_score for row in rows], factor)
    return tuple(
        replace(row, session_points=own if row.score else None) for row, own in zip(rows, points, strict=True)
    )


def with_session_points(rulebook: Rulebook, tables: list[Table]) -> list[Table]:
    """Points for places are shown in the round's own tables too."""
    if not rulebook.series.by_place:
        return tables
    entries = band_entries(tables)
    return [
        table
        if table.section == UNASSIGNED
        else replace(
            table,
            rows=with_points(
                rulebook.series, table.rows, factor_for(rulebook, table.band, entries[table.band])
            ),
        )
        for table in tables
    ]
