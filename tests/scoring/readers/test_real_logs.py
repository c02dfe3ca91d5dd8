import re

import pytest

from scoring.locators import distance
from scoring.readers import read_file, read_paths
from scoring.writers.edi import write_edi
from tests.scoring.readers.samples import column, content_of
from tests.shared_data import shared


@pytest.fixture(scope="module")
def napoca():
    return {reading.log.file: reading for reading in read_paths([shared("data/napoca-2016")])}


@pytest.fixture(scope="module")
def examples():
    text = shared("rulebooks/iaru-r1-handbook-8.00.txt").read_text(encoding="utf-8")
    found = re.findall(
        r"^\[REG1TEST;1\]\nTName=(?:IARU|AGCW).*?;D$", re.sub("\n+", "\n", text), re.DOTALL | re.MULTILINE
    )
    return [reading for example in found for reading in read_file("example.edi", example.encode())]


def test_every_real_log_and_record_is_read(napoca):
    assert len(napoca) == 130
    assert all(reading.usable for reading in napoca.values())
    assert sum(len(reading.log.records) for reading in napoca.values()) == 3500


def test_nothing_personal_is_in_a_log_or_a_finding(napoca):
    for reading in napoca.values():
        public = f"{content_of(reading.log)} {reading.findings}".lower()
        assert "private" not in public
        assert "example.org" not in public
    assert sum(bool(reading.email) for reading in napoca.values()) == 65


def test_real_logs_can_be_written_and_read_back(napoca):
    for reading in napoca.values():
        (again,) = read_file("again.edi", write_edi(reading.log))
        assert content_of(again.log) == content_of(reading.log)


def test_both_handbook_examples_are_read(examples):
    assert [(reading.usable, reading.log.call, reading.log.exchange) for reading in examples] == [
        (True, "OZ1FDJ", ""),
        (True, "OZ1FDJ", "C"),
    ]
    for reading in examples:
        assert column(reading, "marked_dupe") == [False] * 24 + [True]
        assert sum(column(reading, "claimed_points")) == 11579


def test_the_first_example_scores_what_it_claims(examples):
    points = [int(distance("JO65FR", locator)) + 1 for locator in column(examples[0], "locator")[:24]]
    assert (sum(points), max(points)) == (11579, 1302)
    assert column(examples[0], "call")[points.index(1302)] == "OY9JD"
