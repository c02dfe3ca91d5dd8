"""Tables of past results, read into rows."""

import csv
import io
from fractions import Fraction

import openpyxl
import pytest

from contests.common.refusal import RefusedError
from contests.organising.archive.headings import Role
from contests.organising.archive.reading import Corrections, read_results
from contests.runs.imported import tables_of
from scoring.export import COLUMNS, tables_as_csv
from scoring.results import Odx
from tests.contests.helpers import edi
from tests.shared_data import shared

IARU_HEADINGS = (
    '"Section","Band","Rank","Rank for prize","Call","WWL","Claimed score","Claimed QSOs",'
    '"Cross checked score","Cross checked QSOs","# deleted QSOs","% error score","Unique","% unique score",'
    '"% CW QSOs","% MGM QSOs","cross checked ODX call","cross checked ODX QRB","Millimeter Group score",'
    '"PWR(W)","RTX","Ant","ASL(m)",\n'
)


def iaru_row(section="SO 70 MHz", band="70 MHz", rank=1, call="S50AAA", score=900, qsos=3, antenna="Yagi"):
    cells = (section, band, rank, 0, call, "JN75AA", 1000, 4, score, qsos, "", "10,0 %", 1, "", "", "")
    cells += ("OK1DDD", 334, 0, "PWR(W): 2,5", "TRX:", f"Ant: {antenna}", "ASL(m):", "")
    return "".join(f'"{cell}",' for cell in cells) + "\n"


def read(text, name="results.csv", **corrections):
    return read_results(
        name, text.encode() if isinstance(text, str) else text, "", Corrections(**corrections)
    )


def rows(text, **options):
    found = read(text, **options)
    assert found.problems == []
    return [(log.band, log.section, log.rank, log.call, log.exact_score) for log in found.logs]


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for line in lines:
            sheet.append(line)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(("name", "count"), [("145-mhz", 766), ("uhf", 713), ("50-mhz-mgm", 17)])
def test_the_iaru_robots_exports_agree_with_a_plain_reading(name, count):
    data = shared(f"data/iaru-results/{name}.csv").read_bytes()
    found = read(data)
    given = list(csv.DictReader(io.StringIO(data.decode("latin-1"))))

    assert (found.problems, found.is_iaru, len(found.logs), len(given)) == ([], True, count, count)
    standings = {"DIS": "disqualified", "CHECKLOG": "check_log"}
    for log, row in zip(found.logs, given, strict=True):
        code = row["Section"].split()[0]
        assert (log.call, log.locator, log.band) == (row["Call"], row["WWL"], row["Band"])
        assert (log.standing, log.section) == (
            (standings[code], "") if code in standings else ("entered", code)
        )
        figures = (log.rank, log.score, log.qsos, log.unique_qsos, log.deleted_qsos)
        names = ("Rank", "Cross checked score", "Cross checked QSOs", "Unique", "# deleted QSOs")
        assert figures == tuple(int(row[name]) if row[name] else None for name in names)
        assert (log.odx.km if log.odx else 0) == int(row["cross checked ODX QRB"] or 0)
        assert log.antenna == " ".join("".join(filter(str.isprintable, row["Ant"][4:])).split())
        if name == "50-mhz-mgm":  # Its claims are all 0, beside scores that are not.
            assert (log.claimed_score, log.deleted_points_percent) == (None, None)
        elif log.rank:
            assert log.claimed_score == int(row["Claimed score"])
            assert log.deleted_points_percent == float(row["% error score"][:-2].replace(",", "."))


@pytest.mark.parametrize("antenna", ['24" dish', 'dish 24"', '"Big", "old" one', "two\nlines", "a; b; c; d"])
def test_what_the_iaru_robot_leaves_unquoted_costs_no_row(antenna):
    found = read(IARU_HEADINGS + iaru_row(antenna=antenna) + iaru_row(rank=2, call="S51BBB"))

    assert [(log.call, log.antenna) for log in found.logs] == [
        ("S50AAA", antenna.replace("\n", " ")),
        ("S51BBB", "Yagi"),
    ]
    assert (found.logs[0].power, found.logs[0].odx) == (2.5, Odx("OK1DDD", "", 334))


def test_other_exports_of_the_iaru_robot():
    text = (
        IARU_HEADINGS
        + iaru_row("MO 245 GHz", "245 GHz")
        + iaru_row("DIS 300 GHz", "300 GHz", "", score="", qsos="")
    )
    text += iaru_row("SO Overall", "") + iaru_row("SO Millimeter group", "24 GHz and up", call="SWL-OK")
    text += iaru_row(rank="", score="", qsos="") + iaru_row(call="S51BBB", score=-5)

    assert rows(text) == [
        ("245 GHz", "MO", 1, "S50AAA", 900),
        ("300 GHz", "", None, "S50AAA", None),
        ("", "SO Overall", 1, "S50AAA", 900),
        ("", "SO Millimeter group", 1, "SWL-OK", 900),
        ("70 MHz", "SO", None, "S50AAA", None),
        ("70 MHz", "SO", 1, "S51BBB", -5),
    ]


