import csv

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.locators import centre, distance, is_locator, locator_at, path
from tests.shared_data import shared

locators = st.from_regex(r"[A-R]{2}[0-9]{2}([A-X]{2}([0-9]{2}([A-X]{2})?)?)?", fullmatch=True)


def test_distances_match_those_that_the_official_robot_published():
    rows = list(csv.DictReader(shared("data/iaru-odx.csv").read_text().splitlines()))
    assert len(rows) == 3000
    assert sum(int(distance(row["from"], row["to"])) + 1 == int(row["km"]) for row in rows) >= 2950


@pytest.mark.parametrize(
    ("one", "other", "km"),
    [
        ("JO60AA", "JO61AG", 139),  # 1.25 degrees along a meridian.
        ("JO65FR", "JO60FR", 556),  # 5 degrees.
        ("JO65FR", "JO65FR", 0),
        ("JJ00AA", "AI09AX", 180 * 111.2),  # Antipodes.
    ],
)
def test_exact_distances_are_exact_both_ways(one, other, km):
    assert distance(one, other) == distance(other, one) == km


def test_centres():
    assert centre("JO65") == pytest.approx((55.5, 13))
    assert centre("JO65FR") == pytest.approx((55 + 17.5 / 24, 12 + 5.5 / 12))
    assert centre("AA00AA00") == pytest.approx((-90 + 1 / 480, -180 + 1 / 240))


@pytest.mark.parametrize(("to", "bearing"), [((1, 0), 0), ((0, 1), 90), ((-1, 0), 180), ((0, -1), 270)])
def test_bearings(to, bearing):
    assert path(0, 0, *to) == pytest.approx((111.2, bearing))


@pytest.mark.parametrize(
    "text", ["", "JO", "JO6", "JO65F", "N16TS", "JS65FR", "JO65FY", "jo65fr", "JO65FR\n"]
)
def test_malformed_locators_are_refused(text):
    assert not is_locator(text)
    with pytest.raises(ValueError, match="not a locator"):
        centre(text)


def test_the_edges_of_the_map():
    assert (locator_at(90, 179.999), locator_at(-90, 180)) == ("RR99XX", "AA00AA")


@settings(derandomize=True, deadline=None, database=None)
@given(locators)
def test_a_locator_holds_its_own_centre(locator):
    assert locator_at(*centre(locator), len(locator)) == locator
