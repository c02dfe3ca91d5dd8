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


def test_markup_in_text_is_text_and_blanks_keep_their_columns():
    row = ['</t></is><f>1+1</f>&amp;"', None, "", " Čačak ", 0, -3, "x" * 40_000]

    (sheet,) = sheets([row])

    assert [cell.value for cell in sheet[2]] == [row[0], None, None, " Čačak ", 0, -3, "x" * 32_767]


def test_text_like_a_formula_stays_text_when_edited_on_any_sheet(monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 2)

    found = sheets([["=1+1", "S50A"]] * 2)

    assert [[cell.quotePrefix for cell in sheet[2]] for sheet in found] == [[True, False]] * 2
    assert all(sheet["A1"].font.bold and sheet.freeze_panes == "A2" for sheet in found)


def test_without_rows_there_are_only_the_headings():
    assert [list(sheet.values) for sheet in sheets([])] == [[("call",)]]
