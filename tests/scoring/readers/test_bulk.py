from hypothesis import given, settings
from hypothesis import strategies as st

from scoring.readers import bulk, read_files, read_paths
from scoring.readers.edi_kernel import convert
from scoring.readers.formats import skim_content
from tests.scoring.readers.samples import QSO, edi
from tests.shared_data import shared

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
    ["260502"] * 5 + ["20260503", "260230"],
    ["1405", "0000"] * 3 + ["2400", "1460"],
    ["OK1BBB", "DL/S50AAA/P", "TM100", "//1", "s50aaa/p"],
    ["1", "2", "0", ""],
    ["59"],
    ["001", "0"],
    ["599", "59A", "59", "-12"],
    ["17"],
    ["", "AB"],
    ["JO70FD"] * 4 + ["123456", "jn76ab12"],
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


def facts(readings):
    return [(item.usable, item.files, item.log.header(), item.log.records.tobytes()) for item in readings]


@given(st.lists(blocks(), min_size=1, max_size=3))
@settings(max_examples=200, derandomize=True, deadline=None, database=None)
def test_the_kernel_agrees_with_the_careful_reader(logs):
    files = [(f"{number}.edi", edi(*lines).encode()) for number, lines in enumerate(logs)]
    skimmed = [content for file in files for content in skim_content(*file)]
    assert facts(bulk.finish(skimmed)) == facts(read_files(files))


def test_the_kernel_takes_plain_lines_and_hands_back_the_others():
    lines = [QSO, QSO.replace("JO70FD", "jo70fd"), "", QSO + ";D", QSO.replace("0502", "0532")]
    records, odd = convert("".join(f"{line}\n" for line in lines).encode())
    assert (odd.tolist(), records["marked_dupe"][[0, 3]].tolist()) == ([1, 2, 4], [False, True])


def test_real_logs_are_the_same_in_bulk():
    paths = [shared("data/napoca-2016")]
    assert facts(bulk.finish(bulk.skim(paths))) == facts(read_paths(paths))
