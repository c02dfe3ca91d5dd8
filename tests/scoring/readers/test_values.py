"""Things that only look like a value, exchanges laid out otherwise, unclaimed QSOs and end times."""

import pytest

from scoring.log import BLANK, Mode, Unclaimed
from scoring.readers import bulk
from scoring.readers.formats import skim_content
from tests.scoring.readers.samples import QSO, codes, column, edi, read, read_all, record, row

PHONE = {"MODE": "SSB", "BAND": "2m", "RST_RCVD": "", "GRIDSQUARE": ""}
EXCHANGE = ("59", 7, "", "JN75DS")


def cabrillo(sent, got, frequency="144", mode="PH", tag="QSO"):
    line = f"{tag}: {frequency} {mode} 2026-05-02 1405 S50AAA {sent} 9A1BBB {got}"
    return f"START-OF-LOG: 3.0\nCALLSIGN: S50AAA\n{line}\nEND-OF-LOG:\n"


def received(content):
    return row(read(content))[5:9]


@pytest.mark.parametrize("text", ["RR73", "rr73", "RR73AA", "AA00AA", "JJ00aa"])
def test_a_sign_off_or_placeholder_is_no_locator(text):
    in_edi = edi(QSO.replace("JO70FD", text.upper()))
    for content in (record(GRIDSQUARE=text), in_edi):
        assert (column(read(content), "locator"), "not_a_locator" in codes(read(content))) == ([""], True)
    assert received(cabrillo("-05 JN76AB", f"-10 {text}"))[3] == ""
    assert column(bulk.finish(skim_content("a", in_edi.encode()))[0], "locator") == [""]
    assert read(record(MY_GRIDSQUARE=text)).missing == ("locator",)


def test_the_real_locator_beside_a_sign_off_is_used():
    assert received(record(GRIDSQUARE="RR73", SRX_STRING="JN75"))[3] == "JN75"
    assert received(record(GRIDSQUARE="JN75", SRX_STRING="RR73"))[3] == "JN75"


@pytest.mark.parametrize(
    "content",
    [
        edi(QSO.replace("017", "000")),
        record(**PHONE | {"RST_RCVD": "59", "SRX": "0", "GRIDSQUARE": "JN75DS"}),
        cabrillo("59 002 JN76AB", "59 000 JN75DS"),
        *(cabrillo("59 002 JN76AB", f"59 JN75DS {digit}") for digit in "01"),
        cabrillo("59 2 JN76AB", "59 JN75DS 1"),
    ],
)
def test_a_zero_or_a_transmitter_is_no_serial(content):
    assert (column(read(content), "received_serial"), "incomplete_qso" in codes(read(content))) == (
        [BLANK],
        True,
    )


def test_a_last_digit_is_the_serial_where_ours_is_last_too():
    assert received(cabrillo("59 JN76AB 2", "59 JN75DS 1"))[1] == 1


@pytest.mark.parametrize(
    ("frequency", "band"),
    [
        *[("144300", "145 MHz"), ("144300000", "145 MHz"), ("50313.5", "50 MHz"), ("0.4322", "435 MHz")],
        *[("1.296", "1.3 GHz"), ("10.368", "10 GHz"), ("24.048", "24 GHz"), ("10368100", "10 GHz")],
    ],
)
def test_a_frequency_in_another_unit(frequency, band):
    reading = read(record(BAND="", FREQ=frequency))
    assert (reading.log.band, codes(reading)) == (band, ["frequency_unit"])


@pytest.mark.parametrize("frequency", ["3573", "10136", "14074", "24915", "3573000", "5357", "40.68"])
def test_short_waves_in_another_unit_are_no_microwaves(frequency):
    reading = read(record() + record(BAND="", FREQ=frequency))
    assert (len(reading.log.records), codes(reading)) == (1, ["other_band"])


@pytest.mark.parametrize(
    ("name", "band"), [("1.25m", "222 MHz"), ("1.25cm", "24 GHz"), ("33cm", "902 MHz"), ("submm", "300 GHz")]
)
def test_band_names_that_resemble_others(name, band):
    assert read(record(BAND=name)).log.band == read(edi(PBand=name)).log.band == band


@pytest.mark.parametrize(
    "given", [{"MODE": mode} for mode in ("DIGITALVOICE", "DSTAR", "C4FM", "DMR")] + [{"SUBMODE": "FREEDV"}]
)
def test_digital_voice_is_not_machine_generated(given):
    assert column(read(record(**given)), "mode") == [Mode.FM]


WAYS = ["59 007 JN75DS", "59007JN75DS", "59007 JN75DS", "59 007JN75DS", "59/007/JN75DS", "59,007,jn75ds"]
WAYS += [
    "59|007|JN75DS.",
    "59-007-JN75DS",
    "59 007 JN75 JN75DS",
    "59 JN75DS 007",
    "59 00007 JN75DS",
    "590007 JN75DS",
]


