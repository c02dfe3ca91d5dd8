"""What each record is worth, if it counts."""

from dataclasses import dataclass

import numpy as np

from scoring.checking import screening
from scoring.checking.columns import Columns
from scoring.checking.judging import Case, saw_code
from scoring.exchanges import SUBSQUARES, locator_text
from scoring.jit import Floats, Ints, Mask
from scoring.locators import centres, km_between, on_sphere, path
from scoring.log import BLANK, Mode


@dataclass(frozen=True, slots=True)
class Worth:
    distance: Floats  # Exact; -1 where there is no locator to score.
    km: Ints
    points: Ints
    one_way: Mask


def distances(columns: Columns) -> Floats:
    """From the log's own locator, as submitted, to the one received."""
    valid = columns.place_codes != BLANK
    places = [text if ok else "AA00" for text, ok in zip(columns.places, valid.tolist(), strict=True)]
    points = on_sphere(*_centres(places))
    found = km_between(points.take(columns.own_place[columns.log], 1), points.take(columns.place, 1))
    found[~valid[columns.place]] = -1
    found[screening.too_short(columns)] = -1
    return found


def with_reinstated(columns: Columns, found: Floats, case: Case, reinstated: Ints) -> Floats:
    """A reinstated QSO scores by where the partner really was, never by a miscopied locator."""
    rows = reinstated[case.locator[reinstated] != BLANK]
    rows = rows[(case.locator[rows] != columns.locator[rows]) | (found[rows] < 0)]
    own = [columns.places[place] for place in columns.own_place[columns.log[rows]].tolist()]
    found = found.copy()
    found[rows] = path(
        *_centres(own), *_centres([locator_text(code) for code in case.locator[rows].tolist()])
    )[0]
    return found


def _centres(locators: list[str]) -> tuple[Floats, Floats]:
    return centres(np.array([text + "MM" if len(text) == 4 else text for text in locators], "S10"))


def worth_of(columns: Columns, distance: Floats, case: Case | None) -> Worth:
    """Without a `case`, by each log's own word."""
    rulebook, rules = columns.rulebook, columns.rulebook.scoring
    scorable = distance >= 0
    whole = np.floor(distance) + 1 if rules.rounding == "truncate_plus_one" else np.ceil(distance)
    km = np.maximum(whole, rules.min_km).astype(np.int64) * scorable
    points = km
    if rules.same_square_points:
        own_square = columns.submitted.own_locator[columns.log] // SUBSQUARES
        points = np.where(
            scorable & (columns.locator // SUBSQUARES == own_square), rules.same_square_points, km
        )
    points = (
        points
        * np.array([rulebook.bands[item.log.band] for item in columns.participants], np.int64)[columns.log]
    )
    if rules.mode_factors:
        points *= _mode_factors(columns, case)
    one_way = _one_way(columns, case) if rules.one_way_percent else np.zeros(len(columns), np.bool_)
    points[one_way] = (points[one_way] * rules.one_way_percent + 50) // 100
    return Worth(distance, km, points, one_way)


def _mode_factors(columns: Columns, case: Case | None) -> Ints:
    """The lower rate where the QSO is cross-mode or the logs differ, and the lowest where neither says."""
    factors: dict[str, int] = {
        str(name): factor for name, factor in columns.rulebook.scoring.mode_factors.items()
    }
    unknown = np.iinfo(np.int64).max
    rates = [min(factors.get(name, 1) for name in mode.name.split("_")) if mode else unknown for mode in Mode]
    rate = np.array(rates)[columns.mode]
    if case:
        rate = np.minimum(rate, np.where(case.witness != BLANK, rate[case.witness], unknown))
    return np.where(rate == unknown, min(factors.values()), rate)


def _one_way(columns: Columns, case: Case | None) -> Mask:
    seen = screening.was_seen(columns)
    if case:
        seen = np.where(case.witness != BLANK, saw_code(columns, case)[case.witness], seen)
    one_way: Mask = (columns.extra != b"") != seen
    return one_way
