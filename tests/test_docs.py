"""What the manual promises."""

import re
from importlib import import_module
from pathlib import Path

import pytest

from scoring.writers.edi import write_edi
from tests.scoring.builders import Contest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text()


@pytest.mark.parametrize(
    ("module", "names"), re.findall(r"^\| `(scoring\.\w+)` \| (.+) \|$", ARCHITECTURE, re.M)
)
def test_public_names_exist(module, names):
    assert set(re.findall(r"\w+", names)) <= set(dir(import_module(module)))


def test_the_library_example_runs(tmp_path, monkeypatch, capsys):
    contest = Contest()
    contest.station("S50AAA").works(contest.station("OK1BBB"), 5)[0]["received_serial"] = 12
    (tmp_path / "logs").mkdir()
    for station in contest.stations:
        (tmp_path / "logs" / f"{station.call}.edi").write_bytes(write_edi(station.log()))
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", ARCHITECTURE, re.S)[1], {})
    assert re.fullmatch(
        r"S50AAA \d+ You logged serial number 012, but OK1BBB sent 001\.\n", capsys.readouterr().out
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}
