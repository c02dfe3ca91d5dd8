import json

import pytest

from tests.robot.cli.running import robot, save
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, log_strangers

WEEK = 7 * 24 * 60


@pytest.fixture
def rulebook(tmp_path):
    (tmp_path / "cup.toml").write_text(
        'extends = "iaru-r1-145"\nseries = { rounds = 3, best = 2, min_rounds = 2 }\n'
        'awards = [{ title = "Cup", tables = ["year"] }]'
    )
    return tmp_path / "cup.toml"


@pytest.fixture
def rounds(tmp_path):
    """Three Saturdays, the latest first. S50AAA scores 223, 112 and 334; S50BBB 557 in the first alone."""
    folders = []
    for number, entrants in enumerate(({"S50AAA": 2, "S50BBB": 5}, {"S50AAA": 1}, {"S50AAA": 3})):
        contest = Contest()
        for call, degrees in entrants.items():
            log_strangers(contest.station(call, HOME), degrees, start=number * WEEK)
        folders.insert(0, save(contest, tmp_path / str(number)))
    return folders


def test_csv_has_the_rounds_in_order_of_date(rulebook, rounds):
    assert robot("series", rulebook, *rounds, "--format", "csv").stdout.splitlines() == [
        "table,band,section,rank,call,score,2024-09-07,2024-09-14,2024-09-21,dropped",
        "145 MHz SO,145 MHz,SO,1,S50AAA,557,223,112,334,2024-09-14",
        "145 MHz SO,145 MHz,SO,,S50BBB,557,557,,,",
    ]


def test_text_brackets_a_dropped_round(rulebook, rounds):
    lines = [" ".join(line.split()) for line in robot("series", rulebook, *rounds).stdout.splitlines()]
    assert {"1 S50AAA 557 223 (112) 334", "– S50BBB 557 557", "145 MHz SO Cup 1 S50AAA"} <= set(lines)


def test_json(rulebook, rounds):
    year = json.loads(robot("series", rulebook, *rounds, "--format", "json").stdout)
    assert year["rounds"][0] == {
        "path": str(rounds[2]),
        "start": "2024-09-07T14:00:00Z",
        "end": "2024-09-08T14:00:00Z",
    }
    cells = [{"score": 557, "dropped": False}, None, None]
    assert year["tables"][0]["rows"][1] == {"rank": None, "call": "S50BBB", "score": 557, "rounds": cells}
    assert [(won["title"], won["call"]) for won in year["awards"]] == [("Cup", "S50AAA")]


def test_a_log_in_no_section_is_reported(rulebook, tmp_path):
    contest = Contest()
    log_strangers(contest.station("S50AAA", HOME, section="?"), 1)
    assert "0.edi is in no section" in robot("series", rulebook, save(contest, tmp_path / "may")).stderr


def test_refusals(rulebook, rounds, tmp_path):
    for arguments, message in (
        ((rulebook, rounds[0], rounds[0]), "are the same round"),
        ((rulebook, *rounds, rounds[0]), "has 3 rounds, and 4 were given"),
        ((rulebook, tmp_path), "from several rounds"),
        ((rulebook, rounds[0], tmp_path / "gone"), "gone: There is no usable log"),
    ):
        result = robot("series", *arguments)
        assert (result.exit_code, result.stdout) == (1, "")
        assert message in result.stderr


def test_a_cups_rounds_may_have_rulebooks_of_their_own(rounds, tmp_path):
    contest = Contest()
    log_strangers(contest.station("S50AAA", HOME, band="435 MHz"), 1)
    log_strangers(contest.station("S50CCC", HOME, band="50 MHz"), 1)
    same_weekend = save(contest, tmp_path / "uhf")
    given = (f"iaru-r1-145={rounds[2]}", f"iaru-r1-subregional={same_weekend}")
    result = robot("series", "example-darc-cup", *given, "--format", "csv")
    # Second of two on 145 MHz gets 1 × 2 × 1 / 2, and the only one on 435 MHz gets 2 × 1 × 1 / 1.
    assert result.stdout.splitlines()[1:] == ["SO,,SO,1,S50AAA,3,1,2,", "SO,,SO,2,S50BBB,2,2,,"]
    assert "takes anybody from 50 MHz SO" in result.stderr
