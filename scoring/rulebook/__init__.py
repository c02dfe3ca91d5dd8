"""Rulebooks: validated TOML that says how a contest is dated, checked, scored and ranked."""

from scoring.rulebook.loading import (
    builtin_names,
    builtin_text,
    current_names,
    example_names,
    load_rulebook,
    parse_rulebook,
    rulebook_from_settings,
    rulebook_text,
    settings_of,
)
from scoring.rulebook.mistakes import RulebookError
from scoring.rulebook.period import Period, Round
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.writing import toml_of

__all__ = [
    "Period",
    "Round",
    "Rulebook",
    "RulebookError",
    "builtin_names",
    "builtin_text",
    "current_names",
    "example_names",
    "load_rulebook",
    "parse_rulebook",
    "rulebook_from_settings",
    "rulebook_text",
    "settings_of",
    "toml_of",
]
