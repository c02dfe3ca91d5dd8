"""The rulebook docs say what is so."""

import re
from collections import Counter
from pathlib import Path

from scoring.adjudication import adjudicate
from scoring.bands import BAND_NAMES
from scoring.entries import Entry
from scoring.readers import read_paths
from scoring.rulebook import Rulebook, builtin_names, example_names, parse_rulebook
from tests.scoring.rulebook.settings import setting_paths
from tests.shared_data import shared

DOCS = Path(__file__).parents[3] / "docs"
SETTINGS, BUILT_IN = ((DOCS / name).read_text("utf-8") for name in ("rulebook-settings.md", "rulebooks.md"))
EXAMPLES = re.findall(r"```toml\n(.*?)```", SETTINGS + BUILT_IN, re.DOTALL)


def test_the_worked_example_places_all_68_logs_of_cupa_napoca():
    (text,) = (example for example in EXAMPLES if "Cupa Napoca" in example)
    rulebook = parse_rulebook(text)
    assert len(text.splitlines()) < 40
    assert (rulebook.bands, rulebook.checking.time_tolerance) == (
        {"145 MHz": 1, "435 MHz": 2, "1.3 GHz": 4},
        5,
    )
    entries = [Entry(reading.log) for reading in read_paths([shared("data/napoca-2016/logs")])]
    results = adjudicate(rulebook, entries)
    # Counted in the files: 3 say MOMB, 4 multi, and 1 names the club section.
    assert Counter(judged.summary.section for judged in results.logs) == {"A": 60, "B": 8}


def test_the_examples_that_extend_a_rulebook_load():
    m3, bonus = (parse_rulebook(text).scoring for text in EXAMPLES if text.startswith("extends"))
    assert (m3.multipliers, bonus.bonus_on("1.3 GHz")) == (("postcodes", "countries", "squares"), 300)


def reference(path):
    parts = {
        part.split("\n")[0].strip("`[]").removesuffix(".CODE"): part for part in SETTINGS.split("\n### ")
    }
    parts["checking"] = (DOCS / "checking-settings.md").read_text("utf-8")
    return parts[path[0] if len(path) > 1 else "At the top"]


def test_every_setting_is_in_the_reference_under_its_heading():
    missing = [path for path in setting_paths() if not re.search(rf"(`|{{ ){path[-1]}\b", reference(path))]
    assert missing == []


def test_every_number_has_its_range_in_its_row():
    schema = Rulebook.model_json_schema()
    missing = []
    for table, field in schema["properties"].items():
        if not (model := re.search(r"#/\$defs/(\w+)", str(field))):
            continue
        for name, setting in schema["$defs"][model[1]]["properties"].items():
            rows = re.findall(rf"^\|[^|]*`{name}`.*", reference((table, name)), re.M)
            if "maximum" in setting and f"{setting['minimum']:,} to {setting['maximum']:,}" not in str(rows):
                missing.append(f"{table}.{name}")
    assert missing == []


def test_every_band_is_listed():
    listed = " ".join(SETTINGS.split("The bands are ")[1].split(".\n")[0].split())
    assert [band for band in BAND_NAMES if band not in listed] == []


def test_every_built_in_rulebook_is_listed():
    assert [name for name in (*builtin_names(), *example_names()) if f"`{name}`" not in BUILT_IN] == []
