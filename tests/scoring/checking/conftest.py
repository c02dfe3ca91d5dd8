import pytest

from tests.scoring.builders import Contest


@pytest.fixture
def contest():
    return Contest()


@pytest.fixture
def two(contest):
    return contest.station("S50AAA", "JN76AA"), contest.station("OK1BBB", "JO60AA")


@pytest.fixture
def crowd(contest):
    """One station, eight partners that it works ten minutes apart from minute 200, and their records."""
    centre = contest.station("S50AAA", "JN76AA")
    partners = [
        contest.station(f"OK{digit}{letter * 3}", f"JO6{digit}AA") for digit, letter in enumerate("BCDEFGHJ")
    ]
    for number, partner in enumerate(partners):
        partner.serial = 100 + 10 * number
    return (
        centre,
        partners,
        [centre.works(partner, 200 + 10 * number) for number, partner in enumerate(partners)],
    )
