import pytest


@pytest.fixture
def scene(contest):
    """Six stations that all worked each other, checked, with a Slovene and an Austrian manager."""
    from tests.contests.desk.scenes import Scene

    return Scene(contest)
