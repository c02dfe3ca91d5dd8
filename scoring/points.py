"""What each record is worth, if it counts."""

from dataclasses import dataclass

import numpy as np

from scoring.checking import screening
from scoring.checking.columns import Columns
from scoring.checking.judging import Case, saw_code
from scoring.countries import country_of
from scoring.exchanges import SUBSQUARES, locator_text
from scoring.jit import Floats, Ints, Mask
from scoring.locators import centres, km_between, on_sphere, path
from scoring.log import BLANK, Mode
from scoring.sections import is_home

_SQUARES_ROUND_THE_WORLD = 180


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
    found = km_between(points.take(columns.sent_place, 1), points.take(columns.place, 1))
    found[~valid[columns.place] | ~valid[columns.sent_place]] = -1
    found[screening.too_short(columns)] = -1
    return found


def with_reinstated(columns: Columns, found: Floats, case: Case, reinstated: Ints) -> Floats:
    """A reinstated QSO scores by where the partner really was, never by a miscopied locator."""
    rows = reinstated[case.locator[reinstated] != BLANK]
    rows = rows[columns.place_codes[columns.sent_place[rows]] != BLANK]
    rows = rows[(case.locator[rows] != columns.locator[rows]) | (found[rows] < 0)]
    own = [columns.places[place] for place in columns.sent_place[rows].tolist()]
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
    located = distance >= 0
    whole = np.floor(distance) + 1 if rules.rounding == "truncate_plus_one" else np.ceil(distance)
    km = np.maximum(whole, rules.min_km).astype(np.int64) * located
    points = _base_points(columns, km, _scored_locators(columns, distance, case))
    if rulebook.exchange.locator:
        points = points * located
    bands = np.array([rulebook.bands[item.log.band] for item in columns.participants], np.int64)
    points = points * bands[columns.log]
    if rules.partner_factors:
        points *= _partner_factors(columns)
    if rules.mode_factors:
        points *= _mode_factors(columns, case)
    one_way = _one_way(columns, case) if rules.one_way_percent else np.zeros(len(columns), np.bool_)
    points[one_way] = (points[one_way] * rules.one_way_percent + 50) // 100
    return Worth(distance, km, points, one_way)


def _scored_locators(columns: Columns, distance: Floats, case: Case | None) -> Ints:
    """As logged. But rings follow the distance, which for a reinstated QSO is to the real locator."""
    if case is None or columns.rulebook.scoring.points_by != "ring":
        return columns.locator
    return np.where(distance != distances(columns), case.locator, columns.locator)


def _base_points(columns: Columns, km: Ints, locator: Ints) -> Ints:
    """Before any factor."""
    rules = columns.rulebook.scoring
    points = np.ones_like(km) if rules.points_by == "qso" else km
    if rules.points_by == "km" and rules.max_km:
        points = np.minimum(points, rules.max_km)
    if rules.points_by == "km" and rules.km_steps:
        starts, steps = np.array(rules.km_steps, np.int64).T
        points = steps[np.searchsorted(starts, points, "right") - 1]
    if not (rules.points_by == "ring" or rules.same_square_points or rules.same_locator_points):
        return points
    own = columns.place_codes[columns.sent_place]
    if rules.points_by == "ring":
        points = (rules.same_square_points or 1) + _rings_apart(own, locator)
    elif rules.same_square_points:
        points = np.where(locator // SUBSQUARES == own // SUBSQUARES, rules.same_square_points, points)
    if rules.same_locator_points:
        points = np.where((locator == own) & (own % SUBSQUARES > 0), rules.same_locator_points, points)
    return points


def _rings_apart(one: Ints, other: Ints) -> Ints:
    """0 within a large square, 1 for the eight around it, and so on outwards."""

    def column_and_row(locator: Ints) -> Ints:
        field, square = np.divmod(locator // SUBSQUARES, 100)
        return np.array((field // 18 * 10 + square // 10, field % 18 * 10 + square % 10))

    across, up = np.abs(column_and_row(one) - column_and_row(other))
    rings: Ints = np.maximum(np.minimum(across, _SQUARES_ROUND_THE_WORLD - across), up)
    return rings


def _partner_factors(columns: Columns) -> Ints:
    rulebook, factors = columns.rulebook, columns.rulebook.scoring.partner_factors
    at_home = np.array([is_home(rulebook, call) for call in columns.calls], np.bool_)
    foreign = factors.get("foreign", 1)
    abroad = np.where(at_home[columns.submitted.own_call], foreign, factors.get("both_foreign", foreign))
    by_home = np.where(at_home[columns.call], factors.get("home", 1), abroad[columns.log])
    country = np.array([found.dxcc if (found := country_of(call)) else BLANK for call in columns.calls])
    theirs, own = country[columns.call], country[columns.submitted.own_call][columns.log]
    within, across = factors.get("own_country", 1), factors.get("other_country", 1)
    # A call that we cannot place earns the lower of the two.
    unplaced = (theirs == BLANK) | (own == BLANK)
    both: Ints = by_home * np.select([unplaced, theirs == own], [min(within, across), within], across)
    return both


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
    rulebook = columns.rulebook
    lowest = min(factors.values())
    if rulebook.checking.weigh_evidence:  # An allowed mode that has no factor gets 1, and so does a blank.
        modes = {mode for band in rulebook.bands for mode in rulebook.operating.modes_on(band)}
        lowest = min(factors.get(mode, 1) for mode in modes)
    return np.where(rate == unknown, lowest, rate)


def _one_way(columns: Columns, case: Case | None) -> Mask:
    seen = screening.was_seen(columns)
    if case:
        seen = np.where(case.witness != BLANK, saw_code(columns, case)[case.witness], seen)
    one_way: Mask = (columns.extra != b"") != seen
    return one_way
