import pytest

from scoring.log import BLANK
from tests.scoring.readers.samples import ADIF, codes, column, minute, read, read_all, record, row


@pytest.mark.parametrize(
    ("given", "serial"),
    [
        ({"SRX": "0", "SRX_STRING": "011"}, 11),
        ({"SRX": "0", "SRX_STRING": "59"}, 59),
        ({"SRX_STRING": "59011"}, 11),
        ({"SRX": "12", "SRX_STRING": "59"}, 12),
        ({"SRX": "0"}, BLANK),
    ],
)
def test_the_serial_is_taken_from_whichever_field_holds_it(given, serial):
    assert column(read(record(MODE="SSB", RST_RCVD="59", **given)), "received_serial") == [serial]


def test_each_band_becomes_a_log():
    two_metres, seventy = read_all(ADIF)
    assert (two_metres.log.call, two_metres.log.locator, two_metres.log.band) == (
        "S50AAA",
        "JN76AB",
        "145 MHz",
    )
    assert row(two_metres) == (
        minute("2026-05-02 14:05"),
        "OK1BBB",
        1,
        "59",
        1,
        "57",
        17,
        "",
        "JO70FD",
        BLANK,
        False,
    )
    assert row(seventy) == (
        minute("2026-05-02 14:12"),
        "9A1CCC",
        2,
        "599",
        1,
        "559",
        104,
        "",
        "JN85OK",
        BLANK,
        False,
    )
    assert (seventy.log.band, column(seventy, "line"), codes(seventy)) == ("435 MHz", [5], [])


def test_an_mgm_qso_needs_no_serial_and_only_a_square():
    reading = read(record())
    assert (row(reading)[2], row(reading)[5:9], codes(reading)) == (7, ("-12", BLANK, "", "JO70"), [])


@pytest.mark.parametrize(
    ("text", "serial"), [("57", 57), ("59 017", 17), ("017 JO70FD", 17), ("JO70FD 017", 17)]
)
def test_serial_strings(text, serial):
    assert column(read(record(SRX_STRING=text)), "received_serial") == [serial]


def test_an_export_with_only_an_operator_is_asked_about():
    reading = read(record(STATION_CALLSIGN="", MY_GRIDSQUARE="", OPERATOR="S51BB"))
    assert (reading.log.call, reading.missing) == ("S51BB", ("locator",))
    assert "assumed_own_call" in codes(reading)
    answered = reading.completed(call="S59ZZZ", locator="JN76AB")
    assert (answered.usable, answered.log.call, codes(answered)) == (True, "S59ZZZ", [])


def test_of_two_operators_neither_is_the_station():
    reading = read(
        record(STATION_CALLSIGN="", OPERATOR="S51BB") + record(STATION_CALLSIGN="", OPERATOR="S52CC")
    )
    assert (reading.missing, reading.log.operators) == (("call",), ("S51BB", "S52CC"))


@pytest.mark.parametrize(
    "field",
    ["<NAME:4>Иван", "<NAME:8>Иван", "<NOTES:4>a\r\nb", "<COMMENT:15>a <EOR> <X:1>b.", "<NAME:999>Jan "],
)
def test_lengths_in_characters_in_bytes_or_wrong(field):
    assert row(read(record(before=field))) == row(read(record()))


@pytest.mark.parametrize(
    "band",
    [{"BAND": "20m"}, {"BAND": "2190m"}, {"BAND": "", "FREQ": "3.573"}, {"BAND": "", "FREQ": "10.136"}],
)
def test_other_bands_are_left_out(band):
    reading = read(record() + record(**band))
    assert (len(reading.log.records), codes(reading)) == (1, ["other_band"])


def test_records_on_one_line_get_different_numbers():
    assert column(read((record() + record(CALL="OK2CC")).replace("\n", "")), "line") == [1, 2]


def test_a_file_cut_short_keeps_its_last_qso():
    reading = read(record().removesuffix("<EOR>\n"))
    assert (column(reading, "call"), codes(reading)) == (["OK1BBB"], ["cut_short"])
