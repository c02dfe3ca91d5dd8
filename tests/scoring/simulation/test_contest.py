from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from scoring.calls import base_call, is_call
from scoring.countries import country_of
from scoring.entries import Declarations
from scoring.locators import centre, distance
from scoring.log import BLANK, Mode, to_minute
from scoring.rulebook import builtin_names, load_rulebook
from scoring.sections import place
from scoring.simulation import IARU_145, Plan, plan_for, simulate_contest
from scoring.simulation.faults import KINDS
from scoring.simulation.geography import REGIONS, postcodes
from scoring.simulation.slips import edits_between

FLAWLESS = replace(IARU_145, errors=0)


@pytest.fixture(scope="module")
def contest():
    return simulate_contest()


def contents(contest):
    return [(log.header(), log.packed_records()) for log in contest.logs], contest.truth


def test_the_seed_decides_everything():
    one, same, other = (contents(simulate_contest(entrants=40, seed=seed)) for seed in (-7, -7, 7))
    assert one == same != other


def test_it_has_the_shape_of_an_iaru_contest(contest):
    sizes = [len(log.records) for log in contest.logs]
    assert len(sizes) == 2000
    assert 170_000 < sum(sizes) < 190_000
    assert 42 <= np.median(sizes) <= 48
    assert max(sizes) > 1300
    records = np.concatenate([log.records for log in contest.logs])
    assert 200 < np.median(records["claimed_points"]) < 350
    assert np.percentile(records["claimed_points"], 99) < 1000
    held = Counter(base_call(call.decode()) for call in records["call"])
    silent = held.keys() - {base_call(log.call) for log in contest.logs}
    assert 0.25 < sum(held[call] for call in silent) / len(records) < 0.45
    assert sum(held[call] == 1 for call in silent) > 1000


def test_one_record_in_twenty_is_an_error_and_every_kind_occurs(contest):
    listed = [item for truth in contest.truth.values() for item in truth.records]
    errors = [item for item in listed if item.verdict not in ("confirmed", "unchecked")]
    assert 0.04 < len(errors) / sum(len(log.records) for log in contest.logs) < 0.065
    assert {item.verdict for item in errors if item.revealable} == {
        *("outside_period", "incomplete", "not_allowed", "wrong_call", "not_in_log", "wrong_time"),
        *("wrong_locator", "wrong_serial", "wrong_report", "dupe", "outside_six_hours"),
    }
    assert {truth.fault for truth in contest.truth.values() if truth.fault_revealable} == set(KINDS)


def test_every_spelling_of_a_section_is_one_that_the_rulebook_knows(contest):
    rulebook = load_rulebook("iaru-r1-145")
    placed = [place(rulebook, log, Declarations()) for log in contest.logs]
    assert all(placement.sections or placement.check_log for placement in placed)
    assert {code for placement in placed for code in placement.sections} == set(rulebook.sections)


def test_calls_fit_where_the_stations_stand():
    # South, north, west and east, from an atlas.
    boxes = {"S5": (45.4, 46.9, 13.3, 16.7), "GM": (54.6, 59, -8, -1.5), "YO": (43.6, 48.3, 20.2, 29.8)}
    logs = simulate_contest(replace(FLAWLESS, countries=dict.fromkeys(REGIONS, 1)), entrants=400).logs
    assert all(is_call(log.call) for log in logs)
    assert {country_of(log.call).prefix for log in logs} == set(REGIONS)
    for log in logs:
        south, north, west, east = boxes.get(country_of(log.call).prefix, (36, 63, -11, 42))
        latitude, longitude = centre(log.locator)
        assert south < latitude < north
        assert west < longitude < east


@pytest.mark.parametrize("entrants", [2, 3, 60])
def test_without_errors_the_logs_agree_with_each_other(entrants):
    logs = {log.call: log for log in simulate_contest(FLAWLESS, entrants=entrants).logs}
    assert len(logs) == entrants
    pairs = 0
    for log in logs.values():
        assert log.records["sent_serial"].tolist() == list(range(1, len(log.records) + 1))
        assert (np.diff(log.records["minute"]) >= 0).all()
        for record in log.records:
            assert record["claimed_points"] == int(distance(log.locator, record["locator"].decode())) + 1
            if partner := logs.get(record["call"].decode()):
                (mate,) = partner.records[partner.records["call"] == log.call.encode()]
                assert record["locator"].decode() == partner.locator
                assert record["received_serial"] == mate["sent_serial"]
                assert record["received_report"] == mate["sent_report"]
                assert abs(record["minute"] - mate["minute"]) <= 4
                pairs += 1
    assert pairs >= entrants


@pytest.mark.parametrize("entrants", [1, 2, 5, 17])
def test_a_small_contest_has_as_many_logs_as_were_asked_for(entrants):
    assert {len(simulate_contest(entrants=entrants, seed=seed).logs) for seed in range(12)} == {entrants}


def test_rounds_share_their_stations():
    one, other = (simulate_contest(FLAWLESS, entrants=20, round_number=number).logs for number in (1, 2))
    assert [(log.call, log.locator, log.club) for log in one] == [
        (log.call, log.locator, log.club) for log in other
    ]
    assert [log.packed_records() for log in one] != [log.packed_records() for log in other]
    assert 5 < len(simulate_contest(replace(FLAWLESS, turnout=0.5), entrants=40).logs) < 35


def test_a_plan_sets_period_bands_modes_and_exchange():
    start, end = datetime(2020, 1, 7, 20, tzinfo=UTC), datetime(2020, 1, 7, 22, 30, tzinfo=UTC)
    plan = replace(
        FLAWLESS, start=start, end=end, bands=("145 MHz", "10 GHz"), modes=(Mode.CW,), serials=False
    )
    logs = simulate_contest(replace(plan, countries={"GM": 1}, exchange="postcode"), entrants=30).logs
    records = np.concatenate([log.records for log in logs])
    assert {log.band for log in logs} == {"145 MHz", "10 GHz"}
    assert to_minute(start) <= records["minute"].min() < records["minute"].max() < to_minute(end)
    assert (set(records["mode"]), set(records["sent_serial"])) == ({Mode.CW}, {BLANK})
    assert {log.exchange for log in logs} | set(records["exchange"].astype(str)) <= set(postcodes("GM"))


def test_fm_qsos_and_no_others_carry_a_channel():
    logs = simulate_contest(replace(FLAWLESS, channels={"145 MHz": ("V20", "V21")}), entrants=10).logs
    seen = {(record["mode"] == Mode.FM, record["exchange"]) for log in logs for record in log.records}
    assert seen == {(True, b"V20"), (True, b"V21"), (False, b"")}


@pytest.mark.parametrize("name", builtin_names())
def test_any_built_in_rulebook_can_be_simulated(name):
    rulebook = load_rulebook(name)
    logs = simulate_contest(plan_for(rulebook, rulebook.period.on(IARU_145.start.date())), entrants=25).logs
    assert len(logs) >= 25
    assert all(log.section in rulebook.sections_on(log.band) for log in logs)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"bands": ("2m",)}, "no band '2m'"),
        ({"countries": {"JA": 1}}, "no country"),
        ({"modes": ()}, "one mode"),
    ],
)
def test_a_plan_that_cannot_work_says_why(settings, cause):
    with pytest.raises(ValueError, match=cause):
        Plan(**settings)


@pytest.mark.parametrize(("other", "edits"), [("LZ1ZX", 0), ("LZ1XZ", 1), ("LZ1Z", 1), ("ZL1XZ", 2), ("", 5)])
def test_edits(other, edits):
    assert edits_between("LZ1ZX", other) == edits
