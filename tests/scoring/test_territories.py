import pytest

from scoring.territories import is_abroad

# Places from an atlas: Berlin, Heligoland, Lampedusa, Shetland, Kaliningrad, Auckland, Madrid and Warsaw.
AT_HOME = [
    ("DL1AA", "JO62"),
    ("DL1AA", "JO34WE"),
    ("IG9AA", "JM65HM"),
    ("GM4AA", "IP90JD"),
    ("R2FA", "KO04FR"),
]
ABROAD = [("DL1AA", "RF73JD"), ("S51A", "IN80DK"), ("OK1AA", "KO02MF")]


@pytest.mark.parametrize(("call", "locator"), [*AT_HOME, ("EA/S51A", "IN80DK"), ("S51A/MM", "IN80DK")])
def test_at_home_or_signing_where_it_is(call, locator):
    assert not is_abroad(call, locator)


@pytest.mark.parametrize(("call", "locator"), ABROAD)
def test_abroad(call, locator):
    assert is_abroad(call, locator)
