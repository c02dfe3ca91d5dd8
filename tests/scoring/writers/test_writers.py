import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.bands import BAND_NAMES
from scoring.log import BLANK, RECORD, Log
from scoring.readers import read_files
from scoring.writers.adif import write_adif
from scoring.writers.atv import atv_template, write_atv
from scoring.writers.cabrillo import write_cabrillo
from scoring.writers.edi import write_edi
from scoring.writers.rsgb import write_rsgb, write_rsgb_cover, write_rsgb_qsos
from tests.scoring.readers.samples import ATV_CSV, codes, content_of, edi, minute, read, read_all

WRITERS = [write_edi, write_cabrillo, write_adif, write_rsgb]
LOG = read(
    edi(PClub="Radioklub Žalec", MOpe1="S51BB;S52CC", SAntH="12;840", CToSc="1037", SPowe="0,3", PExch="AB")
).log


@st.composite
def logs(draw, modes):
    serials = st.integers(1, 9999) | st.just(BLANK)
    reports = st.sampled_from(["59", "599", "53A", "-12", ""])
    record = st.tuples(
        st.just(0),
        st.integers(minute("2026-05-02 14:00"), minute("2026-05-03 14:00")) | st.just(BLANK),
        st.sampled_from(["OK1BBB", "DL/S51BB/P", "DL60AB", "9A1C", "2E0ABC"]),
        st.sampled_from(modes),
        *(reports, serials, reports, serials),
        st.sampled_from(["", "NP", "V40"]),
        st.sampled_from(["JO70FD", "JO70", "N16TS", ""]),
        st.integers(0, 9999) | st.just(BLANK),
        *(st.booleans(), st.just(0), st.just(0)),
    )
    records = np.array(draw(st.lists(record, min_size=1, max_size=5)), RECORD)
    return replace(LOG, band=draw(st.sampled_from(BAND_NAMES)), records=records)


@pytest.mark.parametrize(
    ("write", "modes", "lost"),
    [
        (write_edi, range(10), ()),
        (write_adif, range(10), ()),
        (write_cabrillo, [0, 1, 2, 6, 7], ("claimed_points", "marked_dupe")),
        (write_rsgb, [0, 1, 2, 5, 6, 7, 8, 9], ()),
    ],
)
@given(data=st.data())
@settings(max_examples=100, derandomize=True, deadline=None, database=None)
def test_a_written_log_reads_back(write, modes, lost, data):
    log, without = data.draw(logs(modes)), ("line", *lost)
    assert content_of(read(write(log)).log, without=without) == content_of(log, without=without)


@pytest.mark.parametrize("write", WRITERS)
def test_personal_data_is_written_only_when_given(write):
    personal = {"RName": "Private Name", "RHBBS": "a@example.org", "RAdr1": "Private Road 7", "RPoCo": "4000"}
    assert not read(write(LOG)).private
    assert read(write(LOG, personal=personal)).private == personal


@pytest.mark.parametrize("write", WRITERS)
def test_text_cannot_break_out_of_its_field(write):
    reading = read(
        write(replace(LOG, club="A\r\nPCall=DL9XX\nCALLSIGN: DL9XX"), contest_name="x\n[QSORecords;0]")
    )
    assert (reading.log.call, len(reading.log.records), codes(reading)) == ("S50AAA", 3, [])


def test_edi_conforms():
    data = write_edi(replace(LOG, club="", band="2.4 GHz"), contest_name="May", remarks="Simulated [all]")
    lines = data.decode("ascii").split("\r\n")
    assert lines[:4] == ["[REG1TEST;1]", "TName=May", "TDate=20260502;20260503", "PCall=S50AAA"]
    assert {"PBand=2,3 GHz", "CQSOs=3;1", "CQSOP=1037", "CODXC=OK1BBB;JO70FD;484"} <= set(lines)
    assert lines[37:41] == [
        "[Remarks]",
        "Simulated (all)",
        "[QSORecords;3]",
        "260502;1405;OK1BBB;1;59;001;57;017;;JO70FD;484;;;;",
    ]


def test_rsgb_as_two_files():
    (reading,) = read_files([("a.cov", write_rsgb_cover(LOG)), ("a.log", write_rsgb_qsos(LOG))])
    assert content_of(reading.log) == content_of(LOG)


def test_an_atv_workbook_reads_back():
    home = replace(read(ATV_CSV).log, power=20.0, antenna="=1+1", claimed_score=400, section="Rover")
    logs = [home, replace(home, locator="JO22KG", exchange="2468"), replace(home, band="10 GHz")]
    assert [content_of(reading.log) for reading in read_all(write_atv(logs))] == [
        content_of(log) for log in logs
    ]


def test_the_template_can_be_filled_in():
    book = openpyxl.load_workbook(io.BytesIO(atv_template()))
    book["Cover"]["B4"], book["Cover"]["B5"], book["1.3 GHz"]["B3"] = "PA0AAA", "JO22JF", "0418"
    for column, value in enumerate(
        ["2026-06-13", "12:05", "PE1BBB", "P5", "1", "P4", "7", "0735", "JO21EX"], 1
    ):
        book["1.3 GHz"].cell(9, column, value)
    book.save(filled := io.BytesIO())
    reading = read(filled.getvalue())
    expected = Log(call="PA0AAA", locator="JO22JF", band="1.3 GHz", exchange="0418")
    assert (content_of(reading.log)[0], len(reading.log.records)) == (content_of(expected)[0], 1)
    assert (reading.private, codes(reading)) == ({}, [])


def test_the_empty_template_is_refused():
    assert "no_qsos" in codes(read(atv_template()))


@pytest.mark.parametrize(
    ("write", "unclaimed", "durations"),
    [
        (write_edi, [0, 1, 2, 3, 4, 5], [25, 0, 0, 0, 0, 0]),
        (write_adif, [0, 1, 2, 3, 4, 5], [25, 0, 0, 0, 0, 0]),
        (write_cabrillo, [0, 1, 1, 1, 1], [0] * 5),
        (write_rsgb, [0, 2, 2, 2, 2], [0] * 5),
    ],
)
def test_no_format_turns_an_unclaimed_qso_into_a_claimed_one(write, unclaimed, durations):
    records = np.tile(LOG.records, 2)
    records["unclaimed"], records["duration"][0] = range(6), 25
    back = read(write(replace(LOG, records=records))).log.records
    assert (back["unclaimed"].tolist(), back["duration"].tolist()) == (unclaimed, durations)
    assert not back["marked_dupe"].any()
