"""Each example's score, worked out from what is known of its contest. `meridian` gives the distances."""

from datetime import UTC, datetime, timedelta

import pytest

from scoring.log import BLANK, Mode
from scoring.rulebook import builtin_text, example_names, load_rulebook
from tests.scoring.builders import START, Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, log_strangers, north, points


@pytest.mark.parametrize("name", example_names())
def test_an_example_is_short_and_says_where_it_is_from_and_what_it_assumes(name):
    own = builtin_text(name)
    assert len(own.splitlines()) < 50
    assert "\nsource = " in own
    assert "\nassumed = " in own
    assert load_rulebook(name).readings["assumed"] in own


def test_nac_a_point_a_km_and_500_a_square_once_across_the_microwaves():
    contest = Contest("example-nac")
    entrant(contest, "OZ1AAA", 1, 1, 2, section="")
    entrant(contest, "OZ1AAA", 1, band="2.4 GHz", section="")
    entrant(contest, "OZ1AAA", 1, 2, band="10 GHz", section="")
    for station in contest.stations:
        for record in station.records:
            record["received_serial"] = BLANK
    run = contest.run()
    assert run.table("145 MHz OPEN") == [(1, "OZ1AAA", 112 + 112 + 223 + 2 * 500)]
    assert run.table("Microwaves OPEN") == [(1, "OZ1AAA", 2 * 112 + 5 * (112 + 223) + 2 * 500)]


def test_nac_norway_splits_at_100_watts():
    contest = Contest("example-nac-norway")
    entrant(contest, "LA1AAA", 1, power=100, section="E")
    entrant(contest, "LA1BBB", 2, power=101, section="S")
    entrant(contest, "LA1BBB", 2, power=101, section="", band="50 MHz")
    run = contest.run()
    assert [run.table(name) for name in ("145 MHz S", "145 MHz E", "50 MHz OPEN")] == [
        [(1, "LA1AAA", 612)],
        [(1, "LA1BBB", 723)],
        [(1, "LA1BBB", 723)],
    ]


def test_nac_open_tuesday_commenced_km_times_the_band():
    contest = Contest("example-nac-open-tuesday")
    entrant(contest, "SM1AAA", 5, band="435 MHz")  # Exactly 556 km.
    entrant(contest, "SM1AAA", 1, band="47 GHz")
    assert contest.run().table("OPEN") == [(1, "SM1AAA", 2 * 556 + 500 + 21 * 112 + 500)]


def test_spac_a_claimed_duplicate_costs_ten_times_its_points_and_a_polish_qso_is_needed():
    contest = Contest("example-spac")
    careless = log_strangers(contest.station("SP9AAA", HOME), 1, 4, prefix="SP1")
    first, second = (record["call"] for record in careless.records)
    careless.logs(10, first, north(1))
    careless.logs(11, second, north(4), marked_dupe=True)
    entrant(contest, "SP9BBB", 5)
    run = contest.run()
    assert run.table("145 MHz OPEN") == [(1, "SP9AAA", 112 + 445 + 1000 - 1120)]
    assert [penalty.points for penalty in run.summary(careless).penalties] == [1120]
    assert "70 MHz" not in contest.rulebook.bands


def test_iac_italians_are_split_by_power_and_no_figure_is_high():
    contest = Contest("example-iac")
    entrant(contest, "IK2AAA", 1, power=100)
    entrant(contest, "IS0BBB", 2, power=500, section="LP")
    entrant(contest, "IT9CCC", 3, section="")
    entrant(contest, "S51AAA", 4, power=5, section="LP")
    run = contest.run()
    assert [run.table(f"145 MHz {code}") for code in ("LP", "HP", "DX")] == [
        [(1, "IK2AAA", 112)],
        [(1, "IT9CCC", 334), (2, "IS0BBB", 223)],
        [(1, "S51AAA", 445)],
    ]


def test_veneto_each_band_has_its_hours_and_km_doubled_in_cw_are_multiplied_by_squares():
    contest = Contest("example-veneto")
    (contest.period,) = contest.rulebook.period.rounds(2024)
    saturday, sunday = (
        (datetime(2024, 5, day, hour, tzinfo=UTC) - START) // timedelta(minutes=1)
        for day, hour in ((11, 13), (12, 9))
    )
    logs = [contest.station("IK3AAA", HOME, band=band, section="") for band in ("145 MHz", "435 MHz")]
    for log in logs:
        log_strangers(log, 1, start=saturday, mode=Mode.CW)
        log_strangers(log, 2, start=sunday, mode=Mode.CW)
        log_strangers(log, 3, start=sunday + 1)
        log_strangers(log, 3, start=sunday + 2, mode=Mode.NONE)
    run = contest.run()
    assert run.verdicts(logs[1])[1:] == ["outside_period"] * 3
    assert [run.summary(log).score for log in logs] == [(2 * 223 + 334 + 334) * 2, 2 * 112]


def test_lombardia_rings_times_prefixes():
    contest = Contest("example-lombardia")
    station = contest.station("IK2AAA", "JN45OO", section="1F")
    worked = {
        "IK2BBB": "JN45AA",
        "IK2CCC": "JN54AA",
        "IW2AAA/5": "JN53AA",
        "IW5DDD": "JN53BB",
        "DL1AA": "JO40AA",
    }
    for at, (call, locator) in enumerate(worked.items()):
        station.logs(at, call, locator)
    summary = contest.run().summary(station)
    assert (summary.score, summary.multipliers) == (
        (1 + 2 + 3 + 3 + 6) * 3,
        {"prefixes": ("DL1", "IK2", "IW5")},
    )


