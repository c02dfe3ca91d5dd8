"""Years and cups whose rounds bring points. An entrant's n QSOs score 112 each."""

from scoring.awards import year_awards
from scoring.series import left_out, year_tables
from tests.scoring.builders import Contest, rulebook
from tests.scoring.rulebooks.meridian import entrant, other_call


def held(name, *logs, rules=""):
    """Each log is a call, its number of QSOs, and the rest of its header."""
    contest = Contest(name, rules)
    for call, qsos, *header in logs:
        entrant(contest, call, *[1] * qsos, **(header[0] if header else {}))
    return contest.run().results.tables, {entry.id: entry for entry in contest.entries()}


def year(rules, *rounds):
    tables = year_tables(rules, [tables for tables, _ in rounds], [entries for _, entries in rounds])
    return {table.name: [(row.rank, row.call, row.score) for row in table.rows] for table in tables}


def test_rsgb_5b_each_session_is_normalised_so_that_one_good_evening_does_not_win():
    sessions = [
        held("rsgb-general", ("G4AAA", a, {"club": "Hill"}), ("G4BBB", b, {"club": "Vale"}))
        for a, b in ((20, 10), (1, 2), (1, 2))
    ]
    # G4AAA has more kilometres, but 1000 + 500 + 500 against 500 + 1000 + 1000.
    assert year(rulebook("rsgb-general"), *sessions) == {
        "145 MHz SO": [(1, "G4BBB", 2500), (2, "G4AAA", 2000)],
        "Clubs": [(1, "Vale", 2500), (2, "Hill", 2000)],
    }


def test_rsgb_5b_an_overall_table_is_not_normalised_twice():
    session = held("rsgb-general", ("G4AAA", 2), ("G4BBB", 1), ("G4BBB", 1, {"band": "435 MHz"}))
    assert year(rulebook("rsgb-general"), session, session)["Overall SO"] == [
        (1, "G4BBB", 3000),
        (2, "G4AAA", 2000),
    ]


def test_darc_weights_by_band_and_entries_over_rounds_with_different_rulebooks():
    hill, vale = {"club": "A01"}, {"club": "B02"}
    september = held(
        "iaru-r1-145-2024",
        *(("DL1AA", 4, hill), ("DL1BB", 5, {"section": "SO-LP", **vale}), ("DL1CC", 1, hill)),
        *(("DL0MM", 9, {"section": "MO", **vale}), ("DL1ZZ", 0)),
    )
    october = held(
        "iaru-r1-uhf-2024",
        *(("DL1AA", 1, {"band": "435 MHz", **hill}), ("DL1CC", 2, {"band": "435 MHz", **hill})),
        *(("DL1AA", 1, {"band": "1.3 GHz", **hill}), ("DL1AA", 1, {"band": "47 GHz", **hill})),
    )
    # September has B = 4 and, among single operators, W = 3: they get 4, 2⅔ and 1⅓. DL0MM gets 4.
    # On 435 MHz, F = B = W = 2 gives 4 and 2. A lone entry gets 3 on 1.3 GHz, and 4 on 47 GHz.
    assert year(rulebook("example-darc-cup"), september, october) == {
        "SO": [(1, "DL1AA", 12), (2, "DL1CC", 5), (3, "DL1BB", 4), (4, "DL1ZZ", 0)],
        "MO": [(1, "DL0MM", 4)],
        "Clubs": [(1, "A01", 17), (2, "B02", 8)],
    }


def test_a_cup_parts_the_bands_that_a_round_adds_up_and_joins_those_of_its_own_groups():
    july = held(
        "yo-championship",
        *(("YO5AA", 3, {"section": "E"}), ("YO5AA", 1, {"section": "E", "band": "435 MHz"})),
        *(("YO5BB", 4, {"section": "A, D"}), ("YO5BB", 2, {"section": "D", "band": "435 MHz"})),
        rules="home.qsos_to_rank = 0",
    )
    cup = 'series = { by = "band", best = 0 }'
    assert year(rulebook("iaru-r1-subregional", cup), july) == {
        "145 MHz SO": [(1, "YO5BB", 4 * 112)],
        "145 MHz MO": [(1, "YO5AA", 3 * 112)],
        "435 MHz SO": [(1, "YO5BB", 5 * 2 * 112)],
        "435 MHz MO": [(1, "YO5AA", 5 * 112)],
    }
    joined = rulebook("iaru-r1-subregional", f'{cup}\nband_groups.Low = ["2m", "70cm"]')
    assert year(joined, july) == {"Low SO": [(1, "YO5BB", 14 * 112)], "Low MO": [(1, "YO5AA", 8 * 112)]}


