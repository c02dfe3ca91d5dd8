import csv

import pytest

from scoring.export import as_csv


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1"])
def test_a_formula_stays_text(text):
    assert next(csv.reader([as_csv([[text, -5, 'a,"b"']])])) == [f"'{text}", "-5", 'a,"b"']