def test_alpe_adria_each_bands_winner_gets_100_and_two_bands_without_3_4_ghz_are_needed():
    contest = Contest("example-alpe-adria-uhf")
    for call, band, degrees in (
        *(
            ("S51AAA", "435 MHz", 4),
            ("S51AAA", "1.3 GHz", 1),
            ("S51BBB", "435 MHz", 2),
            ("S51BBB", "1.3 GHz", 3),
        ),
        *(("S51CCC", "435 MHz", 1), ("S51CCC", "3.4 GHz", 1)),
    ):
        entrant(contest, call, degrees, band=band)
    # 100 × 223 / 445 + 100 = 150.1, and 100 + 100 × 112 / 334 = 133.5.
    assert contest.run().table("Overall") == [(1, "S51BBB", 150), (2, "S51AAA", 134)]


def test_hungarian_maraton_own_locator_three_logs_and_both_lose_for_the_mode():
    contest = Contest("example-hungarian-maraton")
    one, two, three = (contest.station(f"HA1AA{letter}", HOME) for letter in "ABC")
    for at, station in enumerate((one, two, three)):
        station.logs(at, "HA5XYZ", north(1))
    for at, station in enumerate((one, two)):
        station.logs(10 + at, "HG8QRS", north(2))
    one.works(two, 20)
    one.works(three, 30)[1]["mode"] = Mode.CW
    two.works(three, 40)[1]["received_serial"] = 77
    run = contest.run()
    assert [points(run, station) for station in (one, two, three)] == [
        [112, 0, 5, 0],
        [112, 0, 5, 5],
        [112, 0, 0],
    ]


def test_serbian_march_open_one_yu_qso_on_any_band():
    contest = Contest("example-serbian-march-open")
    entrant(contest, "S51AAA", 1)
    log_strangers(contest.station("S51AAA", HOME, band="435 MHz"), 2, prefix="YT1")
    entrant(contest, "S51BBB", 3)
    run = contest.run()
    assert (run.table("145 MHz SO"), run.table("435 MHz SO")) == ([(1, "S51AAA", 112)], [(1, "S51AAA", 223)])


def test_uba_spring_three_points_a_qso_times_sections_without_any_locator():
    contest = Contest("example-uba-spring")
    own, other = contest.station("ON4AAA", "", exchange="NOK"), contest.station("ON5BBB", "", exchange="OSA")
    own.works(other, 1)[1]["exchange"] = "NOL"
    for at, (call, section) in enumerate(
        (("OT4C", "OSA"), ("ON6DDD", "LGE"), ("PA3EEE", ""), ("F1FFF", "XXX"))
    ):
        own.logs(10 + at, call, "", exchange=section)
    own.logs(20, "ON7GGG", "")
    run = contest.run()
    assert (run.verdicts(own)[-1], run.verdicts(other)) == ("incomplete", ["wrong_exchange"])
    assert (run.summary(own).score, run.summary(own).multipliers) == (
        5 * 3 * 2,
        {"exchanges": ("LGE", "OSA")},
    )


def test_rsgb_afs_teams_of_four_with_each_position_normalised():
    contest = Contest("example-rsgb-afs")
    for number, (club, qsos) in enumerate(
        (*(("Hill", qsos) for qsos in (2, 8, 4, 1, 6)), *(("Vale", qsos) for qsos in (10, 3)))
    ):
        entrant(contest, f"G{number}AAA", *[1] * qsos, club=club)
    # In QSOs of 112 points: Hill A is 8, 6, 4 and 2; Hill B is 1; Vale A is 10 and 3.
    run = contest.run()
    assert run.table("Teams") == [(1, "Hill A", 800 + 3000), (2, "Vale A", 1000 + 500), (3, "Hill B", 100)]
    assert run.table("Clubs") is None


def test_ft8_activity_a_point_a_qso_times_squares_without_uniques():
    contest = Contest("example-ft8-activity")
    blank = {"mode": Mode.MGM, "received_serial": BLANK, "received_report": ""}
    for call, power in (("PA1AAA", 50), ("PA1BBB", 51)):
        station = contest.station(call, "JO22", band="435 MHz", power=power, section="")
        for at, (worked, square) in enumerate((("DL1XYZ", "JO31"), ("DK5QRS", "JO31"), ("G4MNO", "IO91"))):
            station.logs(at, worked, square, **blank)
    station.logs(9, "F5UVW", "JN18", **blank)
    run = contest.run()
    assert (run.table("435 MHz LOW"), run.table("435 MHz OPEN")) == ([(1, "PA1AAA", 6)], [(1, "PA1BBB", 6)])


def test_arrl_june_all_bands_points_times_all_bands_squares():
    contest = Contest("example-arrl-june-vhf")
    for band, degrees in (("50 MHz", (1, 1, 2)), ("222 MHz", (1,)), ("902 MHz", (3,)), ("300 GHz", (0,))):
        entrant(contest, "W1AAA", *degrees, band=band)
    assert contest.run().table("OPEN") == [(1, "W1AAA", (3 + 2 + 3 + 4) * (2 + 1 + 1 + 1))]


@pytest.mark.parametrize(
    ("name", "worth"), [("example-stages", [112, 0, 112, 0]), ("example-field-day", [112, 0, 0, 112])]
)
def test_a_station_counts_again_in_the_next_stage_or_after_two_hours(name, worth):
    contest = Contest(name)
    own, other = contest.station("YO5AAA", HOME), contest.station("YO5BBB", north(1))
    for at in (60, 119, 150, 180):
        own.works(other, at)
    assert points(contest.run(), own) == worth
