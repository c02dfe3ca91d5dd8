from dataclasses import replace
from datetime import date

import pytest

from scoring.adjudication import adjudicate
from scoring.entries import Entry
from scoring.rulebook import builtin_names, example_names, load_rulebook, parse_rulebook, toml_of
from scoring.rulebook.describe import describe
from scoring.simulation import plan_for, simulate_contest


@pytest.mark.parametrize("narrowed", [False, True])
@pytest.mark.parametrize("name", builtin_names())
def test_a_written_rulebook_stands_alone_and_gives_the_same_tables(name, narrowed):
    last_band = list(load_rulebook(name).bands)[-1]
    rulebook = parse_rulebook(f'extends = "{name}"\n' + f'bands = ["{last_band}"]' * narrowed)
    text = toml_of(rulebook)
    period = rulebook.period.on(date(2024, 5, 4))
    plan = plan_for(load_rulebook(name), period)
    logs = simulate_contest(replace(plan, bands=tuple(rulebook.bands)[:2], median_qsos=10), entrants=8).logs
    entries = [Entry(log) for log in logs]

    assert "extends" not in text
    again = adjudicate(parse_rulebook(text), entries, period=period)
    assert again.tables == adjudicate(rulebook, entries, period=period).tables


@pytest.mark.parametrize("name", example_names())
def test_an_example_can_be_written_out_for_each_of_its_bands(name):
    rulebook = load_rulebook(name)
    assert describe(parse_rulebook(toml_of(rulebook))) == describe(rulebook)
    for band in rulebook.bands:
        narrowed = rulebook.model_copy(update={"bands": {band: rulebook.bands[band]}})
        assert parse_rulebook(toml_of(narrowed)).calendar(2024) == narrowed.calendar(2024)


def test_any_text_survives():
    rulebook = parse_rulebook(
        r"""
        title = "Kup \"Čačka\" \\ \n \u007f \U0001F4E1"
        bands = ["2m"]
        [sections."a.b c"]
        max_power = 0.5
        [sections.EMPTY]
        """
    )
    assert parse_rulebook(toml_of(rulebook)) == rulebook
