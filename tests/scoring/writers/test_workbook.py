import io

from openpyxl import load_workbook

from scoring.writers import workbook


def sheets(rows):
    return load_workbook(io.BytesIO(workbook.write_workbook("QSOs", ["call"], rows))).worksheets


def test_text_stays_text_and_numbers_stay_numbers():
    (sheet,) = sheets([["=1+1", "#N/A", "001", "a\x00\x1bb\ufffe", "\t=1", 7, 0.5]])

    assert [(cell.value, cell.data_type) for cell in sheet[2]] == [
        *(("=1+1", "s"), ("#N/A", "s"), ("001", "s"), ("a  b ", "s"), (" =1", "s")),
        *((7, "n"), (0.5, "n")),
    ]


def test_rows_beyond_a_sheet_go_on_the_next(monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 3)

    found = {sheet.title: [row[0] for row in sheet.values] for sheet in sheets([[1], [2], [3]])}

    assert found == {"QSOs": ["call", 1, 2], "QSOs 2": ["call", 3]}