def test_an_export_that_was_cut_short_is_refused():
    with pytest.raises(RefusedError, match="Line 3 is cut short"):
        read(IARU_HEADINGS + iaru_row() + iaru_row()[:68])


@pytest.mark.parametrize(
    "headings",
    [
        "Rank;Call sign;Name;Locator;QSOs;Score",
        "Platz;Rufzeichen;Name;Locator;QSO;Punkte",
        "Pořadí;Značka;Jméno;Lokátor;Počet spojení;Body",
        "Pos.;Nominativo;Nome;Locatore;Collegamenti;Punteggio",
        "Classement;Indicatif;Nom;Locator;Liaisons;Points",
        "Miejsce;Znak;Imię i nazwisko;Lokator;Łączności;Wynik",
        "Mesto;Klicni znak;Ime;Lokator;Št. zvez;Točke",
        "Loc;Indicativ;Nume;Locator;Legături;Punctaj",
    ],
)
def test_headings_in_each_language(headings):
    found = read(f"{headings}\n1.;s50aaa/p;Private;jn75aa;12;1 234\n2.;OK1DDD;Private;JN78AA;30;987\n")

    assert [column.role for column in found.columns.values()] == [
        "rank",
        "call",
        "none",
        "locator",
        "qsos",
        "score",
    ]
    assert [(log.rank, log.call, log.locator, log.qsos, log.score) for log in found.logs] == [
        (1, "S50AAA/P", "JN75AA", 12, 1234),
        (2, "OK1DDD", "JN78AA", 30, 987),
    ]


@pytest.mark.parametrize("headings", ["Sija,Kutsu,Ruutu,Yhteydet,Pisteet\n", ""])
def test_without_known_headings_the_cells_decide(headings):
    assert rows(f"Kisa 432 MHz\n{headings}1,OH1AAA,KP20AA,9,5000\n2,OH2BBB,KP21AA,8,700\n") == [
        ("435 MHz", "", 1, "OH1AAA", 5000),
        ("435 MHz", "", 2, "OH2BBB", 700),
    ]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("12.345", "987", (12345, 987)),
        ("1,234,567", "12,345", (1234567, 12345)),
        ("12'345", "1\u202f000", (12345, 1000)),
        ("1.234,50", "99,5", (Fraction("1234.5"), Fraction("99.5"))),
        ("12.345", "9.5", (Fraction("12.345"), Fraction("9.5"))),
        ("1.2E+4", "0", (12000, 0)),
    ],
)
def test_scores_however_they_are_written(first, second, expected):
    assert tuple(row[4] for row in rows(f"Call;Score\nS50AAA;{first}\nS51BBB;{second}\n")) == expected


def test_ranks_stay_as_given_and_follow_from_the_scores_where_none_is():
    given = "Rank,Call,Score\n1st,S50AAA,5\n2.-3.,S51BBB,9\n,OE3CCC,9\nHC,OK1DDD,7\nDQ,S52EEE,\n"
    assert [row[2] for row in rows(given)] == [1, 2, 2, None, None]
    assert "Line 3: S51BBB has a higher score than a station that ranks above it." in read(given).notes
    assert [row[2] for row in rows("Call,Score\nS50AAA,5\nS51BBB,9\nOE3CCC,9\nOK1DDD,7\n")] == [4, 1, 1, 3]


def test_the_score_is_the_figure_that_the_ranks_follow():
    text = "Pl,Call,Claimed score,QSO points,Mult,Total\n1,S50AAA,99,10,9,90\n2,S51BBB,99,20,2,40\n"
    assert [row[4] for row in rows(text)] == [90, 40]
    assert [row[4] for row in rows(text, roles={"qso points": Role.SCORE})] == [10, 20]


def test_titles_and_sections_as_heading_rows():
    text = """Sommercontest 2009;;
        Ergebnisliste;;

        Einmann 144 MHz;;
        Platz;Rufzeichen;Punkte
        1;DL1AAA;50
        ;;
        Platz;Rufzeichen;Punkte
        2;DL2BBB;40
        70 cm;;
        Kategorie: Mehrmann;;
        Platz;Rufzeichen;Punkte
        1;DL0CCC;30
        ;Summe;120
        Kontrolllogs;;
        ;DL3DDD;
        DL6GGG, DL7HHH;;
        Disqualifiziert: DL4EEE, DL5FFF
        Ausgewertet von Private Name, DL9ZZZ;;
        Auswerter:;DL9ZZZ"""

    assert rows(text) == [
        ("145 MHz", "Einmann", 1, "DL1AAA", 50),
        ("145 MHz", "Einmann", 2, "DL2BBB", 40),
        ("435 MHz", "Mehrmann", 1, "DL0CCC", 30),
        *(("435 MHz", "", None, call, None) for call in ("DL3DDD", "DL6GGG", "DL7HHH", "DL4EEE", "DL5FFF")),
    ]
    assert [log.standing for log in read(text).logs[5:]] == ["check_log", "disqualified", "disqualified"]
    assert "Private" not in repr(read(text).logs)


