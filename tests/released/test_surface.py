"""A program written against a release keeps working. Each `.txt` here was recorded at one: never edit it."""

from pathlib import Path

import pytest

from tests.released.surface import REQUIRES, surface


@pytest.fixture(scope="module")
def today():
    return surface()


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.txt")), ids=lambda path: path.stem)
def released(request):
    return set(request.param.read_text().splitlines())


def test_nothing_that_was_released_is_gone(released, today):
    assert sorted(fact for fact in released - today if REQUIRES not in fact) == []


def test_nothing_that_was_released_asks_for_more(released, today):
    known = released | {"setting"} | {f"{fact} takes" for fact in released}
    demands = [fact for fact in today - released if REQUIRES in fact]
    assert sorted(fact for fact in demands if fact.partition(REQUIRES)[0] in known) == []
