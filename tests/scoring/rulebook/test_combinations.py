"""The settings compose: any that are accepted together give results whose sums hold."""

import random
from dataclasses import replace
from datetime import date
from functools import cache

import pytest

from scoring.adjudication import adjudicate
from scoring.awards import contest_awards, year_awards
from scoring.entries import Entry
from scoring.results import TableKind
from scoring.rulebook import RulebookError, load_rulebook, parse_rulebook, toml_of
from scoring.rulebook.describe import describe, sums
from scoring.series import year_tables
from scoring.simulation import plan_for, simulate_contest

BASE = (
    'extends = "iaru-r1-subregional"\nbands = { 2m = 1, 70cm = 2, 23cm = 3 }\nhome.countries = ["OK", "S5"]\n'
)
CHOICES = {
    "scoring.points_by": ('"qso"', '"ring"'),
    "scoring.same_square_points": ("3",),
    "scoring.partner_factors": ("{ home = 2, both_foreign = 0 }", "{ other_country = 2 }"),
    "scoring.multipliers": ('["squares"]', '["prefixes", "home_squares"]', '["countries", "locators"]'),
    "scoring.multiply_over": ('"group"', '"contest"'),
    "scoring.multipliers_once_per": ('"group"', '"contest"'),
    "scoring.bonuses": ("{ squares = 500 }", "{ countries = 100, home_prefixes = 7 }"),
    "scoring.bonus_once_per": ('"group"', '"contest"'),
    "scoring.own_square": ('"always"', '"never"'),
    "scoring.dupe_penalty_times": ("10",),
    "band_groups.High": ('["70cm", "23cm"]',),
    "entrants.sections_by_power": ("true",),
    "entrants.foreign_is_check_log": ("true",),
    "lists.QRP": ("{ max_power = 100 }", '{ stations = "home", single_operator = true }'),
    "sections.MO.combine": ('"sum"',),
    "overall.method": ('"sum"', '"normalised"'),
    "clubs.table": ("true",),
    "clubs.team_size": ("2",),
    "clubs.team_points": ("1000",),
    "series.by": ('"band"', '"section"', '"all"'),
    "series.position_points": ("100",),
    "series.place_points": ("[5, 3]",),
    "series.leader_points": ("1000",),
    "series.band_weights": ("{ 23cm = 3 }",),
    "series.times_entries": ("true",),
    "awards": ('[{ title = "Cup", tables = ["list", "club", "year", "year_list"], places = 2 }]',),
}


@cache
def simulated():
    rulebook = load_rulebook("iaru-r1-subregional")
    period = rulebook.period.on(date(2024, 5, 4))
    plan = replace(plan_for(rulebook, period), bands=("145 MHz", "435 MHz", "1.3 GHz"), median_qsos=6)
    logs = simulate_contest(plan, entrants=8).logs
    return period, [Entry(replace(log, club=log.call[-1]), number) for number, log in enumerate(logs, 1)]


def drawn(seed):
    """Settings in a random order, each kept if the rulebook is still accepted."""
    draw, text = random.Random(seed), BASE
    for name in draw.sample(list(CHOICES), 16):
        line = f"{name} = {draw.choice(CHOICES[name])}\n"
        try:
            parse_rulebook(text + line)
        except RulebookError:
            continue
        text += line
    return parse_rulebook(text)


@pytest.mark.parametrize("seed", range(12))
def test_any_accepted_settings_work_together(seed):
    rulebook, (period, entries) = drawn(seed), simulated()
    results = adjudicate(rulebook, entries, period=period, evidence=False)
    assert describe(parse_rulebook(toml_of(rulebook))) == describe(rulebook)

    for summary in (judged.summary for judged in results.logs):
        total = summary.points
        for step in sums.steps(rulebook, summary):
            total = {"×": total * step.amount, "+": total + step.amount, "−": total - step.amount}[step.sign]
        assert total == summary.score

    scores = {judged.summary.entry: judged.summary.score for judged in results.logs}
    for table in results.tables:
        assert len({row.station for row in table.rows}) == len(table.rows)
        if table.kind in (TableKind.BAND, TableKind.MULTIBAND, TableKind.LIST):
            assert all(row.score == sum(scores[entry] for entry in row.entries) for row in table.rows)

    known = {entry.id: entry for entry in entries}
    once, twice = (year_tables(rulebook, [results.tables] * times, [known] * times) for times in (1, 2))
    assert once
    for one, two in zip(once, twice, strict=True):
        assert {row.station: 2 * row.exact_score for row in one.rows} == {
            row.station: row.exact_score for row in two.rows
        }
    won = (*contest_awards(rulebook, results.tables, known), *year_awards(rulebook, once, [known]))
    assert all(award.score for award in won)
