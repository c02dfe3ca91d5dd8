"""Groups of bands, lists, weights and teams."""

import pytest

from scoring.awards import contest_awards
from scoring.rulebook import rulebook_from_settings, settings_of
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import entrant, notes


def in_group(run):
    tables = (table for table in run.results.tables if table.band in ("Millimetre group", "Microwave Band"))
    return [(table.section, row.score) for table in tables for row in table.rows]


@pytest.mark.parametrize(
    ("name", "named", "section"),
    [
        ("iaru-r1-uhf", ("SO", "MO"), "MO"),
        ("iaru-r1-uhf", ("MO", "SO"), "MO"),
        ("iaru-r1-uhf", ("", "SO"), "SO"),
        ("rsgb-general", ("6H", "OPEN"), "OPEN"),
        ("rsgb-general", ("SF", "SO"), "SO"),
    ],
)
def test_a_millimetre_entry_is_one_row_in_the_widest_section_named(name, named, section):
    contest = Contest(name)
    for band, text in zip(("24 GHz", "47 GHz"), named, strict=True):
        entrant(contest, "G4AAA", 1, band=band, section=text)
    run = contest.run()
    assert (in_group(run), notes(run)[0]) == ([(section, 112 + 2 * 112)], "one_section")


def test_rules_stored_before_that_keep_their_two_rows():
    contest = Contest("iaru-r1-uhf")
    settings = settings_of(contest.rulebook)
    del settings["entrants"]["one_section_per_group"]
    contest.rulebook = rulebook_from_settings(settings)
    entrant(contest, "G4AAA", 1, band="24 GHz")
    entrant(contest, "G4AAA", 1, band="47 GHz", section="MO")
    assert in_group(contest.run()) == [("SO", 112), ("MO", 224)]


def test_a_list_asks_its_question_has_its_own_award_and_adds_nothing_to_a_club():
    contest = Contest(
        changes='lists.YOUNG = { youth = true, sections = ["SO"] }\nclubs.table = true\n'
        'awards = [{ title = "Youth", tables = ["list"] }]'
    )
    entrant(contest, "S51AAA", 3, club="Hill")
    contest.declare(entrant(contest, "S51BBB", 2, club="Hill"), youth=True)
    contest.declare(entrant(contest, "S51CCC", 1, section="MO"), youth=True)
    run = contest.run()
    assert "youth" in contest.rulebook.questions
    assert [table.name for table in run.results.tables] == [
        "145 MHz SO",
        "145 MHz SO YOUNG",
        "145 MHz MO",
        "Clubs",
    ]
    assert run.table("Clubs") == [(1, "Hill", 334 + 223)]
    assert [(won.table, won.call) for won in contest_awards(contest.rulebook, run.results.tables, {})] == [
        ("145 MHz SO YOUNG", "S51BBB")
    ]


@pytest.mark.parametrize(("method", "score"), [("sum", 112 + 3 * 223), ("normalised", 1000 + 3 * 1000)])
def test_an_overall_table_weighted_by_band(method, score):
    contest = Contest(
        "iaru-r1-subregional", f'overall = {{ method = "{method}", band_weights = {{ 70cm = 3 }} }}'
    )
    entrant(contest, "S51AAA", 1)
    entrant(contest, "S51AAA", 2, band="435 MHz")
    assert contest.run().table("Overall SO") == [(1, "S51AAA", score)]


def test_teams_of_two_add_up_their_stations_bands():
    contest = Contest("iaru-r1-subregional", "clubs = { table = true, team_size = 2 }")
    entrant(contest, "S51AAA", 1, club="Hill")
    entrant(contest, "S51AAA/P", 2, club="HILL", band="435 MHz")
    entrant(contest, "S51BBB", 3, club="Hill")
    entrant(contest, "S51CCC", 2, club="Hill")
    run = contest.run()
    assert run.table("Teams") == [(1, "Hill A", 335 + 334), (2, "Hill B", 223)]
    assert [row.entries for row in run.results.tables[-1].rows] == [(3, 1, 2), (4,)]
    assert run.table("Clubs") == [(1, "Hill", 335 + 334 + 223)]