@pytest.mark.parametrize("text", WAYS)
def test_a_whole_exchange_in_one_field(text):
    for field in ("RST_RCVD", "SRX_STRING", "SRX"):
        assert received(record(**PHONE | {field: text})) == EXCHANGE, field
    assert received(record(**PHONE | {"RST_RCVD": "59", "SRX_STRING": text})) == EXCHANGE
    assert received(cabrillo("59 001 JN76AB", text)) == EXCHANGE
    for fields in ("{};;;", ";{};;", ";;{};", ";;;{}", "59;;;{}"):
        assert received(edi(QSO.replace("57;017;;JO70FD", fields.format(text)))) == EXCHANGE, fields


@pytest.mark.parametrize(
    "fields",
    ["59;59007;;JN75DS", "59;007JN75DS;;", "59;007;;JN75 JN75DS", "59;007;JN75DS;JN75", "59;;007;JN75DS"],
)
def test_edi_fields_that_hold_more_or_less(fields):
    assert received(edi(QSO.replace("57;017;;JO70FD", fields)))[::3] == ("59", "JN75DS")
    assert received(edi(QSO.replace("57;017;;JO70FD", fields)))[1] == (BLANK if ";;007" in fields else 7)


def test_a_miscopied_locator_in_the_serial_field_is_kept_as_written():
    assert received(edi(QSO.replace("017;;JO70FD", "020 KN33GY;;"))) == ("57", 20, "", "KN33GY")


@pytest.mark.parametrize("serial", ["1234", "01234", "10007", "12345"])
def test_long_serials(serial):
    for field in ("SRX", "SRX_STRING"):
        assert received(record(**PHONE | {"RST_RCVD": "59", field: serial}))[:2] == ("59", int(serial))
    assert received(cabrillo("59 001 JN76AB", f"59 {serial} JN75DS"))[1] == int(serial)
    assert received(edi(QSO.replace("017", serial)))[1] == int(serial)


@pytest.mark.parametrize("given", [{"SRX": "571234"}, {"SRX_STRING": "571234 JO70FD"}])
def test_wsjt_xs_report_and_serial_in_six_digits(given):
    assert received(record(**given))[:2] == ("-12", 1234)


@pytest.mark.parametrize(
    "content",
    [
        record(BAND="23cm", FREQ="432.2"),
        record(GRIDSQUARE="JN85AA", SRX_STRING="JN75DS"),
        record(STX_STRING="001 JN66AA"),
        record(SRX="7", SRX_STRING="59 008"),
        record(SRX="7", RST_RCVD="59008"),
        edi(QSO.replace(";;JO70FD", ";JO70FE;JO70FD")),
        edi(QSO.replace(";57;", ";57018;")),
    ],
)
def test_two_fields_that_contradict_each_other(content):
    assert "conflicting_fields" in codes(read(content))


def test_fields_that_only_say_more_than_each_other():
    reading = read(record(FREQ="50.313", SRX="7", SRX_STRING="-12 007 JO70FD", STX_STRING="JN76"))
    assert (row(reading)[5:9], reading.log.locator, codes(reading)) == (
        ("-12", 7, "", "JO70FD"),
        "JN76AB",
        [],
    )


@pytest.mark.parametrize(
    ("given", "why"),
    [
        *[({"QSO_COMPLETE": "N"}, "not_completed"), ({"QSO_COMPL": "no"}, "not_completed")],
        *[({"SWL": "Y"}, "listener"), ({"QSO_COMPLETE": "NIL"}, "listener")],
        *[({"PROP_MODE": "SAT"}, "satellite"), ({"SAT_NAME": "RS-44"}, "satellite")],
        *[({"PROP_MODE": mode}, "repeater") for mode in ("rpt", "ECH", "IRL", "INTERNET")],
        *[({"QSO_COMPLETE": "Y", "SWL": "N", "PROP_MODE": "MS"}, ""), ({"QSO_COMPLETE": "?"}, "")],
    ],
)
def test_unclaimed_adif_records(given, why):
    reading = read(record(**given))
    assert (Unclaimed(*column(reading, "unclaimed")).code, codes(reading)) == (why, ["unclaimed"] * bool(why))


def test_an_x_qso_is_unclaimed_and_no_duplicate():
    text = cabrillo("59 001 JN76AB", "59", tag="X-QSO").replace("END-OF-LOG:\n", "")
    (reading,) = read_all(text + cabrillo("59 002 JN76AB", "59 003 JN75DS").split("\n", 2)[2])
    assert (column(reading, "unclaimed"), codes(reading)) == ([Unclaimed.X_QSO, 0], ["x_qso"])


@pytest.mark.parametrize(
    ("given", "minutes"),
    [
        ({"TIME_OFF": "143015"}, 25),
        ({"TIME_ON": "2350", "TIME_OFF": "0010"}, 20),
        ({"TIME_ON": "2350", "TIME_OFF": "0010", "QSO_DATE_OFF": "20260503"}, 20),
        ({"TIME_OFF": "0000"}, 0),
        ({"TIME_OFF": "1404"}, 0),
        ({"TIME_OFF": "1430", "QSO_DATE_OFF": "19700101"}, 0),
        ({"TIME_ON": "", "TIME_OFF": "1430"}, 0),
    ],
)
def test_a_start_and_an_end(given, minutes):
    assert column(read(record(**given)), "duration") == [minutes]
