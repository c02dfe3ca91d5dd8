import io
import zipfile
from datetime import date, datetime, time

import pytest

from scoring.log import BLANK
from tests.scoring.readers.samples import (
    ATV_CSV,
    codes,
    column,
    content_of,
    minute,
    read,
    read_all,
    row,
    workbook,
)

HEADINGS = ["Date", "Time", "Call", "Report sent", "Report received", "Code", "Locator", "Points"]
CONTACT = ["2026-06-13", "12:05", "PE1BBB", "P5 001", "P4 007", "0735", "JO21EX", 160]
FIRST = (minute("2026-06-13 12:05"), "PE1BBB", 9, "P5", 1, "P4", 7, "0735", "JO21EX", 160, False)
COVER = [["Call sign", "PA0AAA"], ["IARU locator", "JO22JF"], ["Name", "Private Name"]]


def stations(readings):
    return [
        (reading.log.band, reading.log.locator, reading.log.exchange, len(reading.log.records))
        for reading in readings
    ]


def test_a_csv_sheet():
    reading = read(ATV_CSV)
    assert (reading.format, reading.log.call, codes(reading)) == ("atv", "PA0AAA", [])
    assert stations([reading]) == [("1.3 GHz", "JO22JF", "0418", 2)]
    assert row(reading) == FIRST
    assert row(reading, 1)[3:9] == ("P0", 2, "P3", 11, "", "JO21EE12")
    assert (column(reading, "line"), reading.private) == ([9, 10], {"RName": "Private Name"})


@pytest.mark.parametrize("separator", [",", "\t"])
def test_other_separators(separator):
    assert content_of(read(ATV_CSV.replace(";", separator)).log) == content_of(read(ATV_CSV).log)


@pytest.mark.parametrize("code", ["1963.0", "1,963", "1.963", "1 963", "1963,00"])
def test_a_code_that_a_spreadsheet_has_formatted_as_a_number(code):
    text = f"Code sent;{code}\nDate;Time;Call;Code;Locator\n2026-06-13;12:05;G0BBB;{code};IO92AA\n"
    reading = read(text)

    assert (reading.log.exchange, reading.log.records["exchange"].tolist()) == ("1963", [b"1963"])


@pytest.mark.parametrize(
    ("cover", "heading", "first", "second"),
    [
        ("0418", "Remarks", "on 1296 since 2018", "new code sent 4826, saw 3691"),
        ("", "Code sent", "0418", "4826"),
        ("0418 / 4826", "Remarks", "", ""),
    ],
)
def test_the_new_code_for_a_rover_that_has_moved(cover, heading, first, second):
    reading = read(
        f"Call;PA0AAA\nLocator;JO22AA\nBand;70cm\nCode;{cover}\nDate;Time;Call;Code seen;Locator;{heading}\n"
        f"2026-06-13;13:00;PA0R/P;2580;JO22KK;{first}\n2026-06-13;15:00;PA0R/P;3691;JO22MM;{second}\n"
    )
    assert reading.log.exchange == "0418, 4826"
    assert not {"unmarked_dupe", "bad_own_code"} & set(codes(reading))


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
@pytest.mark.parametrize(
    "when",
    [
        (date(2026, 6, 13), time(12, 5)),
        (datetime.fromisoformat("2026-06-13 12:05"), ""),
        (46186, 725 / 1440),
        (260613, 1205),
        ("13/06/2026", "12:05:40"),
        ("6/13/26", "12:05 PM"),
        ("13.6.2026", 12.05),
        ("Sat 13 June 2026", "1205z"),
    ],
)
def test_dates_and_times_as_text_or_values(kind, when):
    sheets = {"Cover": COVER, "23cm": [["A title"], [], HEADINGS, [*when, *CONTACT[2:5], 735, *CONTACT[6:]]]}
    assert row(read(workbook(sheets, kind))) == FIRST


@pytest.mark.parametrize(
    ("written", "meant", "warned"),
    [
        ("09/06/2018", "2018-06-09", False),
        ("06/09/2018", "2018-06-09", False),
        ("03/05/2018", "2018-05-03", True),
    ],
)
def test_a_date_that_could_be_two_is_taken_as_the_weekend(written, meant, warned):
    reading = read(workbook({"23cm": [*COVER, HEADINGS, [written, *CONTACT[1:]]]}))
    assert (column(reading, "minute"), "ambiguous_date" in codes(reading)) == (
        [minute(f"{meant} 12:05")],
        warned,
    )


