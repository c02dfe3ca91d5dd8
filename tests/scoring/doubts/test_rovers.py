import pytest

from scoring.log import Mode
from tests.scoring.builders import Contest
from tests.scoring.doubts.crowd import doubts

SEEN = {"mode": Mode.ATV, "sent_report": "P5", "received_report": "P5"}


def station(contest, call, locator, code):
    return contest.station(call, locator, band="435 MHz", section="", exchange=code)


def two_places(second_code="9753", minutes=120):
    """The rover's places are a degree, or 111 km, apart."""
    contest = Contest("iaru-r1-atv")
    fixed = station(contest, "I0AAA", "JN70AA", "1357 4826")
    places = [station(contest, "I0BBB/P", *place) for place in (("JN71AA", "2468"), ("JN72AA", second_code))]
    for place, minute, code in zip(places, (0, minutes), ("1357", "4826"), strict=True):
        fixed.works(place, minute, **SEEN)[1]["exchange"] = code
    return contest, fixed, places


@pytest.mark.parametrize(
    ("trick", "expected"),
    [({}, []), ({"minutes": 30}, ["rover_speed"]), ({"second_code": "2468"}, ["rover_code"])],
)
def test_a_rover_needs_time_to_move_and_a_new_code(trick, expected):
    contest, fixed, places = two_places(**trick)
    assert [list(doubts(contest, one)) for one in (fixed, *places)] == [[], [], expected]


def test_a_place_that_only_the_partner_gives():
    contest, fixed, _ = two_places()
    fixed.logs(400, "I0BBB/P", "JN73AA", exchange="8162", **SEEN)
    assert doubts(contest, fixed)["rover_place"].at_stake == 2 * 334


def test_a_place_that_only_the_rover_gives():
    contest, _, _ = two_places()
    third = station(contest, "I0BBB/P", "JN73AA", "8162")
    third.logs(400, "I0CCC", "JN70AA", exchange="3917", **SEEN)
    assert doubts(contest, third)["rover_unheard"].at_stake == 2 * 334


@pytest.mark.parametrize(
    ("code", "forbidden"), [("2222", 1), ("4567", 1), ("5432", 1), ("2223", 0), ("4568", 0)]
)
def test_a_forbidden_code_is_the_senders_doubt_and_costs_the_partner_nothing(code, forbidden):
    contest = Contest("iaru-r1-atv")
    sender, partner = station(contest, "I0AAA", "JN70AA", code), station(contest, "I0BBB", "JN71AA", "1357")
    sender.works(partner, 0, **SEEN)
    assert (list(doubts(contest, sender)), doubts(contest, partner)) == (["forbidden_code"] * forbidden, {})
    assert contest.run().verdicts(partner) == ["confirmed"]
