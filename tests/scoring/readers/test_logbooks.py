"""A whole logbook in place of one contest's log."""

import pickle
from datetime import UTC, datetime, timedelta

import pytest

from scoring.readers import limits, within
from scoring.readers.excerpts import excerpt
from scoring.readers.weight import weigh
from scoring.rulebook import Period
from tests.scoring.readers import treatments
from tests.scoring.readers.samples import QSO, QSOS, as_adx, codes, column, edi, read, read_all, record

START = datetime(2026, 5, 2, 14, tzinfo=UTC)
PERIOD = Period(START, START + timedelta(days=1))
HOME = {"STATION_CALLSIGN": "S50AAA", "MY_GRIDSQUARE": "JN65AA", "OPERATOR": "S57OLD", "TX_PWR": "5"}
HILL = {"STATION_CALLSIGN": "S50AAA/P", "MY_GRIDSQUARE": "JN76AB", "OPERATOR": "S50AAA", "TX_PWR": "100"}
CONTEST = record(**HILL) + record(**HILL, CALL="OK2CC", QSO_DATE="20260503", TIME_ON="1359")


def at_home(days, **changes):
    return "".join(
        record(**HOME | changes, CALL="DL9XX", QSO_DATE=f"{START + timedelta(days=day):%Y%m%d}")
        for day in days
    )


BOOK = (
    at_home(range(-40, -20), BAND="20m")
    + at_home(range(-20, 0))
    + at_home([0], TIME_ON="0900", BAND="2m")
    + CONTEST
    + at_home([1], TIME_ON="1700")
    + at_home(range(2, 9), BAND="70cm")
)


def in_contest(content):
    return within(read_all(content), PERIOD)


@pytest.mark.parametrize(
    "content",
    [
        BOOK,
        excerpt(BOOK.encode(), [PERIOD]),
        excerpt(BOOK.replace("\n", "\r\n").encode("utf-16"), [PERIOD]),
        treatments.mailed("My log", attach=BOOK.encode(), encoding="base64"),
    ],
)
def test_only_the_contests_qsos_are_taken_and_say_who_sent_them(content):
    (reading,) = in_contest(content)
    log = reading.log
    assert (log.call, log.locator, log.band, log.power) == ("S50AAA/P", "JN76AB", "50 MHz", 100)
    assert (log.operators, column(reading, "call"), column(reading, "line")) == (
        ("S50AAA",),
        ["OK1BBB", "OK2CC"],
        [42, 43],
    )
    (note,) = [
        finding for finding in reading.findings if finding.code not in ("no_email", "no_antenna", "mail")
    ]
    assert (note.code, "49 QSOs" in note.message) == ("logbook", True)


def test_adx_likewise():
    for content in (as_adx(BOOK), excerpt(as_adx(BOOK).encode(), [PERIOD])):
        (reading,) = in_contest(content)
        assert (reading.log.locator, column(reading, "call")) == ("JN76AB", ["OK1BBB", "OK2CC"])


def test_without_a_contest_the_busiest_days_say_who_sent_it():
    reading = read(at_home([-90, -60, -30]) + CONTEST)
    assert (reading.log.call, reading.log.locator, codes(reading)[0]) == ("S50AAA/P", "JN76AB", "logbook")
    assert column(within([pickle.loads(pickle.dumps(reading))], PERIOD)[0], "call") == ["OK1BBB", "OK2CC"]


def test_a_long_one_shrinks_to_what_an_upload_may_weigh():
    book = (at_home(range(-1000, 0)) * 50 + CONTEST).encode()
    short = excerpt(book, [PERIOD])
    assert weigh(book) > limits.UPLOAD_LINES > 100 * weigh(short)
    (reading,) = in_contest(short)
    assert (column(reading, "line"), "50,000 QSOs" in reading.findings[0].message) == ([50_001, 50_002], True)


def test_one_contests_log_is_never_cut_to_an_excerpt():
    assert excerpt(CONTEST.encode(), []) == CONTEST.encode()


@pytest.mark.parametrize("cut", [bytes, lambda data: excerpt(data, [PERIOD])])
def test_a_logbook_without_the_contest_says_so(cut):
    (reading,) = in_contest(cut(at_home(range(-40, -20)).encode()))
    assert (codes(reading), len(reading.log.records)) == (["wrong_contest"], 0)


def test_a_numbered_qso_with_a_mistyped_date_stays_to_confirm_its_partner():
    dates = ["20260502", "20250502", "20260502"]
    (reading,) = in_contest("".join(record(QSO_DATE=date, STX=str(at)) for at, date in enumerate(dates, 1)))
    assert column(reading, "sent_serial") == [1, 2, 3]


def test_an_earlier_contest_has_a_numbering_of_its_own():
    earlier = "".join(record(QSO_DATE="20260307", STX=str(serial)) for serial in (1, 2, 3))
    (reading,) = in_contest(earlier + record(STX="1") + record(STX="2"))
    assert column(reading, "line") == [4, 5]


def test_a_log_with_a_wrong_clock_stays_whole():
    (reading,) = in_contest(
        record(QSO_DATE="20260503", TIME_ON="1300") + record(QSO_DATE="20260503", TIME_ON="1530")
    )
    assert len(reading.log.records) == 2


def test_edi_keeps_a_slip_but_not_a_logbook():
    slip = QSO.replace("260502", "250502")
    assert len(in_contest(edi(slip, *QSOS[1:]))[0].log.records) == 3
    earlier = [QSO.replace("260502", f"2604{day:02}").replace(";001;", ";;") for day in range(1, 9)]
    (reading,) = in_contest(edi(*earlier, *QSOS))
    assert (column(reading, "sent_serial"), codes(reading)[0]) == ([1, 2, 3], "logbook")


def test_cabrillo_over_many_days():
    line = "QSO: 144 PH 2026-{} 1405 G0AAA 59 - {} GW0CCC 57 017 IO81LS\n"
    lines = [line.format(f"04-0{day}", "IO70AA") for day in range(1, 6)] + [line.format("05-02", "IO91WM")]
    (reading,) = in_contest("".join(lines))
    assert (reading.log.locator, column(reading, "line")) == ("IO91WM", [6])
