from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.readers.edi_records import read_block, read_line
from scoring.readers.notes import Notes
from scoring.readers.records import as_records

ODD = [
    "",
    " ",
    "D",
    "d ",
    "ERROR",
    '"59"',
    "59001",
    "020 KN33GY",
    "JO70",
    "N16TS",
    "ОК1ВВ",
    "-1",
    "9" * 12,
    "x" * 40,
    "a@b.org",
    "DL/S50AAA/P",
    "DL/S50AAA/M",
    "DL/S50AA",
    "1405",
]
USUAL = [
    ["260502", "20260503"],
    ["1405", "0000"],
    ["OK1BBB", "s50aaa/p"],
    ["1", ""],
    ["59"],
    ["001", "0"],
    ["599", "-12"],
    ["17"],
    ["", "AB"],
    ["JO70FD", "jn76ab12"],
    ["484", ""],
    ["", "N"],
    [""],
    [""],
    ["", "D"],
    [""],
    [""],
]
CHARACTERS = st.characters(codec="utf-8", exclude_characters="\0\n")


@st.composite
def blocks(draw):
    usual_width, lines = draw(st.integers(10, 17)), []
    random = draw(st.randoms(use_true_random=True))
    for _ in range(draw(st.integers(0, 12))):
        cells = [random.choice(values) for values in USUAL]
        for _ in range(random.choice([0, 0, 1, 1, 3])):
            cells[random.randrange(len(cells))] = random.choice(
                [*ODD, draw(st.text(CHARACTERS, max_size=10))]
            )
        lines.append(";".join(cells[: random.choice([usual_width] * 6 + [random.randrange(18)])]))
    return lines


@given(blocks())
@settings(max_examples=400, derandomize=True, deadline=None, database=None)
def test_the_quick_path_agrees_with_the_careful_one(lines):
    quick, careful = Notes(), Notes()
    records = read_block("\n".join(lines), 5, quick)
    rows = [row for line, text in enumerate(lines, 5) if (row := read_line(text, line, careful))]
    assert records.tobytes() == as_records(rows).tobytes()
    assert quick.findings() == careful.findings()
