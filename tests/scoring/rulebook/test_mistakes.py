import json

import pytest

from scoring.rulebook import RulebookError, parse_rulebook
from scoring.rulebook.describe import calendar, describe
from tests.scoring.builders import rulebook
from tests.scoring.rulebook.settings import setting_paths


@pytest.mark.parametrize(
    ("changes", "setting", "allowed"),
    [
        ("[checking]\ntime_tolerence = 5", "checking.time_tolerence", "Did you mean 'time_tolerance'?"),
        ('multipliers = "M3"', "multipliers", "It belongs under [scoring]."),
        ('[checking]\ntitle = "Cup"', "checking.title", "It belongs at the top"),
        ("[sections.SO]\npower = 5", "sections.SO.power", "max_power"),
        ('[checking]\ntime_tolerance = "5"', "checking.time_tolerance", "a whole number"),
        ("[checking]\ntime_tolerance = -1", "checking.time_tolerance", "greater than or equal to 0"),
        ("[checking]\nboth_lose = 7", "checking.both_lose", "true or false"),
        ('[scoring]\nrounding = "up"', "scoring.rounding", "'truncate_plus_one' or 'commenced'"),
        ('[scoring]\nmultipliers = "M9"', "scoring.multipliers", "M1, M2, M3, M4"),
        ('[scoring]\nmultipliers = ["squares", "squares"]', "scoring.multipliers", "once"),
        ("[scoring]\npostcode_repeats = { ZZ = 2 }", "scoring.postcode_repeats.ZZ", "AB, AL"),
        ("bands = { 20m = 1 }", "bands.20m", "50 MHz, 70 MHz"),
        ("bands = { 2m = 1.5 }", "bands.2m", "a whole number"),
        ("bands = { 2m = 1, 144 = 2 }", "bands", "145 MHz is given twice"),
        ("bands = []", "bands", "at least one"),
        ('[operating]\nmodes = ["FT8"]', "operating.modes.1", "'MGM'"),
        ("[operating]\nmodes = []", "operating.modes", "at least one"),
        (
            '[operating.channels]\n2m = { prefix = "V", first = 9, last = 1 }',
            "operating.channels.2m",
            "at least 'first'",
        ),
        ('[period]\nweekday = "Sat"', "period.weekday", "'saturday'"),
        ("[period]\nstart = 14", "period.start", '"14:00"'),
        ('[period]\ntimezone = "Mars"', "period.timezone", "Europe/Ljubljana"),
        ("[period]\nhours = 0", "period", "'hours'"),
        ("[deadlines]\nlogs = { week = 2 }", "deadlines.logs", "'days', or 'weekday'"),
        ('[home]\ncountries = ["YP"]', "home.countries.1", "YO"),
        ("[[awards]]\nplaces = 2", "awards.1.title", "required"),
        ('[[awards]]\ntitle = "Cup"\nfrom_place = 4', "awards.1", "4 or more"),
        ('without = ["sections.QRP"]', "without", "SO, MO"),
        # Each of these is allowed by itself, but not in this contest.
        ('[sections.X]\nbands = ["23cm"]', "sections.X.bands", "Allowed: 145 MHz."),
        ("[scoring]\nband_square_bonus = { 70cm = 5 }", "scoring.band_square_bonus", "Allowed: 145 MHz."),
        ('[sections.SO]\nmodes = ["CW", "MGM"]', "sections.SO.modes", "SSB, CW, FM"),
        ("[scoring]\nmode_factors = { ATV = 2 }", "scoring.mode_factors", "SSB, CW, FM"),
        ('[sections.SO]\notherwise = ["X"]', "sections.SO.otherwise", "SO, MO"),
        ("[sections.so]", "sections.SO", "Spell the two alike"),
        ("[sections.CheckLog]", "sections.CheckLog", "such as SO"),
        (
            "[sections.SO]\ndefault = true\n[sections.MO]\ndefault = true",
            "sections.MO.default",
            "one default",
        ),
        ('without = "sections"\n[sections.X]\nbands = ["6m"]', "sections", "145 MHz"),
        (
            'bands = ["2m", "6m"]\n[overall]\nmethod = "scaled"\nreference_band = "3cm"',
            "overall.reference_band",
            "50 MHz, 145 MHz",
        ),
        ('[band_groups]\nHigh = ["24 GHz"]', "band_groups.High", "one group"),
        ("[home]\nqsos_to_rank = 3", "home.countries", "['S5']"),
        ("[series]\nrounds = 4\nbest = 5", "series.best", "'rounds': 4"),
        ("[scoring]\none_way_percent = 50", "scoring.one_way_percent", "'code'"),
        ("period.week = 0", "period.week", "-1 for the last"),
        ('period = { full_weekend = true, weekday = "monday" }', "period", "'sunday'"),
        ('period.sessions = [{ bands = ["6m"] }]', "period.sessions.1.bands", "Allowed: 145 MHz."),
        ("period.sessions = [{ wek = 2 }]", "period.sessions.1.wek", "Did you mean 'week'?"),
        ('period.band_hours.2m = { weekday = "sunday", start = "12:00", hours = 3 }', "period", "within"),
        ('scoring = { points_by = "qso", max_km = 700 }', "scoring.max_km", "'points_by' to be 'km'"),
        ("scoring.km_steps = [[50, 2], [0, 1]]", "scoring.km_steps", "start from 0 km"),
        ('scoring.multiply_over = "contest"', "scoring.multiply_over", "'multipliers'"),
        ('scoring.own_square = "always"', "scoring.own_square", "squares as multipliers"),
        ('scoring.multipliers = ["exchanges"]', "exchange.extra", "'text'"),
        ("scoring.bonuses = { zones = 5 }", "scoring.bonuses.zones", "'prefixes'"),
        ("scoring = { square_bonus = 5, bonuses = { squares = 5 } }", "scoring.bonuses", "one of the two"),
        ("scoring.partner_factors = { home = 2 }", "home.countries", "['S5']"),
        ("exchange.locator = false", "exchange.locator", "must be 'qso'"),
        ("entrants.foreign_is_check_log = true", "home.countries", "['S5']"),
        ('lists.QRP = { sections = ["X"] }', "lists.QRP.sections", "SO, MO"),
        ("series = { place_points = [5], leader_points = 9 }", "series.leader_points", "not both"),
        (
            "bands.2m = 100\nscoring = { mode_factors.CW = 100, partner_factors.own_country = 11 }",
            "scoring.partner_factors",
            "100,000 at most",
        ),
        ("series.place_step = 1", "series.place_step", "'place_points'"),
        ("series.band_weights = { 70cm = 2 }", "series.band_weights", "Allowed: 145 MHz."),
        ("clubs.team_points = 1000", "clubs.team_points", "'team_size'"),
    ],
)
def test_a_mistake_names_the_setting_and_what_is_allowed(changes, setting, allowed):
    with pytest.raises(RulebookError) as caught:
        rulebook(changes=changes)
    assert caught.value.mistakes[0].startswith(f"{setting}: ")
    assert allowed in caught.value.mistakes[0]


