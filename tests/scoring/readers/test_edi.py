import pickle

import pytest

from scoring.findings import Severity
from scoring.log import BLANK
from tests.scoring.readers.samples import (
    FIRST_LINE,
    QSO,
    QSOS,
    codes,
    column,
    content_of,
    edi,
    minute,
    read,
    read_all,
    row,
)

CLEAN = (minute("2026-05-02 14:05"), "OK1BBB", 1, "59", 1, "57", 17, "", "JO70FD", 484, False)


def test_a_clean_log_is_read_without_findings():
    reading = read(
        edi(PClub="S59ZZZ", RCall="S50AAA", MOpe1="s51bb;S52CC", SAntH="12;840", CToSc="1037"), "a/b.edi"
    )
    assert reading.log.header() == {
        "file": "b.edi",
        "call": "S50AAA",
        "locator": "JN76AB",
        "band": "145 MHz",
        "section": "SINGLE",
        "exchange": "",
        "operators": ["S50AAA", "S51BB", "S52CC"],
        "club": "S59ZZZ",
        "power": 100,
        "antenna": "9 el yagi",
        "antenna_height": "12;840",
        "claimed_score": 1037,
    }
    assert (reading.usable, reading.findings, reading.format, reading.files) == (
        True,
        (),
        "edi",
        ("a/b.edi",),
    )
    assert reading.email == "s50aaa@example.org"
    assert row(reading) == CLEAN
    assert column(reading, "line") == [FIRST_LINE + 5, FIRST_LINE + 6, FIRST_LINE + 7]


def test_a_reading_survives_pickling():
    reading = read(edi(SPowe=""))
    copy = pickle.loads(pickle.dumps(reading))
    assert (content_of(copy.log), copy.findings, copy.private) == (
        content_of(reading.log),
        reading.findings,
        reading.private,
    )


@pytest.mark.parametrize(
    "start",
    ["\n\n", "From: a@example.org\nSubject: my [REG1TEST;1] log\n\n", "[Logger]\nPCall=DL9XX\nPBand=432\n\n"],
)
def test_what_comes_before_the_identifier_is_skipped(start):
    reading = read(start + edi())
    assert content_of(reading.log) == content_of(read(edi()).log)
    assert column(reading, "line")[0] == FIRST_LINE + start.count("\n")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("[REG1TEST;1]", "[REGITEST;1]"),
        ("[REG1TEST;1]\n", ""),
        ("[Remarks]\n", ""),
        ("[QSORecords;3]\n", ""),
        (";3]", "]"),
    ],
)
def test_a_damaged_or_missing_marker_costs_nothing(right, wrong):
    assert content_of(read(edi().replace(right, wrong)).log) == content_of(read(edi()).log)


def test_keys_in_any_case_repeated_unknown_or_misspelt():
    reading = read(
        edi(
            PCall=None,
            RHBBS=None,
            PCALL=" s50aaa ",
            pcall="S50AAA",
            LSoft="X 1.0",
            CsExcs="0;0;1",
            RHBS="a@example.org",
        )
    )
    assert (reading.log.call, reading.email, reading.findings) == ("S50AAA", "a@example.org", ())
    assert reading.private == {"RName": "Private Name", "LSoft": "X 1.0", "RHBBS": "a@example.org"}


def test_a_key_given_twice_differently_is_pointed_out():
    reading = read(edi(PSect="", psect="MULTI", pband="432"))
    assert (reading.log.section, reading.log.band, codes(reading)) == (
        "MULTI",
        "145 MHz",
        ["conflicting_header"],
    )


@pytest.mark.parametrize(
    ("band", "spellings"),
    [
        ("145 MHz", ["144", "145 MHz", "2m"]),
        ("435 MHz", ["432MHz", "430 MHz", "70cm"]),
        ("1.3 GHz", ["1,3 GHz", "1.3 GHz", "1296"]),
        ("2.4 GHz", ["2,3 GHz", "2.4 GHz", "2,3"]),
        ("122 GHz", ["120 GHz", "122 GHz"]),
        ("134 GHz", ["144 GHz"]),
        ("245 GHz", ["245 GHz", "248 GHz"]),
    ],
)
def test_bands(band, spellings):
    assert {read(edi(PBand=spelling)).log.band for spelling in spellings} == {band}


@pytest.mark.parametrize(
    "section", ["SOSB", "Multi operator", "Single op LOW power", "SO-6H", "CHECK LOG", ""]
)
def test_the_section_is_kept_as_written(section):
    reading = read(edi(PSect=f" {section} "))
    assert (reading.log.section, reading.findings) == (section, ())


