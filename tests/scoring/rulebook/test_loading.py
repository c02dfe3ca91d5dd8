import json

import pytest

from scoring.rulebook import (
    RulebookError,
    builtin_names,
    builtin_text,
    current_names,
    load_rulebook,
    parse_rulebook,
    rulebook_from_settings,
    settings_of,
)
from scoring.rulebook.stored import not_taken_up
from tests.scoring.builders import rulebook


@pytest.mark.parametrize("name", builtin_names())
def test_a_built_in_rulebook_is_complete_and_survives_being_copied_or_stored(name):
    loaded = load_rulebook(name)
    assert all((loaded.source, loaded.declaration, loaded.readings, loaded.left_to_people, loaded.awards))
    stored = rulebook_from_settings(json.loads(json.dumps(settings_of(loaded))))
    assert (
        stored
        == parse_rulebook(builtin_text(name))
        == parse_rulebook(f'extends = "{name.upper()}"')
        == loaded
    )
    assert list(stored.sections) == list(loaded.sections)


@pytest.mark.parametrize(
    ("name", "questions"),
    [
        ("iaru-r1-145", "power_permit"),
        ("iaru-r1-145-2017", "power_permit group"),
        ("rsgb-general", "licence_class youth single_antenna shared_with"),
        ("yo-championship", "club_call"),
        ("zrs-marathon", "club_call novice"),
    ],
)
def test_only_what_the_rules_need_is_asked(name, questions):
    assert load_rulebook(name).questions == tuple(questions.split())


def test_tables_merge_but_a_deadline_is_replaced_whole():
    own = rulebook(changes="[sections.SO-LP]\nmax_power = 50\n[deadlines]\nlogs = { days = 3 }")
    assert (own.sections["SO-LP"].max_power, own.sections["SO-LP"].operators) == (50, "single")
    assert (own.deadlines.logs.days, own.deadlines.logs.weekday, own.deadlines.final.week) == (3, None, 14)


def test_choices_may_be_in_any_capitals():
    own = rulebook(changes='scoring = { rounding = "Commenced", multipliers = ["SQUARES"] }')
    assert (own.scoring.rounding, own.scoring.multipliers) == ("commenced", ("squares",))


def test_bands_replace_the_inherited_ones_and_a_list_keeps_their_points():
    assert rulebook("rsgb-general", 'bands = ["47GHz", "2m"]').bands == {"145 MHz": 1, "47 GHz": 2}
    assert list(rulebook(changes="bands = { 1296 = 4, 432 = 2 }").bands.items()) == [
        ("435 MHz", 2),
        ("1.3 GHz", 4),
    ]


def test_without_drops_what_is_inherited_before_it_is_given_anew():
    own = rulebook(changes='without = ["sections.6H", "sections.SO", "awards"]\n[sections.SO]')
    assert (list(own.sections), own.sections["SO"].operators, own.awards) == (
        ["MO", "SO-LP", "MO-LP", "SO"],
        "any",
        (),
    )


def test_a_reading_goes_with_its_setting_and_peoples_clauses_are_added_to():
    parent = rulebook()
    own = rulebook(
        changes='left_to_people = ["Manners."]\nwithout = "deadlines"\n[checking]\ntime_tolerance = 5'
    )
    assert parent.readings.keys() - own.readings.keys() == {"checking.time_tolerance", "deadlines.logs"}
    assert own.left_to_people == (*parent.left_to_people, "Manners.")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_a_file_may_extend_one_beside_it_however_it_was_saved(tmp_path, encoding):
    (tmp_path / "club.toml").write_text('extends = "iaru-r1-145"\r\ntitle = "Soutěž žáků a přátel"', encoding)
    (tmp_path / "may.toml").write_text('extends = "club.toml"\n[period]\nmonths = [5]', encoding)
    own = load_rulebook(tmp_path / "may.toml")
    assert (own.title, own.period.months, own.period.hours) == ("Soutěž žáků a přátel", (5,), 24)


def test_a_file_cannot_extend_itself_and_typed_text_cannot_extend_a_file(tmp_path):
    (tmp_path / "a.toml").write_text('extends = "b.toml"')
    (tmp_path / "b.toml").write_text('extends = "a.toml"')
    with pytest.raises(RulebookError, match="extends itself"):
        load_rulebook(tmp_path / "a.toml")
    with pytest.raises(RulebookError, match="no built-in rulebook"):
        parse_rulebook(f"extends = '{tmp_path / 'a.toml'}'")


@pytest.mark.parametrize(
    "name", ["iaru", "", ".", "_rsgb", "x" * 5000, "a\0b"], ids=lambda name: repr(name[:9])
)
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(RulebookError, match="zrs-marathon"):
        load_rulebook(name)


def test_each_of_several_parents_is_laid_over_those_before_it():
    own = load_rulebook("iaru-r1-uhf-2024")
    assert (own.deadlines.logs.weekday, own.deadlines.final.week, own.overall.method) == (
        "wednesday",
        14,
        "scaled",
    )


def test_todays_iaru_rules_come_first_and_all_want_logs_by_wednesday():
    assert sorted(current_names()) == [name for name in builtin_names() if name.endswith("-2024")]
    due = {load_rulebook(name).deadlines.logs for name in current_names()}
    assert [(deadline.weekday, deadline.week) for deadline in due] == [("wednesday", 1)]


def test_a_copy_stored_without_a_setting_has_its_former_value_and_can_take_up_the_new_one():
    settings = settings_of(rulebook())
    assert not_taken_up(rulebook_from_settings(settings)) == {}
    del settings["entrants"]["one_section_per_group"], settings["counting"], settings["lists"]
    stored = rulebook_from_settings(settings)
    assert not stored.entrants.one_section_per_group
    assert not_taken_up(stored)["entrants.one_section_per_group"] is True


def test_ones_own_days_and_series_points_replace_those_that_a_parent_gives_in_another_way():
    own = rulebook("rsgb-general", "series = { position_points = 1000, best = 8 }")
    assert (own.series.leader_points, "series.leader_points" in own.readings) == (0, False)
    assert len(rulebook("rsgb-ukac", 'period = { months = [1, 2], weekday = "monday" }').calendar(2024)) == 2
    assert len(rulebook("rsgb-ukac", "period.months = [1, 2]").calendar(2024)) == 12
