import pytest

from tests.scoring.builders import Contest


def doubts(contest, station):
    return [doubt.code for doubt in contest.run().summary(station).doubts]


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ({"section": "SO-LP", "power": 100, "antenna": "4 x 9 el"}, []),
        ({"section": "SO-LP", "power": 101}, ["power"]),
        ({"section": "SO-LP"}, ["power"]),
        ({"section": "SO-LP", "power": 50, "antenna": "9 el + big wheel"}, ["antenna"]),
        ({"section": "SO", "operators": ("S50AAA", "S50AAA/P")}, []),
        ({"section": "SO", "operators": ("S51B", "S52C")}, ["operators"]),
        ({"section": "MO", "operators": ("S51B", "S52C")}, []),
        ({"section": "Z"}, ["no_section"]),
    ],
)
def test_header_against_section(header, expected):
    contest = Contest()
    assert doubts(contest, contest.station("S50AAA", **header)) == expected


def test_across_logs():
    contest = Contest("iaru-r1-subregional")
    low = contest.station("S50AAA", "JN76AA", operators=("S51B",))
    contest.station("S50AAA", "JN76AA", band="435 MHz", operators=("S51B",))
    assert doubts(contest, low) == []
    contest.station("S50AAA", "JN76AB", band="1.3 GHz")
    contest.station("S59X", operators=("S51B",))
    assert doubts(contest, low) == ["locators", "operator_elsewhere"]


@pytest.mark.parametrize(("locator", "code"), [("JO60AA", "many_uniques"), ("", "many_deleted")])
def test_many(locator, code):
    contest = Contest()
    station = contest.station("S50AAA")
    for digit in range(4):
        station.logs(digit, f"DL{digit}XX", locator)
    assert doubts(contest, station) == []
    station.logs(9, "DL9XX", locator)
    assert doubts(contest, station) == [code]


def test_one_operator_on_each_band_is_several_operators():
    contest = Contest("iaru-r1-subregional")
    low = contest.station("S59X", operators=("S51B",))
    contest.station("S59X", band="435 MHz", operators=("S52C",))
    assert doubts(contest, low) == ["operators"]


@pytest.mark.parametrize("operators", [(), ("S50AAA",), ("S50AAA/P",)])
def test_a_multi_operator_log_that_lists_nobody(operators):
    contest = Contest()
    assert doubts(contest, contest.station("S50AAA", section="MO", operators=operators)) == ["no_operators"]


@pytest.mark.parametrize(
    ("antenna", "array"),
    [
        *((text, True) for text in ("4 x 9 el", "2x17el F9FT", "4*10 DK7ZB", "9 el x 2", "Stacked 7 el")),
        *(
            (text, False)
            for text in ("1 x 9 el", "9 el Yagi", "Diamond X300", "X-50", "2M5WL", "Flexa FX224")
        ),
    ],
)
def test_an_array_is_several_antennas_only_in_the_2017_rules(antenna, array):
    for name, expected in (("iaru-r1-145-2017", ["antenna"] * array), ("iaru-r1-145", [])):
        contest = Contest(name)
        station = contest.station("S50AAA", section="SO-LP", power=50, antenna=antenna)
        assert doubts(contest, station) == expected


def test_the_whole_score_is_at_stake():
    contest = Contest()
    station = contest.station("S50AAA", "JN70AA", section="SO-LP", power=101)
    station.logs(0, "I1AA", "JN71AA")
    (doubt,) = contest.run().summary(station).doubts
    assert (doubt.key, doubt.at_stake) == ("power:SO-LP", 112)