@pytest.mark.parametrize("dates", ["20260501;20260502", "20260502", "20250503;20250504", "May", None])
def test_the_contests_name_and_dates_do_not_matter(dates):
    reading = read(edi(TDate=dates, TName="Anything"))
    assert (row(reading), reading.findings) == (CLEAN, ())


@pytest.mark.parametrize(
    ("written", "watts"),
    [
        *[
            ("1000;;;", 1000),
            ("50W", 50),
            ("0,3", 0.3),
            ("2.5 w", 2.5),
            ("1.5 kW", 1500),
            ("200mW", 0.2),
            ("1,000 W", 1000),
        ],
        *[
            ("20 dBW", 100),
            ("2x500W", 1000),
            ("GS35 700 W", 700),
            ("100 Watts", 100),
            ("50 Вт", 50),
            ("0.500", 0.5),
        ],
        *[("GS1B", None), ("FT 847", None), ("FT-847", None), ("0", None), ("", None), ("nan", None)],
    ],
)
def test_power(written, watts):
    reading = read(edi(SPowe=written))
    assert (reading.log.power, codes(reading, besides=())) == (watts, [] if watts else ["no_power"])


def test_missing_details_are_all_listed_and_cost_nothing():
    reading = read(edi(RHBBS="S50BOX", SPowe=None, SAnte=""))
    assert sorted(codes(reading, besides=())) == ["no_antenna", "no_email", "no_power"]
    assert (reading.usable, reading.email) == (True, "")


def test_remarks_are_only_text():
    remarks = "[All on 144]\nPCall=DL9XX\nSPowe=5\n[END of story]\n[QSORecords;99]\nBye"
    reading = read(edi(remarks=remarks))
    assert (reading.remarks, reading.findings) == (remarks, ())
    assert content_of(reading.log) == content_of(read(edi()).log)


@pytest.mark.parametrize("count", [0, 2, 4])
@pytest.mark.parametrize("end", ["", "[END; Logger 1.0]\n-- \nSent from my phone; 73\n"])
def test_a_wrong_count_is_a_warning(count, end):
    reading = read(edi(count=count) + end)
    assert len(reading.log.records) == 3
    assert [(finding.code, finding.line) for finding in reading.findings] == [
        ("record_count", FIRST_LINE - 1)
    ]


def test_qsos_added_below_the_end_are_read():
    reading = read(edi(*QSOS[:2], count=3) + f"[END]\n{QSOS[2]}\n")
    assert (column(reading, "line"), reading.findings) == ([FIRST_LINE, FIRST_LINE + 1, FIRST_LINE + 3], ())


@pytest.mark.parametrize(
    "line",
    [
        QSO[:-3],
        QSO[:-1],
        QSO + ";",
        QSO.lower(),
        QSO.replace(";", " ; "),
        QSO.replace(";", "\t"),
        f'"{QSO}"',
        "20" + QSO,
        QSO.replace("1405", "14:05"),
        QSO.replace("59;001;57;017", "59001;;57017;"),
        *(QSO.replace("017", serial) for serial in ("17", "0017", "017/", "017/B")),
        QSO.replace("017;;JO70FD", "017 JO70FD;;"),
        QSO.replace(";;JO70FD", ";JO70FD;"),
        QSO.replace("OK1BBB", "ОК1ВВВ").replace("JO70FD", "JО7ØFD"),
    ],
)
def test_other_spellings_give_the_same_record(line):
    reading = read(edi(line))
    assert row(reading) == CLEAN
    assert {finding.severity for finding in reading.findings} <= {Severity.NOTE}


@pytest.mark.parametrize("flags", [";;;;D", ";;;D", ";;;d;", ";;;;D;", ";D", ";;;;;D"])
def test_the_duplicate_mark_in_any_column(flags):
    reading = read(edi(QSO, QSO.removesuffix(";;;;") + flags))
    assert (column(reading, "marked_dupe"), reading.findings) == ([False, True], ())


@pytest.mark.parametrize(
    "line",
    [
        ";;;;;;;;;;;;;;",
        " ;;;",
        "",
        "260502;1406;ERROR;;;002;;;0;;;",
        "260502;;error;;;002;;;;;0;;;;",
        ";;ERROR",
    ],
)
def test_placeholders_and_blank_rows_are_no_records(line):
    reading = read(edi(QSOS[0], line, QSOS[1], count=2))
    assert (column(reading, "line"), reading.findings) == ([FIRST_LINE, FIRST_LINE + 2], ())


@pytest.mark.parametrize("report", ["53A", "56S", "57F", "-12", "26"])
def test_reports_are_kept(report):
    assert column(read(edi(QSO.replace(";57;", f";{report};"))), "received_report") == [report]