def test_the_first_section_may_have_any_name():
    text = "Cup 2009\nAlpha\nRank,Call,Score\n1,S50AAA,5\nBeta\nRank,Call,Score\n1,S51BBB,4\n"
    assert [row[1] for row in rows(text)] == ["Alpha", "Beta"]


def test_a_workbook_with_a_sheet_for_each_band():
    data = workbook(
        About=[["Thanks to all"]],
        _144_MHz=[
            ["Category", "Call", "Points", "Errors %"],
            ["SO", "S50AAA", 12345, 0.035],
            [None, "S51BBB", 7.5],
        ],
        MO_23cm=[["Call", "Points"], ["S52EEE", 3]],
        Clubs=[["Rank", "Club", "Points"], [1, "Radio club", 3]],
    )
    assert rows(data) == [
        ("145 MHz", "SO", 1, "S50AAA", 12345),
        ("145 MHz", "SO", 2, "S51BBB", Fraction("7.5")),
        ("1.3 GHz", "MO", 1, "S52EEE", 3),
    ]
    assert read(data).logs[0].deleted_points_percent == 3.5
    assert "Nothing is taken from the sheet “Clubs”." in read(data).notes


def test_a_section_is_one_however_it_is_spelt():
    text = "Section,Rank,Call,Score\nSingle,1,S50AAA,5\nSINGLE.,2,S51BBB,4\n,3,OE3CCC,3\n"
    assert {(log.table, log.section) for log in read(text).logs} == {("Single", "Single")}


def test_our_own_download_comes_back_as_it_was():
    lines = [
        "145 MHz SO,145 MHz,SO,1,S50AAA,JN75AA,9,10,2,1,10.0,0,OK1DDD,JN78AA,334,S5,1",
        "145 MHz SO,145 MHz,SO,2,S51BBB,JN76AA,5,5,1,0,0.0,0,,,,S5,2",
        "Overall,,,1,S50AAA,JN75AA,18,,2,1,10.0,0,,,,S5,1",
    ]
    tables = tables_of(read("\n".join([",".join(COLUMNS), *lines])).logs)
    assert tables_as_csv(tables).splitlines()[1:] == lines


def test_an_overall_table_with_a_column_for_each_band():
    text = "Class.,Call,144 MHz,432 MHz,Totale\n1,I1AAA,50,70,120\n2,I2BBB,,10,10\n"
    assert rows(text) == [("", "", 1, "I1AAA", 120), ("", "", 2, "I2BBB", 10)]


def test_tables_side_by_side_are_not_read_by_half():
    assert "side by side" in read("Call,Score,,Call,Score\nS50AAA,5,,S51BBB,4\n").problems[0]


def test_a_remark_among_the_ranks_is_no_section():
    found = read("Rank,Call,Score\n1,S50AAA,5\nCorrected by Private Name\n2,S51BBB,4\n")
    assert [log.section for log in found.logs] == ["", ""]
    assert found.notes == ["Line 3: This row is a remark, and is left out."]


def test_a_score_that_its_comma_has_split_is_a_bad_row():
    (problem,) = read("Call,Score,QSOs\nS50AAA,12,345,40\nS51BBB,900,123\n").problems
    assert problem.startswith("Line 2: The row has too many cells.")


def test_each_bad_row_is_named_with_its_line():
    text = "Title\n\nRank,Call,Band,Score\n1,S50AAA,2m,10\n2,S51BBB,2m,1o\n3,,2m,8\n4,Jan Novak,2m,7\n"
    text += "x,OE3CCC,2m,6\n6,OK1DDD,2m,\n7,S52EEE,28 MHz,4\n,what,,ever\n"

    assert [problem.split(":")[0] for problem in read(text).problems] == [f"Line {n}" for n in range(5, 12)]
    assert rows(text, skipped=["5", "6", " 7", "8", "9", "10", "11"]) == [("145 MHz", "", 1, "S50AAA", 10)]


def test_personal_columns_are_never_read():
    text = "Call,Name,Address,E-mail,Antenna,Score\nS50AAA,Jan Novak,Long Lane 12,jan@example.org,"
    text += "Yagi of Jan Novak jan@example.org,5\n"
    chosen = {"name": Role.CLUB, "address": Role.SECTION, "e mail": Role.CLUB}

    (log,) = read(text, roles=chosen).logs
    assert (log.club, log.section, log.antenna) == ("", "", "Yagi of")