@pytest.mark.parametrize(
    "headings",
    [
        [
            ["No.", "Date", "UTC", "Station", "Sent", "", "Received", "", "", "", "Points"],
            ["", "", "", "", "Report", "Nr", "Report", "Nr", "Code", "Locator"],
        ],
        [
            ["", "", "", "", "Sent", "", "Received"],
            ["#", "Date", "Time", "Call", "P", "Nr", "P", "Nr", "Code", "Locator", "Points"],
        ],
        [["Nr", "Datum", "Tijd", "Call", "Rapport", "Nr", "Rapport", "Nr", "Code", "Locator", "Punten"]],
        [
            [
                "",
                "date",
                "time in UTC",
                "call sign of the station worked/seen",
                "report sent",
                "",
                "report received",
                "",
                "(seen) four digit code",
                "IARU locator received",
                "number of points claimed",
            ]
        ],
    ],
)
def test_columns_are_found_by_their_headings(headings):
    rows = [
        [1, *CONTACT[:3], 5, 1, "p4", 7, *CONTACT[5:]],
        [2, "", "", "", "", 2, "", "", "", "", 0],
        ["Total", *[""] * 9, 160],
    ]
    reading = read(workbook({"Cover": COVER, "23cm": [*headings, *rows]}))
    assert (row(reading), len(reading.log.records), codes(reading)) == (FIRST, 1, ["no_own_code"])


@pytest.mark.parametrize(
    "bands",
    [
        [["Band", "Code", "Claimed score"], ["70 cm", 1296, 80], ["23 cm", 418, 160], ["13 cm", "", 0]],
        [["Band", "70cm", "23cm"], ["Code", 1296, "0418"], ["Score", 80, 160]],
        [["Code 70cm", 1296], ["Code 23cm", "0418"], ["Score 70cm", 80], ["Score 23cm", 160]],
        [["435 MHz", 1296, 80], ["1.3 GHz", "0418", 160]],
    ],
)
def test_the_cover_gives_each_bands_code_and_score(bands):
    sheets = {
        "Cover": COVER + bands,
        "70cm": [HEADINGS, CONTACT],
        "Log": [["Log for 1.3 GHz"], HEADINGS, CONTACT],
        "13cm": [HEADINGS],
    }
    readings = read_all(workbook(sheets))
    assert stations(readings) == [("435 MHz", "JO22JF", "1296", 1), ("1.3 GHz", "JO22JF", "0418", 1)]
    assert [reading.log.claimed_score for reading in readings] == [80, 160]


@pytest.mark.parametrize(
    "sheets",
    [
        {
            "23cm": [["Code", 1357], HEADINGS, CONTACT],
            "23cm (2)": [["Locator:", "JO22KG", "Code:", 2468], HEADINGS, CONTACT],
        },
        {"23cm": [["Code: 1357"], HEADINGS, CONTACT, ["Locator", "JO22KG"], ["Code", 2468], CONTACT]},
        {
            "Log": [
                [*HEADINGS, "Band", "Own locator", "Code sent"],
                [*CONTACT, "23cm", "JO22JF", 1357],
                [*CONTACT, "", "JO22KG", 2468],
            ]
        },
    ],
)
def test_a_rover_has_a_log_for_each_place(sheets):
    readings = read_all(workbook({"Cover": COVER} | sheets))
    assert stations(readings) == [("1.3 GHz", "JO22JF", "1357", 1), ("1.3 GHz", "JO22KG", "2468", 1)]
    assert [codes(reading) for reading in readings] == [[], []]


@pytest.mark.parametrize(
    ("code", "allowed"),
    [("2222", False), ("4567", False), ("5432", False), ("12345", False), ("2223", True), ("1357", True)],
)
def test_the_four_digit_code_rule(code, allowed):
    reading = read(ATV_CSV.replace("0418", code).replace("0735", code))
    assert (codes(reading), reading.usable) == ([] if allowed else ["bad_own_code", "bad_code"], True)


def test_a_receive_only_station():
    reading = read(ATV_CSV.replace("PA0AAA", "NL12345").replace("Code sent;0418", "").replace("P4 007", "-"))
    assert (reading.usable, reading.log.call, reading.log.exchange) == (True, "NL12345", "")
    assert row(reading)[5:8] == ("", BLANK, "0735")


@pytest.mark.parametrize(
    ("plain", "saved"),
    [
        (";160", ';1.6E+02;"Good\nsignal"'),
        (";160", ';160;"stray'),
        ("0735", "０７３５"),
        ("P5 001", "P5\xa0001"),
    ],
)
def test_what_spreadsheets_do_to_a_csv_file(plain, saved):
    assert content_of(read(ATV_CSV.replace(plain, saved)).log) == content_of(read(ATV_CSV).log)


def test_a_workbook_with_endless_styles_is_refused():
    packed = io.BytesIO(workbook({"23cm": [*COVER, HEADINGS, CONTACT]}))
    with zipfile.ZipFile(packed, "a") as archive:
        archive.writestr("xl/more-styles.xml", "<styleSheet>" + "<xf/>" * 100_001)
    assert codes(read(packed.getvalue())) == ["workbook_too_large"]