@pytest.mark.parametrize(
    ("mode", "joined", "report", "serial"),
    [
        (2, "599001", "599", 1),
        (1, "591001", "59", 1001),
        (2, "53A012", "53A", 12),
        (2, "5991001", "599", 1001),
        (0, "59 004", "59", 4),
    ],
)
def test_a_report_joined_to_its_serial(mode, joined, report, serial):
    reading = read(edi(f"260502;1405;OK1BBB;{mode};59;001;{joined};;;JO70FD;484;;;;"))
    assert row(reading)[5:7] == (report, serial)


@pytest.mark.parametrize(
    ("right", "wrong", "field", "value", "code"),
    [
        ("JO70FD", "jo70fd12ab", "locator", "JO70FD12AB", None),
        ("JO70FD", "JO70", "locator", "JO70", "short_locator"),
        ("JO70FD", "O70FD", "locator", "O70FD", "bad_locator"),
        ("JO70FD", "", "locator", "", "incomplete_qso"),
        ("017", "", "received_serial", BLANK, "incomplete_qso"),
        ("484", "", "claimed_points", BLANK, None),
        ("484", "0", "claimed_points", 0, None),
        ("484", "483.6", "claimed_points", 483, None),
        (";1;", ";;", "mode", 0, None),
        ("260502", "260231", "minute", BLANK, "bad_date"),
        ("1405", "2561", "minute", BLANK, "bad_time"),
        ("OK1BBB", "OKBBB?", "call", "OKBBB?", "bad_call"),
        ("OK1BBB", "", "call", "", "bad_call"),
    ],
)
def test_a_damaged_qso_stays_a_record(right, wrong, field, value, code):
    reading = read(edi(QSO.replace(right, wrong), QSOS[1]))
    assert column(reading, field)[0] == value
    assert [(finding.code, finding.line) for finding in reading.findings] == (
        [(code, FIRST_LINE)] if code else []
    )
    assert reading.usable


@pytest.mark.parametrize(
    "line",
    ["73 and thanks", "Date;Time;Call;Mode;RST;Nr;RST;Nr;Exch;WWL;Pts;;;;", "260502;1406;;;;002;;;;;;;;;"],
)
def test_a_line_that_is_no_qso_costs_only_itself(line):
    reading = read(edi(QSOS[0], line, QSOS[1], count=2))
    assert column(reading, "call") == ["OK1BBB", "9A1CCC/P"]
    assert [(finding.code, finding.line) for finding in reading.findings] == [("not_a_qso", FIRST_LINE + 1)]


def test_sundays_qsos_dated_saturday():
    (finding,) = read(edi(*QSOS[:2], QSOS[2].replace("260503", "260502"))).findings
    assert (finding.code, finding.line) == ("time_backwards", FIRST_LINE + 2)
    assert "14 h 11 min" in finding.message


def test_an_unmarked_duplicate_is_found_by_base_call():
    (finding,) = read(edi(QSO, QSO.replace("OK1BBB", "DL/OK1BBB/P"))).findings
    assert (finding.code, finding.line) == ("unmarked_dupe", FIRST_LINE + 1)


def test_repeated_findings_are_counted_and_hide_no_others():
    reading = read(edi(*["nonsense"] * 25, QSO.replace("1405", "x"), count=1))
    assert codes(reading) == ["not_a_qso"] * 10 + ["bad_time"]
    assert reading.findings[9].message.endswith("15 more like this.")


@pytest.mark.parametrize("between", ["", "[END]", "\x1a\ufeff", "\n[END;x]\n\n"])
def test_two_logs_in_one_file(between):
    first = edi() + between
    one, two = read_all(first + edi(QSO, PBand="432"))
    assert (one.log.band, len(one.log.records), two.log.band) == ("145 MHz", 3, "435 MHz")
    assert column(two, "line") == [first.count("\n") + FIRST_LINE]
    assert one.findings == two.findings == ()


def test_answers_make_a_log_usable():
    reading = read(edi(PCall="Private Name", PWWLo=None, PBand="VHF"))
    assert (reading.usable, reading.missing, len(reading.log.records)) == (
        False,
        ("call", "locator", "band"),
        3,
    )
    partly = reading.completed(call="s50aaa", locator="somewhere")
    assert (partly.usable, partly.missing) == (False, ("locator", "band"))
    whole = partly.completed(call="DL9XX", locator="jn76ab", band="2m")
    assert (whole.usable, whole.findings) == (True, ())
    assert content_of(whole.log) == content_of(read(edi()).log)


def test_nothing_is_asked_of_a_log_without_qsos():
    reading = read(edi("", PCall="", count=0))
    assert (reading.missing, reading.completed(call="S50AAA").usable) == ((), False)
    assert "no_qsos" in codes(reading)