def test_all_wrong_values_are_listed_at_once():
    with pytest.raises(RulebookError) as caught:
        parse_rulebook("[checking]\nexact_calls = 3")
    assert [line.split(":")[0] for line in caught.value.mistakes] == [
        "title",
        "bands",
        "checking.exact_calls",
        "sections",
    ]


@pytest.mark.parametrize(
    "text", ["title = ", "a = " + "[" * 5000, "a = " + "9" * 5000], ids=["cut", "deep", "long"]
)
def test_broken_toml(text):
    with pytest.raises(RulebookError, match="not valid TOML"):
        parse_rulebook(text)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("a." * 20_000 + "a = 1", "8 parts"),
        ('"a#" . ' * 9 + "'=' = 1", "8 parts"),
        ("[" + "a." * 9 + "a]", "8 parts"),
        ("x = { " + "'a'." * 9 + "a = 1 }", "8 parts"),
        ('x = """ "" \\""" """""\n' + "a." * 9 + "a = 1", "8 parts"),
        ("x = " + "{ a = " * 9, "8 brackets"),
        ("#" * 100_001, "100,000 characters"),
        ("".join(f"[sections.S{n}]\n" for n in range(1001)), "1,000 tables"),
        ("".join(f"sections.S{n}.title = 'A'\n" for n in range(1001)), "1,000 tables"),
        ("awards = [" + "{ title = 'A' }, " * 1001 + "]", "1,000 tables"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_too_large_or_deep_is_refused_before_it_is_parsed(text, limit, monkeypatch):
    monkeypatch.delattr("tomllib.loads")
    with pytest.raises(RulebookError, match=limit):
        parse_rulebook(text)


def test_dots_and_brackets_in_texts_and_comments_are_no_depth():
    odd = "[{." * 20
    assert rulebook(changes=f'# {odd}\ntitle = \'{odd}\'\nsource = """\n{odd}"""').source == odd


ODD_VALUES = (
    '""',
    '"/"',
    "-1",
    "0",
    "1e300",
    "nan",
    "true",
    "[]",
    "[[1]]",
    '["2m"]',
    "{}",
    "{ 2m = {} }",
    "2024-01-01",
    "14:00:00",
)
PLACES = sorted({path[:length] for path in setting_paths() for length in range(1, len(path) + 1)}, key=str)


@pytest.mark.parametrize("path", [("extends",), ("without",), *PLACES], ids=str)
def test_no_value_of_any_type_gives_a_traceback(path):
    base = {"extends": '"_iaru-r1"', "title": '"Cup"', "bands": '["2m"]'}
    refused = 0
    for value in ODD_VALUES:
        for part in path[:0:-1]:
            value = f"[{value}]" if part == 0 else f"{{ {json.dumps(part)} = {value} }}"
        try:
            loaded = parse_rulebook(
                "\n".join(f"{key} = {text}" for key, text in {**base, path[0]: value}.items())
            )
        except RulebookError:
            refused += 1
        else:
            describe(loaded), calendar(loaded, 2024)
    assert refused