def test_a_cup_leaves_out_bands_and_stations_that_it_is_not_for_and_says_which_tables():
    cup = rulebook("example-darc-cup", 'home.countries = ["DL"]\nsections.SO.stations = "home"')
    tables, entries = held(
        "iaru-r1-subregional", ("OK1AA", 3), ("DL1AA", 2), ("DL1AA", 2, {"band": "50 MHz"}), ("DL1BB", 1)
    )
    years = year_tables(cup, [tables], [entries])
    assert [(row.call, row.score) for row in years[0].rows] == [("DL1AA", 2), ("DL1BB", 1)]
    (earned,) = years[0].rows[1].cells[0].earned
    assert (earned.table, earned.place, earned.out_of, earned.score) == ("145 MHz SO", 2, 2, 112)
    assert left_out([tables], years) == [["50 MHz SO"]]


def test_ure_places_give_50_49_48_over_three_contests():
    rounds = (
        held("iaru-r1-145", ("EA1AA", 3), ("EA1BB", 2, {"section": "MO"}), ("EA1CC", 1)),
        held("example-ure-trofeo", ("EA1AA", 1), ("EA1BB", 2), ("EA1CC", 2)),
        held("lyac", ("EA1CC", 1), ("EA1AA", 0)),
    )
    assert year(rulebook("example-ure-trofeo"), *rounds) == {
        "145 MHz OPEN": [(1, "EA1CC", 48 + 50 + 50), (2, "EA1BB", 49 + 50), (3, "EA1AA", 50 + 48)]
    }
    assert [row.session_points for row in rounds[1][0][0].rows] == [50, 50, 48]


def test_listed_places_end_and_one_table_may_take_all_sections_and_bands():
    cup = rulebook("iaru-r1-subregional", 'series = { by = "all", place_points = [10, 6] }')
    contest = held(
        "iaru-r1-subregional",
        *((other_call(number, "S51"), 3 - number) for number in range(3)),
        (other_call(1, "S51"), 1, {"band": "435 MHz", "section": "MO"}),
    )
    assert year(cup, contest) == {"Overall": [(1, "S51XAB", 16), (2, "S51XAA", 10), (3, "S51XAC", 0)]}


def test_position_points_are_on_the_series_scale_when_some_rounds_give_none():
    series = rulebook("rsgb-ukac", "series.position_points = 100")
    rounds = [
        held(name, ("G4AAA", 2, {"section": "OPEN"}), ("G4BBB", 1, {"section": "OPEN"}))
        for name in ("rsgb-ukac", "lyac")
    ]
    assert year(series, *rounds) == {"145 MHz OPEN": [(1, "G4AAA", 200), (2, "G4BBB", 100)]}


def test_best_0_is_all_rounds_with_awards_for_stations_and_clubs():
    series = rulebook(
        changes="series.best = 0\nclubs.table = true\n"
        'awards = [{ title = "Cup", tables = ["year", "year_club"] }]'
    )
    tables, entries = held("iaru-r1-145", ("S51AA", 1, {"club": "Hill"}))
    years = year_tables(series, [tables] * 3, [entries] * 3)
    assert [(won.table, won.call, won.score) for won in year_awards(series, years, [entries] * 3)] == [
        ("145 MHz SO", "S51AA", 336),
        ("Clubs", "Hill", 336),
    ]


def test_a_nac_year_takes_each_bands_best_nine_months():
    nac = rulebook("example-nac")
    months = [held("example-nac", ("OZ1AA", qsos), ("OZ1AA", 1, {"band": "50 MHz"})) for qsos in range(1, 13)]
    assert year(nac, *months) == {
        "50 MHz OPEN": [(1, "OZ1AA", 9 * 612)],
        "145 MHz OPEN": [(1, "OZ1AA", 112 * sum(range(4, 13)) + 9 * 500)],
    }
