import struct
import zipfile

import pytest

from scoring.readers import limits, read_file, read_paths, unpack
from tests.scoring.readers.samples import ADIF, CABRILLO, QSO, codes, edi, read, read_all, workbook, zipped


@pytest.mark.parametrize(
    ("name", "data", "code", "said"),
    [
        ("a.edi", b"", "empty_file", "empty"),
        ("a.edi", b"\xef\xbb\xbf \r\n\x1a", "empty_file", "empty"),
        ("a.edi", b"\x89PNG\r\n\x1a\n", "picture", "picture"),
        ("a.edi", b"\xff\xd8\xff\xe0", "picture", "picture"),
        ("a.edi", b"\0\0\0\x18ftypheic", "picture", "picture"),
        ("a.edi", b"%PDF-1.7\nPCall=S50AAA", "pdf", "EDI"),
        ("a.doc", b"\xd0\xcf\x11\xe0" + bytes(600), "office_document", "Plain Text"),
        (
            "a.docx",
            zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
            "office_document",
            "Plain Text",
        ),
        ("a.ods", zipped({"mimetype": "", "content.xml": ""}), "office_document", ".xlsx"),
        ("a.xlsx", workbook({"a": [["Shopping"], ["Eggs", 6]]}), "unknown_spreadsheet", "template"),
        ("a.xlsx", zipped({"[Content_Types].xml": "", "xl/workbook.xml": "<"}), "damaged_workbook", "again"),
        ("a", b'<?xml version="1.0"?><stream:stream xmlns="minos:client">', "logger_file", "Minos"),
        ("a.GJV", b"\x01\x02 anything", "logger_file", "EDI"),
        ("a.rar", b"Rar!\x1a\x07", "other_archive", "zip"),
        ("a.edi", b"<!DOCTYPE html><html>", "web_page", "web page"),
        ("a.edi", b"Dear manager, here is my log", "unknown_format", "EDI"),
        ("a.zip", zipped({"a.edi": edi()})[:-30], "damaged_zip", "damaged"),
        ("a.zip", zipped({"README.txt": "Hello"}), "empty_zip", "no log"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_log_is_named_for_what_it_is(name, data, code, said):
    reading = read(data, name)
    assert (reading.usable, reading.missing, reading.log.file, codes(reading)) == (False, (), name, [code])
    assert said in reading.findings[0].message


def test_the_content_decides_and_not_the_name():
    assert [read_all(text, "photo.jpg")[0].format for text in (edi(), CABRILLO, ADIF)] == [
        "edi",
        "cabrillo",
        "adif",
    ]


def test_a_zip_gives_its_files_without_the_clutter():
    clutter = dict.fromkeys(
        ["logs/", "__MACOSX/logs/._a.edi", ".DS_Store", "Thumbs.db", "truth.json", "LICENSE.txt"], "x"
    )
    data = zipped({"logs/b.edi": edi(), "a.edi": "", "more.zip": zipped({"c.edi": edi()}), **clutter})
    assert list(unpack("all.zip", data)) == [
        ("a.edi", b""),
        ("logs/b.edi", edi().encode()),
        ("more.zip/c.edi", edi().encode()),
    ]
    assert [(reading.log.file, reading.usable) for reading in read_all(data)] == [
        ("a.edi", False),
        ("b.edi", True),
        ("c.edi", True),
    ]


def test_other_files_unpack_to_themselves():
    for data in (b"", edi().encode(), workbook({"a": [[1]]})):
        assert list(unpack("a", data)) == [("a", data)]


def test_a_damaged_or_locked_member_costs_only_itself():
    data = bytearray(
        zipped({"a.edi": edi(), "b.edi": edi(PCall="S51BB"), "c.edi": edi()}, zipfile.ZIP_STORED).replace(
            b"S51BB", b"S52CC"
        )
    )
    data[data.rindex(b"PK\x01\x02") + 8] |= 1
    readings = [reading for member in unpack("a.zip", bytes(data)) for reading in read_file(*member)]
    assert [codes(reading) for reading in readings] == [[], ["damaged_zip"], ["encrypted_zip"]]


def test_paths(tmp_path):
    (tmp_path / "logs/deeper").mkdir(parents=True)
    (tmp_path / "nothing").mkdir()
    for name in ("logs/b.edi", "logs/a.edi", "logs/deeper/c.edi"):
        (tmp_path / name).write_text(edi())
    for name in ("logs/.hidden", "logs/truth.json", "notes.json"):
        (tmp_path / name).write_text("{}")
    (tmp_path / "logs/z.zip").write_bytes(zipped({"d.edi": edi()}))
    (tmp_path / "logs/loop").symlink_to(tmp_path)
    readings = read_paths(
        tmp_path / name for name in ("gone.edi", "logs", "nothing", "notes.json", "notes.json/x")
    )
    assert [(reading.log.file, codes(reading)) for reading in readings] == [
        ("gone.edi", ["missing_file"]),
        *((f"{name}.edi", []) for name in "abcd"),
        ("nothing", ["empty_folder"]),
        ("notes.json", ["unknown_format"]),
        ("x", ["unreadable_file"]),
    ]


def test_a_log_of_20000_records_is_read():
    assert len(read(edi(*[QSO] * 20_000)).log.records) == 20_000


def test_a_zip_of_20000_logs_is_unpacked():
    assert (
        sum(1 for _ in unpack("a.zip", zipped({f"{n}.edi": "x" for n in range(20_000)}, zipfile.ZIP_STORED)))
        == 20_000
    )


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: b"x" * (limits.FILE_BYTES + 1), "file_too_large"),
        (lambda: zipped({"a.edi": bytes(limits.FILE_BYTES + 1)}), "file_too_large"),
        (lambda: edi(*[QSO] * (limits.RECORDS + 1)), "too_many_records"),
        (lambda: edi(*[QSO] * (limits.RECORDS // 2 + 1)) * 2, "too_many_records"),
        (lambda: CABRILLO + "QSO: 144\n" * limits.RECORDS, "too_many_records"),
        (lambda: "<CALL:1>x<EOR>" * (limits.RECORDS + 1), "too_many_records"),
        (lambda: edi(SAnte="x" * limits.LINE_LENGTH), "line_too_long"),
        (lambda: edi() + "\n" * limits.LINES, "too_many_lines"),
        (lambda: edi() * (limits.LOGS_IN_FILE + 1), "too_many_logs"),
        (lambda: zipped({"1.zip": zipped({"2.zip": zipped({"a.edi": edi()})})}), "nested_zip"),
        (
            lambda: zipped(
                {"[Content_Types].xml": "", "xl/workbook.xml": bytes(limits.WORKBOOK_UNPACKED_BYTES + 1)}
            ),
            "workbook_too_large",
        ),
    ],
)
def test_past_a_limit_comes_a_refusal(make, code):
    assert codes(read(make())) == [code]


@pytest.mark.parametrize(
    ("limit", "value", "code"),
    [("ZIP_FILES", 4, "too_many_files"), ("ZIP_UNPACKED_BYTES", 25_000, "zip_too_large")],
)
def test_zips_inside_a_zip_share_its_limits(monkeypatch, limit, value, code):
    monkeypatch.setattr(limits, limit, value)
    inner = zipped({"a.edi": edi() + "\n" * 10_000, "b.edi": edi() + "\n" * 10_000})
    assert [codes(reading) for reading in read_all(zipped({"1.zip": inner, "2.zip": inner}))] == [
        [],
        [],
        [code],
    ]


def test_two_members_of_one_name_stay_apart():
    data = zipped({"a.edi": "one", "b.edi": "two"}).replace(b"b.edi", b"a.edi")
    assert dict(unpack("a.zip", data)) == {"a.edi": b"one", "(2)/a.edi": b"two"}


def test_an_xls_file_whose_sectors_run_in_a_circle():
    data = bytearray(workbook({"a": [[1]]}, "xls"))
    # Call the workbook a short stream, and take a sector of zeros as its table: sector 0 then follows itself.
    struct.pack_into("<3i", data, 56, 8192, 7, 1)
    struct.pack_into("<2i", data, data.index("Root Entry".encode("utf-16-le")) + 116, -2, 1)
    assert codes(read(bytes(data))) == ["damaged_workbook"]
