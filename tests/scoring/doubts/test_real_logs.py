"""A manager reads doubts only if few logs have one."""

from datetime import date

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.readers import read_paths
from scoring.rulebook import load_rulebook
from tests.shared_data import shared


@pytest.mark.parametrize(("name", "logs"), [("iaru-r1-subregional", 130), ("lyac", 283)])
def test_at_most_15_percent_of_real_logs_have_a_doubt_besides_their_section(name, logs):
    rounds = {date(2016, 5, 7): shared("data/napoca-2016")}
    if name == "lyac":
        rounds = {
            date.fromisoformat(folder.name): folder for folder in shared("data/lyac-2015").glob("2015-*")
        }
    rulebook, doubted = load_rulebook(name), []
    for day, folder in rounds.items():
        entries = [Entry(reading.log) for reading in read_paths([folder]) if reading.usable]
        for judged in adjudicate(rulebook, entries, period=rulebook.period.on(day)).logs:
            doubted.append(any(doubt.code != "no_section" for doubt in judged.summary.doubts))
    assert len(doubted) == logs
    assert sum(doubted) <= 0.15 * logs
