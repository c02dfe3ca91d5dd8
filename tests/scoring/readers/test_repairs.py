"""A log that has been through a mail or a spreadsheet reads as the clean one, with a note that says so."""

import csv
import quopri
from dataclasses import replace

import pytest

from scoring.findings import Severity
from scoring.readers.repairs import repaired
from scoring.readers.text import decode
from scoring.writers.adif import write_adif
from scoring.writers.cabrillo import write_cabrillo
from scoring.writers.edi import write_edi
from scoring.writers.rsgb import write_rsgb
from tests.scoring.readers import treatments as do
from tests.scoring.readers.samples import (
    CABRILLO,
    QSOS,
    codes,
    column,
    content_of,
    edi,
    read,
    read_all,
    workbook,
)
from tests.shared_data import shared

LOG = read(
    edi(
        "260502;2358;OK1BBB;1;59;001;57;017;OX;JO70FD;484;;;;",
        "260503;0005;DL/9A1CCC/P;2;599;002;559;1104;NP;JN85OK;256;;N;;",
        "260503;0045;DL1DDD;1;55;003;53;002;EH;JN58TD;297;;;;",
        "260503;0910;DL2EEE;7;+05;004;-07;090;AB;JN58TE;298;;;;",
        PClub="Radioklub Žalec, 1st team",
        PExch="AB",
        SPowe="1000",
        SAntH="12;840",
        MOpe1="S51BB;S52CC",
    )
).log
WRITERS = {"edi": write_edi, "cabrillo": write_cabrillo, "adif": write_adif, "rsgb": write_rsgb}
TEXTS = {
    name: decode(write(LOG, personal={"RName": "Private Name", "RHBBS": "op@example.org"}))
    for name, write in WRITERS.items()
}


def assert_restored(kind, treated, *notes):
    reading = read(treated)
    assert content_of(reading.log) == content_of(read(TEXTS[kind]).log)
    assert set(notes) <= set(codes(reading))
    assert reading.private["RName"] == "Private Name"
    assert {finding.severity for finding in reading.findings} <= {Severity.NOTE}


@pytest.mark.parametrize("kind", TEXTS)
@pytest.mark.parametrize("treatment", do.ANY_FORMAT)
def test_any_format_after_any_treatment(kind, treatment):
    note, treat = do.ANY_FORMAT[treatment]
    assert_restored(kind, treat(TEXTS[kind]), note)


@pytest.mark.parametrize("kind", ["edi", "cabrillo", "adif"])
def test_quoted_printable_without_its_headers(kind):
    assert_restored(kind, quopri.encodestring(TEXTS[kind].encode()), "mail")


@pytest.mark.parametrize("wrap", [do.cut_at, do.wrapped_at])
@pytest.mark.parametrize(
    ("kind", "widths"),
    [("adif", range(40, 100)), ("cabrillo", range(56, 96)), ("rsgb", range(72, 84)), ("edi", range(40, 62))],
)
def test_lines_broken_at_any_column(kind, widths, wrap):
    for width in widths:
        assert_restored(kind, wrap(TEXTS[kind], width))
        assert_restored(kind, do.quoted(wrap(TEXTS[kind], width)))


@pytest.mark.parametrize("kind", ["adif", "cabrillo"])
@pytest.mark.parametrize("wrap", [do.cut_at, do.wrapped_at])
def test_lines_broken_after_they_were_quoted(kind, wrap):
    for width in range(66, 81):
        assert_restored(kind, wrap(do.quoted(TEXTS[kind]), width), "quoted")


@pytest.mark.parametrize("kind", ["edi", "cabrillo"])
def test_lines_that_ran_together(kind):
    assert_restored(kind, do.run_together(TEXTS[kind]), "run_together")
    assert_restored(kind, TEXTS[kind].replace("\n", " "), "run_together")


def test_a_joined_qso_keeps_its_line():
    text = do.cut_at(edi(), 45)
    starts = [number for number, line in enumerate(text.split("\n"), 1) if line.startswith("2605")]
    assert column(read(text), "line") == starts


def test_a_long_header_line_that_was_broken():
    antenna = "four long yagis with 17 elements each on a lattice tower, and a dish for the other bands"
    assert read(do.wrapped_at(edi(SAnte=antenna), 72)).log.antenna == antenna


@pytest.mark.parametrize("kind", TEXTS)
def test_a_corrected_log_above_the_quoted_one_is_the_one_meant(kind):
    older = do.quoted(TEXTS[kind].replace("OK1BBB", "OK1XXX"))
    assert content_of(read(f"{TEXTS[kind]}\n{older}").log) == content_of(read(TEXTS[kind]).log)


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])
@pytest.mark.parametrize("padded", [True, False])
@pytest.mark.parametrize(("kind", "opened_at"), [("edi", ";"), ("cabrillo", None), ("adif", None)])
def test_split_into_cells_and_saved(kind, opened_at, separator, quoting, padded):
    assert_restored(kind, do.saved(TEXTS[kind], opened_at, separator, quoting, padded=padded))