@pytest.mark.parametrize("data", [b"", b"%PDF-1.4", b"<html><table>", b"PK\x03\x04 broken", edi()])
def test_what_is_no_table_is_refused(data):
    with pytest.raises(RefusedError, match=r"empty|not a table|damaged"):
        read(data)


@pytest.mark.parametrize(
    "headings",
    [
        "Rank;Call;Claimed;;Final;;ODX\n;;QSO;Points;QSO;Points;Call;km\n",
        ";;Claimed;;Final;;ODX\nRank;Call;QSO;Points;QSO;Points;Call;km\n",
        "Rank;Call;Claimed;Claimed;Checked;Checked;ODX;ODX\n;;QSOs;score;QSOs;score;call;km\n",
    ],
)
def test_headings_in_two_rows(headings):
    (log,) = read(f"{headings}1;S59AA;400;1500;390;1450;LZ1AA;850\n").logs
    assert (log.call, log.section, log.claimed_score, log.qsos, log.score) == ("S59AA", "", 1500, 390, 1450)
    assert log.odx == Odx("LZ1AA", "", 850)


def test_one_bands_qsos_are_not_those_of_the_total():
    (log,) = read("Rank;Call;2m;;70cm;;Total\n;;QSO;Points;QSO;Points\n1;S59AA;4;150;3;200;350\n").logs
    assert (log.band, log.qsos, log.score) == ("", None, 350)


def test_a_section_right_of_the_call_is_no_row_of_headings():
    assert rows("Rank;Call;Score;QSOs\n;;Section A;144 MHz\n1;S59AA;9;1\n") == [
        ("145 MHz", "A", 1, "S59AA", 9)
    ]


def test_roman_ranks_and_calls_with_their_operators():
    assert rows("Loc;Indicativ;Scor\nI;YO5AAA (YO5XX);9\nII.;YO2BBB/P op. YO2YY;8\n3;YO8CCC @YO8KZZ;7\n") == [
        ("", "", 1, "YO5AAA", 9),
        ("", "", 2, "YO2BBB/P", 8),
        ("", "", 3, "YO8CCC", 7),
    ]


def test_check_logs_in_a_sentence_or_on_their_own_sheet():
    def check_logs(data):
        return [log.call for log in read(data).logs if log.standing == "check_log"]

    assert check_logs("Call,Score\nG4AAA,9\nChecklogs came from G3EEE, G0FFF and M0GGG.\n") == [
        *("G3EEE", "G0FFF", "M0GGG")
    ]
    results = [["Call", "Score"], ["G4AAA", 9]]
    assert check_logs(workbook(Results=results, Check_logs=[["Call"], ["G3EEE"]])) == ["G3EEE"]
    found = read("Call,Score\nG4AAA,9\nLog check by G3EEE\nG4BBB,8\n")
    assert [(log.call, log.rank) for log in found.logs] == [("G4AAA", 1), ("G4BBB", 2)]
    assert "Line 3: This row is a remark, and is left out." in found.notes


def test_lines_that_a_spreadsheet_put_into_one_cell_each():
    export = IARU_HEADINGS + iaru_row() + iaru_row(rank=2, call="S51BBB", score=800)
    cells = [[line] for line in export.splitlines()]
    csv.writer(saved := io.StringIO(), delimiter=";").writerows(cells)
    assert read(saved.getvalue()).logs == read(workbook(Sheet1=cells)).logs == read(export).logs != []
    assert "not split into columns" in read("Nr  Call    Points\n1   OZ1AAA  801\n").problems[-1]


@pytest.mark.parametrize(
    "title",
    ["Results after cross check", "Výsledky po kontrole", "Pořadí po kontrole", "Results, with check logs"],
)
def test_a_title_about_checking_makes_no_check_logs(title):
    assert rows(f"{title}\nRank;Call;Score\n1;OK1AA;9\n") == [("", "", 1, "OK1AA", 9)]


def test_a_section_goes_on_over_a_page_break():
    page = "Cup 2010\nRank;Call;Score\n"
    assert rows(f"{page}SO\n1;DL1AA;9\nPage 1 of 2\n{page}2;DL2AA;8\nYouth\n{page}1;DL0AA;7\n") == [
        ("", "SO", 1, "DL1AA", 9),
        ("", "SO", 2, "DL2AA", 8),
        ("", "Youth", 1, "DL0AA", 7),
    ]


def test_numbers_around_sections_and_words_after_ranks():
    text = "Rank;Call;Score\n1;Single\n1 ex aequo;DL1AA;9\nMO 144 MHz (12 logs)\n1. místo;DL0AA;7\n"
    assert rows(text) == [("", "1 Single", 1, "DL1AA", 9), ("145 MHz", "MO", 1, "DL0AA", 7)]
