"""Today's IARU rules, and the June microwave contest. `meridian` gives the distances."""

import pytest

from scoring.log import BLANK, Mode
from tests.scoring.builders import Contest
from tests.scoring.rulebooks.meridian import HOME, entrant, log_strangers, points


@pytest.mark.parametrize(
    ("name", "band", "worth"),
    [
        ("iaru-r1-50-2024", "50 MHz", [112, 223, 0, 0]),
        ("iaru-r1-70-2024", "70 MHz", [112, 223, 0, 0]),
        ("iaru-r1-145-2024", "145 MHz", [112, 223, 334, 0]),
        ("iaru-r1-uhf-2024", "47 GHz", [224, 446, 668, 0]),
        ("iaru-r1-subregional-2024", "50 MHz", [112, 223, 334, 445]),
        ("marconi-memorial-2024", "145 MHz", [0, 223, 0, 0]),
        ("iaru-r1-microwave", "1.3 GHz", [112, 223, 334, 0]),
        ("iaru-r1-microwave-2024", "76 GHz", [336, 669, 1002, 0]),
    ],
)
def test_what_ssb_cw_fm_and_mgm_score(name, band, worth):
    contest = Contest(name)
    station = contest.station("S50AAA", HOME, band=band)
    for degrees, mode in enumerate((Mode.SSB, Mode.CW, Mode.FM, Mode.MGM), 1):
        log_strangers(station, degrees, start=degrees, mode=mode)
    assert points(contest.run(), station) == worth


@pytest.mark.parametrize(
    ("name", "band", "sections"),
    [
        ("iaru-r1-50-mgm-2024", "50 MHz", ["SO-MGM", "MO-MGM", "6H-MGM"]),
        ("iaru-r1-70-mgm-2024", "70 MHz", ["SO-MGM", "MO-MGM"]),
    ],
)
def test_mgm_km_or_50_in_the_own_square_times_squares(name, band, sections):
    contest = Contest(name)
    log_strangers(contest.station("S50AAA", HOME, band=band), 0, 1, 2, mode=Mode.MGM, received_serial=BLANK)
    assert contest.run().table(f"{band} SO-MGM") == [(1, "S50AAA", (50 + 112 + 223) * 3)]
    assert (list(contest.rulebook.bands), list(contest.rulebook.offered)) == ([band], sections)


@pytest.mark.parametrize(
    ("name", "band"),
    [("iaru-r1-50-2024", "70 MHz"), ("iaru-r1-70-2024", "50 MHz"), ("iaru-r1-microwave", "435 MHz")],
)
def test_a_band_that_belongs_to_another_contest_is_set_aside(name, band):
    contest = Contest(name)
    entrant(contest, "S50AAA", 1, band=band)
    assert [log.code for log in contest.run().results.set_aside] == ["wrong_band"]
