import re

import pytest

from scoring.readers import read_files
from tests.scoring.readers.samples import (
    RSGB_COVER,
    RSGB_QSOS,
    codes,
    column,
    content_of,
    minute,
    read,
    read_all,
    row,
)


def test_columns_repeats_and_the_cover_above():
    reading = read(RSGB_COVER + RSGB_QSOS)
    log = reading.log
    assert (log.call, log.locator, log.band, log.section) == ("G0AAA", "IO91WM", "145 MHz", "SF")
    assert (log.operators, reading.email, reading.private["RName"]) == (
        ("G0AAA", "M0BBB"),
        "g0aaa@example.org",
        "Private Name",
    )
    assert [row(reading, index) for index in range(3)] == [
        (minute("2026-05-02 14:05"), "GW0CCC", 1, "59", 1, "57", 17, "NP", "IO81LS", 212, False),
        (minute("2026-05-02 14:10"), "PA0DDD", 1, "55", 2, "51", 104, "", "JO22JF", 340, False),
        (minute("2026-05-02 14:20"), "GM0EEE/P", 2, "599", 3, "559", 1002, "EH", "IO85AA", 530, False),
    ]
    assert (column(reading, "line"), codes(reading)) == ([8, 9, 10], [])


def test_columns_that_slipped_are_read_as_words():
    slipped = read(RSGB_COVER + re.sub(" +", " ", RSGB_QSOS))
    assert content_of(slipped.log)[1] == content_of(read(RSGB_COVER + RSGB_QSOS).log)[1]


def test_a_change_of_band_starts_another_log():
    readings = read_all(RSGB_COVER + RSGB_QSOS.replace("1410 -  ", "1410 432"))
    assert [(reading.log.band, len(reading.log.records)) for reading in readings] == [
        ("145 MHz", 1),
        ("435 MHz", 2),
    ]


def test_without_a_cover_the_call_and_locator_are_asked_for():
    reading = read(RSGB_QSOS)
    assert (reading.format, reading.missing, len(reading.log.records)) == ("rsgb", ("call", "locator"), 3)


def test_a_companion_cover_joins_its_log_whatever_the_names():
    (reading,) = read_files([("sheet.txt", RSGB_COVER.encode()), ("qsos.txt", RSGB_QSOS.encode())])
    assert content_of(reading.log) == content_of(read(RSGB_COVER + RSGB_QSOS).log)
    assert (reading.log.file, reading.files) == ("qsos.txt", ("qsos.txt", "sheet.txt"))


def test_among_several_stations_the_name_decides():
    files = {
        "a.LOG": RSGB_QSOS,
        "b.log": RSGB_QSOS,
        "c.log": RSGB_QSOS,
        "B.COV": RSGB_COVER.replace("G0AAA", "G0ZZZ"),
        "a.cov": RSGB_COVER,
        "d.cov": RSGB_COVER,
    }
    readings = read_files((name, text.encode()) for name, text in files.items())
    assert [reading.log.call for reading in readings] == ["G0AAA", "G0ZZZ", "", ""]
    assert codes(readings[3]) == ["cover_without_log"]


FIRST = "260502 1405 144  J3E GW0CCC          59  001  57  017        212 G0AAA  IO81LS   NP"


def second(line):
    reading = read(f"{RSGB_COVER}{FIRST}\n{line}\n")
    return row(reading, 1), reading


@pytest.mark.parametrize(
    ("tail", "postcode"),
    [
        *[("IO92AA M OX", "OX"), ("IO92AA M OX  M", "OX"), ("IO92AA   OX  M", "OX"), ("IO92AA M", "")],
        *[("IO92AA   M", "M"), ("IO92AA M M   M", "M"), ("IO92AA m ox", "OX"), ("IO92AA   very weak", "")],
    ],
)
def test_multiplier_marks_and_remarks_are_no_part_of_the_exchange(tail, postcode):
    record, reading = second(
        f"260502 1406 144  J3E G0DDD           59  002  57  018  IO92  100 G0AAA  {tail}"
    )
    assert (record[7:9], codes(reading)) == ((postcode, "IO92AA"), [])


@pytest.mark.parametrize("mark", ["-", '"', " "])
def test_a_ditto_in_every_field_that_can_repeat(mark):
    line = "x      x    x    x   x               x   002  x   x          0   x      x        x".replace(
        "x", mark
    )
    record, reading = second(line)
    assert record[:9] == (minute("2026-05-02 14:05"), "GW0CCC", 1, "59", 2, "57", 17, "NP", "IO81LS")
    assert "ditto" in codes(reading)


def test_a_blank_does_not_give_one_station_anothers_serial_or_place():
    record, reading = second("       1406          G0DDD               002")
    assert (record[1:9], "incomplete_qso" in codes(reading)) == (
        ("G0DDD", 1, "59", 2, "57", -1, "", ""),
        True,
    )


def test_dittos_in_columns_that_slipped():
    record, _ = second("- - - - G0DDD - 002 - 018 100 - IO92AA M OX")
    assert record[:9] == (minute("2026-05-02 14:05"), "G0DDD", 1, "59", 2, "57", 18, "OX", "IO92AA")


def test_five_digits_of_points_and_the_reasons_for_none():
    lines = [
        "260502 1406 144  J3E G0DDD           59  002  57  018      12345 G0AAA  IO92AA",
        "260502 1407 144  J3E GW0CCC          59  003  57  019          0 G0AAA  IO81LS   Duplicate",
        "260502 1408 144  J3E G0EEE           59  004  57  020          0 G0AAA  Unfinished contact",
    ]
    _, reading = second("\n".join(lines))
    assert column(reading, "claimed_points") == [212, 12345, 0, 0]
    assert (column(reading, "marked_dupe"), column(reading, "unclaimed")) == ([0, 0, 1, 0], [0, 0, 0, 2])
    assert (column(reading, "locator")[2:], column(reading, "exchange")[2:]) == (["IO81LS", ""], ["", ""])
