import pytest

from scoring.log import BLANK
from tests.scoring.readers.samples import CABRILLO, codes, column, minute, read, read_all, row


def cabrillo(*qsos, header="CALLSIGN: G0AAA"):
    return "\n".join(["START-OF-LOG: 2.0", header, *(f"QSO: {qso}" for qso in qsos), "END-OF-LOG:"])


def on(frequency):
    return f"{frequency} PH 2026-05-02 1405 G0AAA 59 001 IO91WM GW0CCC 57 017 IO81LS"


def test_each_band_becomes_a_log():
    two_metres, seventy = read_all(CABRILLO)
    log = two_metres.log
    assert (log.call, log.locator, log.band, log.section) == ("G0AAA/P", "IO91WM", "145 MHz", "MULTI-OP LOW")
    assert (log.operators, log.club, log.claimed_score) == (("G0AAA", "M0BBB"), "Hilltop Group", None)
    assert (two_metres.email, two_metres.remarks) == ("g0aaa@example.org", "Wet and windy")
    assert (two_metres.private["RName"], two_metres.private["RAdr1"]) == ("Private Name", "1 Private Road")
    assert row(two_metres) == (
        minute("2026-05-02 14:05"),
        "GW0CCC",
        1,
        "59",
        1,
        "57",
        17,
        "",
        "IO81LS",
        BLANK,
        False,
    )
    assert (column(two_metres, "line"), column(two_metres, "mode")) == ([13, 15], [1, 6])
    assert (seventy.log.band, column(seventy, "call"), codes(seventy)) == ("435 MHz", ["PA0DDD"], [])


def test_version_2_takes_the_locator_from_its_qsos():
    reading = read(
        cabrillo(on(144), header="CALLSIGN: G0AAA\nCATEGORY: SINGLE-OP 2M LOW\nCLAIMED-SCORE: 212")
    )
    assert (reading.log.locator, reading.log.section, reading.log.claimed_score) == (
        "IO91WM",
        "SINGLE-OP LOW",
        212,
    )


@pytest.mark.parametrize(
    ("frequency", "band"),
    [
        ("50", "50 MHz"),
        ("50150", "50 MHz"),
        ("70", "70 MHz"),
        ("432", "435 MHz"),
        ("1.2G", "1.3 GHz"),
        ("1296200", "1.3 GHz"),
        ("2320", "2.4 GHz"),
        ("10G", "10 GHz"),
        ("10368100", "10 GHz"),
        ("75G", "76 GHz"),
        ("241G", "245 GHz"),
    ],
)
def test_frequencies(frequency, band):
    assert read(cabrillo(on(frequency))).log.band == band


@pytest.mark.parametrize("frequency", ["3520", "14200", "10120", "3573", "24915"])
def test_other_bands_are_left_out(frequency):
    reading = read(cabrillo(on(144), on(frequency)))
    assert (len(reading.log.records), codes(reading)) == (1, ["other_band"])


@pytest.mark.parametrize(
    ("exchange", "expected"),
    [
        ("59 001 IO91WM AB GW0CCC 57 017 IO81LS NP", ("GW0CCC", "57", 17, "NP", "IO81LS")),
        ("59 001 IO91WM AB PA0DDD 57 017 JO22JF", ("PA0DDD", "57", 17, "", "JO22JF")),
        ("59 001 IO91WM GW0CCC 57 017 IO81LS NP 1", ("GW0CCC", "57", 17, "NP", "IO81LS")),
        ("59 001 IO91WM GW0CCC 57 017 IO81LS 0", ("GW0CCC", "57", 17, "", "IO81LS")),
        ("59001 IO91WM GW0CCC 57017 IO81LS", ("GW0CCC", "57", 17, "", "IO81LS")),
        ("59 001 IO91WM DL60AB 57 017 JO31AA", ("DL60AB", "57", 17, "", "JO31AA")),
        ("59 001 IO91WM GWOCCC 57 017 O81LS", ("GWOCCC", "57", 17, "", "O81LS")),
        ("59 001 IO91WM GW0CCC 57 IO81LS", ("GW0CCC", "57", BLANK, "", "IO81LS")),
        ("59 001 IO91WM GW0CCC - 017 -", ("GW0CCC", "", 17, "", "")),
        ("59 001 IO91WM GW0CCC", ("GW0CCC", "", BLANK, "", "")),
        ("IO91WM GW0CCC IO81", ("GW0CCC", "", BLANK, "", "IO81")),
        ("-05 IO91WM GW0CCC +02 IO81", ("GW0CCC", "+02", BLANK, "", "IO81")),
    ],
)
def test_the_exchange_goes_by_words(exchange, expected):
    reading = read(cabrillo(f"144 PH 2026-05-02 1405 G0AAA {exchange}"))
    assert (row(reading)[1], *row(reading)[5:9]) == expected
    assert reading.log.locator == "IO91WM"


def test_a_header_that_disagrees_with_the_qsos_is_pointed_out():
    reading = read(cabrillo(on(144), header="CALLSIGN: G0AAA\nGRID-LOCATOR: IO92AA"))
    assert (reading.log.locator, codes(reading)) == ("IO91WM", ["conflicting_header"])


def test_two_files_joined():
    assert [reading.log.band for reading in read_all(f"{cabrillo(on(144))}\n{cabrillo(on(432))}")] == [
        "145 MHz",
        "435 MHz",
    ]
