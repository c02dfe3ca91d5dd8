import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.readers import read_file
from tests.scoring.readers import samples
from tests.scoring.readers.samples import QSO, column, content_of, edi, read, read_all

TEXTS = {
    "edi": edi(),
    "cabrillo": samples.CABRILLO,
    "adif": samples.ADIF,
    "rsgb": samples.RSGB_COVER + samples.RSGB_QSOS,
    "atv": samples.ATV_CSV,
}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250", "cp1251", "cp1252"]
SEEDED = settings(max_examples=60, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("page", "call", "name"),
    [
        ("cp1250", "OK1AAA", "Jiří Dvořák"),
        ("cp1250", "DL1AAA", "Jiří Dvořák"),
        ("cp1250", "S50AAA", "Žiga Kovačič"),
        ("cp1250", "OE1AAA", "Žiga Kovačič"),
        ("cp1250", "9A1AAA", "Đuro Perić"),
        ("cp1250", "SP1AAA", "Łukasz Wałęsa"),
        ("cp1250", "HA1AAA", "Győző Szűcs"),
        ("cp1250", "YO1AAA", "Ştefan Ţăranu"),
        ("cp1250", "OM1AAA", "Ľuboš Kováč"),
        ("cp1251", "LZ1AAA", "Иван Петров"),
        ("cp1251", "S50AAA", "Иван Петров"),
        ("cp1251", "UT1AAA", "Євген Їжак"),
        ("cp1252", "OZ1AAA", "Søren Kjær"),
        ("cp1252", "S50AAA", "Søren Ågård"),
        ("cp1252", "F1AAA", "Hélène Lefèvre"),
        ("cp1252", "YO1AAA", "François Lefèvre"),
        ("cp1252", "EA1AAA", "José Muñoz"),
        ("cp1252", "LZ1AAA", "Jürgen Groß"),
        ("cp1252", "CT1AAA", "João Conceição"),
        ("cp1252", "I1AAA", "Niccolò Forlì"),
        ("utf-16-le", "LZ1AAA", "Иван Петров"),
        ("utf-16-be", "OK1AAA", "Jiří Dvořák"),
    ],
)
def test_names_are_intact(page, call, name):
    assert read(edi(PCall=call, RName=name).encode(page)).private["RName"] == name


@pytest.mark.parametrize(
    ("page", "written", "call"),
    [("cp1251", "ОК1ВВВ", "OK1BBB"), ("cp1251", "LZ1АВ", "LZ1AB"), ("cp1252", "DLØAB", "DL0AB")],
)
def test_look_alikes_in_a_code_page(page, written, call):
    assert column(read(edi(QSO.replace("OK1BBB", written)).encode(page)), "call") == [call]


def test_a_stray_byte_does_not_spoil_utf8():
    assert read(edi(RName="Иван", SRXEq="X").encode().replace(b"=X", b"=\xff\xff")).private["RName"] == "Иван"


@pytest.mark.parametrize("format_name", TEXTS)
@given(
    encoding=st.sampled_from(ENCODINGS),
    ends=st.sampled_from([["\n"], ["\r\n"], ["\r"], ["\n", "\r\n"]]),
    case=st.sampled_from([str, str.lower, str.upper]),
    indent=st.sampled_from(["", " ", "   "]),
    padding=st.sampled_from(["", "  ", "\t"]),
    tail=st.sampled_from(["", "\x1a", "\n\n", "\0\0\0"]),
    random=st.randoms(use_true_random=True),
)
@SEEDED
def test_encoding_line_ends_case_and_padding_change_nothing(
    format_name, encoding, ends, case, indent, padding, tail, random
):
    text = TEXTS[format_name]
    lines = [
        indent + case(line).replace(";", f"{padding[:1].strip(chr(9))};") + padding
        for line in text.splitlines()
    ]
    readings = read_all(("".join(line + random.choice(ends) for line in lines) + tail).encode(encoding))

    def facts(readings):
        return [
            (reading.format, str(content_of(reading.log, without=())).lower(), reading.findings)
            for reading in readings
        ]

    assert facts(readings) == facts(read_all(text))
    assert readings[0].format == format_name


def check_survives(data):
    readings = read_file("any", data)
    assert readings
    for reading in readings:
        assert "reader_failed" not in [finding.code for finding in reading.findings]
        assert not reading.usable or (reading.log.call and reading.log.locator and reading.log.band)
        assert "\0" not in f"{''.join(map(str, reading.log.header().values()))}{reading.remarks}"


@given(st.binary(max_size=300) | st.text(max_size=300).map(str.encode))
@SEEDED
def test_any_bytes_give_findings(data):
    check_survives(data)


@pytest.mark.parametrize("kind", [*TEXTS, "zip", "xlsx", "xls", "channels"])
@given(st.randoms(use_true_random=True))
@SEEDED
def test_damaged_files_give_findings(kind, random):
    if kind in ("xlsx", "xls"):
        data = samples.workbook({"Log": [line.split(";") for line in samples.ATV_CSV.splitlines()]}, kind)
    else:
        data = (
            samples.zipped(TEXTS) if kind == "zip" else TEXTS.get(kind, "QSO;Kanal\n1;V40\n2;V41\n").encode()
        )
    data = bytearray(data)
    for _ in range(random.randint(1, 8)):
        at = random.randrange(len(data))
        scrap = random.choice(
            [random.randbytes(2), b"9" * 30, b"\n", b";", b" ", b"", "²٣ß".encode(), b"<", b":"]
        )
        data[at : at + (random.choice([0, 1, 9]) if kind in TEXTS else len(scrap))] = scrap
    check_survives(bytes(data))


def test_nor_does_one_on_the_same_line():
    assert read(edi(RName="Иван X").encode().replace(b" X", b" \xff")).private["RName"] == "Иван"
