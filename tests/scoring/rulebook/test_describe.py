from datetime import time

import pytest
from pydantic import BaseModel

from scoring.rulebook import builtin_names, load_rulebook, parse_rulebook
from scoring.rulebook.describe import calendar, describe
from scoring.rulebook.schedule import Session
from tests.scoring.rulebook.settings import EVERYTHING, setting_paths

# Another value for each setting that is not a number or a switch.
OTHER = {
    **dict.fromkeys(("source", "name", "title", "prefix"), "Q"),
    **dict.fromkeys(
        ("declaration", "left_to_people", "aliases", "otherwise", "sections", "countries"), ("Q",)
    ),
    **dict.fromkeys(("bands", "short_locator_bands"), ("50 MHz",)),
    "readings": {"q": "Q"},
    "band_groups": {},
    "months": (1,),
    "weekday": "friday",
    "start": time(3),
    "timezone": "UTC",
    "extra": "text",
    "extra_from": "home",
    "once_per": "mode",
    "stage_starts": (60,),
    "report_digits": "all",
    "both_lose_for": ("mode",),
    "locator_length": 4,
    "modes": ("CW",),
    "band_modes": {"50 MHz": ("CW",)},
    "without": (),
    "rounding": "commenced",
    "mode_factors": {},
    "band_square_bonus": {"50 MHz": 5},
    "multipliers": ("squares",),
    "postcode_repeats": {"EH": 2},
    "operators": "single",
    "stations": "home",
    "combine": "sum",
    "reference_band": "50 MHz",
    "best_of": {"50 MHz": ("A",)},
    "method": "sum",
    "by": "all",
    "tables": ("club",),
    "licence_class": "full",
    "points_by": "ring",
    "km_steps": ((0, 1),),
    "partner_factors": {"home": 2},
    "bonuses": {"countries": 5},
    "own_square": "never",
    "extra_values": ("Q",),
    "place_points": (9,),
    **dict.fromkeys(("bonus_once_per", "multipliers_once_per", "multiply_over"), "contest"),
    **dict.fromkeys(("band_weights", "band_max_power"), {"50 MHz": 2}),  # noqa: RUF024
}
# What must be so for a setting to have any effect.
GIVEN = {
    "overall.reference_band": (("overall", "method"), "scaled"),
    "exchange.extra": (("scoring", "multipliers"), ()),
}


def changed(node, path, change):
    if not path:
        return change(node)
    key, *rest = path
    if isinstance(node, BaseModel):
        return node.model_copy(update={key: changed(getattr(node, key), rest, change)})
    if isinstance(node, dict):
        return {**node, key: changed(node[key], rest, change)}
    return (changed(node[key], rest, change), *node[1:])


def other(path, value):
    if path == ("bands",):
        return {**value, "50 MHz": 2}
    if path[-1] in OTHER:
        return OTHER[path[-1]]
    if value is None:  # A session's own value.
        return True if path[-1] == "full_weekend" else 2
    return not value if isinstance(value, bool) else value - 1 if value == 100 else value + 1


@pytest.mark.parametrize("path", [path for path in setting_paths() if path != ("title",)], ids=str)
def test_every_setting_is_described(path):
    rulebook = parse_rulebook(EVERYTHING)
    if given := GIVEN.get(".".join(map(str, path))):
        rulebook = changed(rulebook, given[0], lambda _: given[1])
    if "sessions" in path:
        rulebook = changed(rulebook, ("period", "sessions"), lambda _: (Session(),))
    if path[0] == "deadlines" and path[-1] == "week":
        rulebook = changed(rulebook, (*path[:-1], "weekday"), lambda _: "monday")
    assert describe(changed(rulebook, path, lambda value: other(path, value))) != describe(rulebook)


def words(name):
    topics = describe(load_rulebook(name))
    cells = [cell for topic in topics for grid in topic.tables for row in grid.rows for cell in row]
    return "\n".join([*cells, *(sentence for topic in topics for sentence in topic.sentences)])


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("iaru-r1-145", "Day of the start: first Saturday. Months: September.", "Millimetre"),
        ("lyac", "each month from November to March", "organiser gives the dates"),
        ("example-alpe-adria-uhf", "Sunday of the third full weekend. Months: June.", "Year table"),
        ("example-darc-cup", "the band: 435 MHz × 2; 1.3 GHz × 3; 2.4 GHz to 300 GHz × 4.", "best"),
        ("ok-activity", "2 in your own large square, and 3 in the eight squares around it", "kilometre"),
        ("example-uba-spring", "No locator is exchanged.", "111.2"),
        ("iaru-r1-uhf", "not in the overall table: 3.4 GHz.", "MGM"),
        ("iaru-r1-50", "On 50 MHz, four characters are enough", "SO-LP"),
        (
            "yo-championship",
            "If one of the two logs has an error, both stations lose the QSO.",
            "Only the station",
        ),
        ("rsgb-general", "is rounded up to whole kilometres", "These postcode areas count"),
        ("zrs-marathon", "starts at 09:00 local time (Europe/Ljubljana) and lasts 5 hours.", "yellow"),
    ],
)
def test_only_what_applies_is_said(name, said, unsaid):
    assert said in words(name)
    assert unsaid not in words(name)


@pytest.mark.parametrize("name", builtin_names())
def test_templates_are_translated_before_they_are_filled(name):
    rulebook = load_rulebook(name)
    generated = describe(rulebook, lambda template: f"«{template}»")[:-3]
    for topic in generated:
        texts = [topic.title, *topic.sentences, *(text for grid in topic.tables for text in grid.headings)]
        assert all(text.startswith("«") and "{" not in text and "None" not in text for text in texts)
        assert all(len(row) == len(grid.headings) for grid in topic.tables for row in grid.rows)
    assert all(heading.startswith("«") for heading in calendar(rulebook, 2024, "«{}»".format).headings)


def test_an_organisers_braces_stay_text():
    rulebook = parse_rulebook('extends = "zrs-marathon"\nsource = "{0}"\n[home]\nname = "{value.x}"')
    assert any("Stations in {value.x}" in text for topic in describe(rulebook) for text in topic.sentences)
