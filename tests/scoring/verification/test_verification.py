import json
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.entries import Declarations, Entry
from scoring.log import BLANK, RECORD, Unclaimed
from scoring.readers import read_paths
from scoring.rulebook import Period, builtin_names, load_rulebook
from scoring.rulings import QsoRef, Ruling, RulingKind
from scoring.simulation import plan_for, simulate_contest
from scoring.verification import DamagedError, verify_zip
from scoring.verification.archive import Opened
from scoring.verification.records import records_as_csv, records_from_csv
from tests.scoring.builders import START, Contest
from tests.scoring.verification.zips import edited, files_of, packed, small_zip, zipped
from tests.shared_data import shared

LOG = "logs/00002_S50AAA_145MHz.csv"


@pytest.fixture(scope="module")
def data():
    return small_zip()


def every_ruling(rulebook, entries):
    """One of each kind, spread over the entries."""
    terms = {
        RulingKind.SHIFT_CLOCK: {"number": 60},
        RulingKind.SET_LOCATOR: {"text": "JN76AA"},
        RulingKind.SET_CALL: {"text": "S59ZZZ"},
        RulingKind.SET_SECTION: {"text": next(iter(rulebook.offered))},
        RulingKind.DEDUCT: {"number": 10},
        RulingKind.REVOKE: {"number": 1},
    }
    for number, kind in enumerate([RulingKind.DEDUCT, *RulingKind], 1):
        entry = entries[number % len(entries)]
        on_a_qso = kind in (RulingKind.STRIKE, RulingKind.REINSTATE)
        qso = QsoRef.at_line(entry.log, int(entry.log.records["line"][0])) if on_a_qso else None
        yield Ruling(number, entry.id, kind, "Řeason\n=1+1", qso=qso, **terms.get(kind, {}))


@pytest.mark.parametrize("name", builtin_names())
def test_each_rulebook_verifies_with_every_kind_of_ruling(name):
    rulebook, period = load_rulebook(name), Period(START, START + timedelta(hours=6))
    logs = [log for log in simulate_contest(plan_for(rulebook, period), entrants=12).logs if len(log.records)]
    random = Random(1)
    entries = [
        Entry(
            log,
            1000 - number,
            check_log=number == 3,
            borrowed=number == 5,
            declared=Declarations(
                *(random.random() < 0.2 for _ in range(2)),
                *("foundation", True, True, number == 7),
                shared_with=(logs[0].call,) if number == 1 else (),
                group="Team" if number in (2, 4) else "",
            ),
        )
        for number, log in enumerate(logs)
    ]

    found = verify_zip(zipped(rulebook, period, entries, list(every_ruling(rulebook, entries))))

    assert (found.differences, found.rulings) == ((), len(RulingKind) + 1)
    assert found.qsos


def test_the_real_logs_verify():
    logs = [reading.log for reading in read_paths([shared("data/napoca-2016")]) if reading.usable]
    start = START.replace(year=2016, month=5)
    entries = [Entry(log, number) for number, log in enumerate(logs, 1)]

    data = zipped(load_rulebook("iaru-r1-subregional"), Period(start, start + timedelta(days=1)), entries)

    assert verify_zip(data).differences == ()
    assert verify_zip(data).qsos > 3000


def text(width):
    return st.text(st.characters(min_codepoint=1, max_codepoint=127), max_size=width)


def number(most):
    return st.just(BLANK) | st.integers(0, most)


@given(
    st.lists(
        st.tuples(
            *(st.integers(1, 10**6), number(52_000_000), text(16), st.integers(0, 9), text(4), number(10**6)),
            *(text(4), number(10**6), text(8), text(10), number(10**9), st.booleans()),
            *(st.integers(0, 180), st.integers(0, 5)),
        ),
        max_size=4,
    )
)
def test_any_records_read_back_exactly_and_hold_no_formula(rows):
    records = np.array(rows, RECORD)
    written = records_as_csv(records)

    assert records_from_csv(written).tobytes() == records.tobytes()
    assert not any(f",{sign}" in written for sign in "=+@")


def test_a_log_can_be_read_by_a_person(data):
    assert files_of(data)[LOG].splitlines()[1] == "1,2024-09-07 14:10,S51BBB,SSB,59,1,59,1,,JN76AA,1,,,"


def test_file_names_and_declarations_for_awards_stay_out():
    contest = Contest()
    contest.station("S50AAA").works(contest.station("S51BBB"), 10)
    declared = Declarations(youth=True, licence_class="foundation", single_antenna=True, club_call=True)
    entries = [
        replace(entry, log=replace(entry.log, file="Private Name.edi"), declared=declared)
        for entry in contest.entries()
    ]

    files = files_of(zipped(contest.rulebook, contest.period, entries))

    assert "Private" not in str(files)
    assert json.loads(files["entries.json"])[0]["declared"] == {"club_call": True}


