import pytest

from scoring.readers import read_files
from tests.scoring.readers.samples import QSOS, codes, column, edi, read, workbook

LOG = edi().encode()
ROWS = [["Maraton S50AAA"], ["Št. zveze", "Znak", "Kanal"], [1, "OK1BBB", "V40"], [2], [3, "DL1DDD", "v 22"]]


@pytest.mark.parametrize(
    "data",
    [
        b"001 V40\r\n003 V22\r\n",
        b"1\tV40\n2\t\n3\tV22",
        b"QSO,channel\n1,V40\n3,V22",
        b"Kanali\n1. v40\n3 - V22",
        b"1/V40, 3/V22",
        b"1 V40\n-----\n3 V22\n=====",
        "Kanal;Št. zveze\nV40;1\nV22;3".encode("cp1250"),
        "001=V40\n003=V22".encode("utf-16"),
        workbook({"List1": ROWS}),
        workbook({"List1": ROWS}, "xls"),
    ],
    ids=range(10),
)
def test_channels_go_into_the_exchange_by_sent_serial(data):
    (reading,) = read_files([("channels", data), ("log.edi", LOG)])
    assert (column(reading, "exchange"), reading.findings) == (["V40", "", "V22"], ())
    assert reading.files == ("log.edi", "channels")


@pytest.mark.parametrize(
    "data",
    [b"1 145.500\n2 145,2125", b"1;145,5\n2;145,2125", workbook({"a": [[1, 145.5], [2, 145.2125]]})],
    ids=range(3),
)
def test_a_frequency_serves_as_the_channel(data):
    (reading,) = read_files([("log.edi", LOG), ("channels", data)])
    assert column(reading, "exchange") == ["145.500", "145.2125", ""]


@pytest.mark.parametrize("data", [b"1-2 V20\n3 V22", b"QSO;Kanal\n1 - 2;V20\n3;V22"])
def test_a_range_of_qsos_shares_a_channel(data):
    (reading,) = read_files([("log.edi", LOG), ("channels", data)])
    assert (column(reading, "exchange"), reading.findings) == (["V20", "V20", "V22"], ())


def test_a_range_longer_than_any_run_on_one_channel_is_not_read():
    (reading,) = read_files([("log.edi", LOG), ("channels", b"1 V20\n2 V21\n3-9999 V22")])
    assert (column(reading, "exchange"), codes(reading)) == (["V20", "V21", ""], ["channel_unread"])


def test_a_bad_first_row_is_not_taken_for_a_title():
    (reading,) = read_files([("log.edi", LOG), ("channels", b"QSO;Kanal\nx;V40\n2;V41\n3;V42")])
    assert codes(reading) == ["channel_unread"]


def test_what_does_not_fit_is_said():
    log = edi(QSOS[0].replace(";;JO", ";V16;JO"), QSOS[1]).encode()
    (reading,) = read_files([("log.edi", log), ("channels", b"1 V40\n2 V41\nsee you\n9 V42")])
    assert column(reading, "exchange") == ["V16", "V41"]
    assert sorted(codes(reading)) == ["channel_conflict", "channel_unmatched", "channel_unread"]


@pytest.mark.parametrize(
    ("name", "title", "joined"),
    [
        ("b.txt", "", 1),
        ("S50AAA_432.txt", "", 1),
        ("k.txt", "S51BB\n", 2),
        ("k.txt", "S50AAA 2m\n", 0),
        ("k.txt", "", None),
        ("S59ZZZ.txt", "", None),
    ],
)
def test_which_log_a_list_belongs_to(name, title, joined):
    logs = [("a.edi", LOG), ("b.edi", edi(PBand="432").encode()), ("c.edi", edi(PCall="S51BB").encode())]
    readings = read_files([*logs, (name, f"{title}1 V40".encode())])
    assert [len(reading.files) == 2 for reading in readings[:3]] == [index == joined for index in range(3)]
    assert [codes(reading) for reading in readings[3:]] == (
        [["channels_without_log"]] if joined is None else []
    )


def test_a_list_alone_says_what_it_needs():
    assert "EDI log" in read("1 V40\n2 V41").findings[0].message
