import csv

import pytest

from scoring.export import as_csv


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1"])
def test_a_formula_stays_text(text):
    assert next(csv.reader([as_csv([[text, -5, 'a,"b"']])])) == [f"'{text}", "-5", 'a,"b"']


def test_a_control_character_neither_ends_a_row_nor_hides_a_formula():
    assert as_csv([["a\r=1", "\x00=1", "b\nc\ud800"]]) == "a =1,' =1,b c \n"