def test_a_tie_that_the_file_names_broke_is_broken_alike():
    contest = Contest()
    partner = contest.station("S51BBB", "JN76AA")
    for locator in ("JN75AA", "JN78AA"):
        contest.station("S50AAA", locator).works(partner, 10)
    entries = [
        replace(entry, log=replace(entry.log, file=f"{9 - entry.id}.edi")) for entry in contest.entries()
    ]

    assert verify_zip(zipped(contest.rulebook, contest.period, entries)).differences == ()


def test_a_zip_of_format_1_still_verifies():
    """Never make this file again: it stands for the zips that people have kept."""
    found = verify_zip(Path(__file__).with_name("format-1.zip").read_bytes())

    assert (found.differences, found.logs, found.qsos, found.rulings) == ((), 3, 6, 2)


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        (LOG, "JN76AA", "JN79AA", "S50AAA on 145 MHz, line 1: verdict is published as confirmed, recomputed"),
        ("rulings.json", "35", "5", "S50AAA on 145 MHz: score is published as 300, recomputed as 330."),
        (
            "rulings.json",
            "strike",
            "yellow_card",
            "OE3CCC on 145 MHz, line 2: verdict is published as struck",
        ),
        (
            "results/logs.json",
            '"score": 300',
            '"score": 900',
            "score is published as 900, recomputed as 300.",
        ),
        ("results/logs.json", '"score": 300, ', "", "score is published as missing"),
        ("results/tables.json", '"rank": 2', '"rank": 1', "S51BBB: rank is published as 1, recomputed as 2."),
        ("results/tables.json", '"S51BBB"', '"S59ZZZ"', "S59ZZZ: published, but not in the recomputed"),
        ("results/qsos.csv", ",112,112", ",999,112", "points is published as 999, recomputed as 112."),
        ("entries.json", '"check_log": false', '"check_log": true', "standing is published as entered"),
        ("manifest.json", '"start": "2024-09-07T14:00', '"start": "2024-09-07T14:15', "as outside_period."),
    ],
)
def test_tampering_is_found_even_with_new_checksums(data, name, old, new, said):
    assert said in "\n".join(verify_zip(edited(data, name, old, new)).differences)


def test_an_edit_that_changes_no_result_is_found_by_its_checksum(data):
    changed = edited(data, "rulings.json", "Wide signal", "Cheating", cover_tracks=False)
    files = files_of(changed) | {"extra.txt": ""}
    del files["README.txt"]

    assert verify_zip(packed(files)).differences == (
        "README.txt has been removed from the zip.",
        "extra.txt has been added to the zip.",
        "rulings.json has been changed since the zip was made.",
    )


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda data: b"", "This is not a zip"),
        (lambda data: data[:-200], "damaged or incomplete"),
        (lambda data: data[:100] + b"xx" + data[102:], "damaged or incomplete"),
        (lambda data: packed({"log.edi": ""}), "has no manifest.json"),
        (lambda data: packed({"manifest.json": "[]"}), "not the zip of a publication"),
        (lambda data: edited(data, "manifest.json", '"version": 2', '"version": 3'), "Install a newer"),
        (lambda data: edited(data, "manifest.json", '"end": "2024', '"end": "2023'), "must end after"),
        (lambda data: edited(data, LOG, "SSB", "LOUD"), f"{LOG} cannot be read: row 2 is not a QSO"),
        (lambda data: edited(data, "entries.json", LOG, "gone.csv"), "has no gone.csv"),
        (lambda data: edited(data, "entries.json", '"entry": 1', '"entry": 2'), "the same id"),
        (lambda data: edited(data, "rulings.json", "strike", "smite"), "rulings.json cannot be read: kind"),
        (lambda data: edited(data, "rulebook.json", '"bands"', '"bends"'), "rulebook.json cannot be read"),
        (lambda data: edited(data, "results/tables.json", '"rows"', '"rose"'), "'rows' is missing"),
        (lambda data: edited(data, "results/logs.json", "[", "[1,"), "logs.json cannot be read"),
        (lambda data: edited(data, "results/qsos.csv", "\n3,", "\nx,"), "qsos.csv cannot be read"),
    ],
)
def test_a_damaged_zip_gets_a_clear_message(data, spoil, said):
    with pytest.raises(DamagedError, match=said):
        verify_zip(spoil(data))


def test_unclaimed_records_end_times_and_parties_are_in_the_zip():
    contest = Contest()
    first, second = contest.station("S50AAA", "JN75AA"), contest.station("S51BBB", "JN76AA")
    first.works(second, 10)[0].update(minute=-20, duration=30)
    first.logs(20, "OE3CCC", "JN77AA", unclaimed=Unclaimed.SATELLITE)
    entries = [replace(entry, party=7) for entry in contest.entries()]

    data = zipped(contest.rulebook, contest.period, entries)

    rows = files_of(data)["logs/00001_S50AAA_145MHz.csv"].splitlines()
    assert [row.split(",")[-2:] for row in rows] == [["duration", "unclaimed"], ["30", ""], ["", "satellite"]]
    assert (verify_zip(data).differences, Opened(data).entries()[0].party) == ((), 7)