@pytest.mark.parametrize("separator", ";,\t")
@pytest.mark.parametrize("kind", TEXTS)
def test_split_only_at_its_commas_and_saved(kind, separator):
    assert_restored(kind, do.saved(TEXTS[kind], ",", separator))


@pytest.mark.parametrize("book", ["xlsx", "xls"])
@pytest.mark.parametrize(("kind", "opened_at"), [("edi", ";"), ("edi", "\0"), ("cabrillo", None)])
def test_saved_as_a_workbook(kind, opened_at, book):
    assert_restored(kind, workbook({"log": do.as_cells(TEXTS[kind], opened_at)}, book), "spreadsheet")


@pytest.mark.parametrize("date", ["03.05.2026", "5/3/2026", "03/05/26"])
def test_a_spreadsheet_has_turned_cabrillos_dates(date):
    text = do.saved(TEXTS["cabrillo"], None, ";").replace("2026-05-03", date)
    assert_restored("cabrillo", text.replace("2026-05-02", date.replace("3", "2")), "spreadsheet")


@pytest.mark.parametrize("separator", [":", ": ", " : ", " ", "\t", " = ", ";", ":="])
def test_edi_headers_with_another_separator(separator):
    assert_restored("edi", TEXTS["edi"].replace("=", separator))


@pytest.mark.parametrize("separator", ["=", " = ", " ", "\t", " : "])
def test_cabrillo_tags_with_another_separator(separator):
    text = "\n".join(
        line if line[:2] == "X-" else line.replace(": ", separator) for line in TEXTS["cabrillo"].split("\n")
    )
    assert_restored("cabrillo", text)


@pytest.mark.parametrize("kind", ["edi", "cabrillo", "adif"])
def test_a_log_that_goes_on_under_a_second_header(kind):
    halves = (replace(LOG, records=records) for records in (LOG.records[:2], LOG.records[2:]))
    reading = read(b"".join(map(WRITERS[kind], halves)))
    assert content_of(reading.log) == content_of(read(TEXTS[kind]).log)
    assert set(codes(reading)) <= {"second_header"}


@pytest.mark.parametrize("kind", ["edi", "cabrillo", "adif"])
def test_a_header_written_twice(kind):
    header = decode(WRITERS[kind](replace(LOG, records=LOG.records[:0])))
    assert content_of(read(header + TEXTS[kind]).log) == content_of(read(TEXTS[kind]).log)


@pytest.mark.parametrize("kind", ["edi", "cabrillo", "adif"])
def test_a_second_header_for_another_station_is_another_log(kind):
    readings = read_all(TEXTS[kind] + TEXTS[kind].replace("S50AAA", "S59ZZZ"))
    assert [(one.log.call, len(one.log.records)) for one in readings] == [("S50AAA", 4), ("S59ZZZ", 4)]


def test_a_second_edi_header_without_its_identifier():
    readings = read_all(edi() + edi(QSOS[0], PBand="432").removeprefix("[REG1TEST;1]\n"))
    assert [(one.log.band, len(one.log.records)) for one in readings] == [("145 MHz", 3), ("435 MHz", 1)]


def test_the_same_log_for_two_sections_stays_two():
    assert [one.log.section for one in read_all(edi() + edi(PSect="6H"))] == ["SINGLE", "6H"]


def test_a_missing_end_of_cabrillo_is_pointed_out():
    assert "cut_short" in codes(read_all(CABRILLO.replace("END-OF-LOG:", ""))[0])


def test_a_missing_end_of_an_adif_record_costs_no_qso():
    assert_restored("adif", TEXTS["adif"].replace("<EOR>", "", 2), "no_record_end")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (do.mailed("I forgot the attachment."), "mail_without_log"),
        (do.mailed("Here", attach=b"%PDF-1.4", encoding="base64"), "mail_without_log"),
        (b"From: a@example.org\nSubject: log\n\nIt follows tomorrow.\n", "mail_without_log"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "__substg1.0_0037".encode("utf-16-le"), "outlook_mail"),
    ],
)
def test_a_mail_that_cannot_be_restored_names_the_cause(data, code):
    assert codes(read(data)) == [code]


def test_no_real_log_is_taken_for_a_damaged_one():
    files = [*shared("data/napoca-2016").rglob("*.edi"), *shared("data/lyac-2015").rglob("*.edi")]
    assert len(files) > 400
    assert [file.name for file in files if repaired(decode(file.read_bytes()))[1]] == []
