"""A reading explains a setting, and would mislead once that is changed."""

from collections import defaultdict
from functools import cache
from typing import Any

from scoring.rulebook.loading import builtin_names, load_rulebook, parse_rulebook, settings_of
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.writing import toml_of


def without_stale_readings(rulebook: Rulebook) -> Rulebook:
    """Drops those copied word for word from a built-in rulebook whose setting this one has changed.

    `extends` does the same for what is inherited. This is for a copy that has been written out.
    """
    known, settings = _explained(), settings_of(rulebook)
    readings = {
        name: text
        for name, text in rulebook.readings.items()
        if (name, text) not in known or _value(settings, name) in known[name, text]
    }
    return rulebook.model_copy(update={"readings": readings})


@cache
def _explained() -> dict[tuple[str, str], list[Any]]:
    """The values that each built-in reading speaks of."""
    values = defaultdict(list)
    for rulebook in map(load_rulebook, builtin_names()):
        for settings in map(settings_of, (rulebook, parse_rulebook(toml_of(rulebook)))):
            for name, text in rulebook.readings.items():
                values[name, text].append(_value(settings, name))
    return dict(values)


def _value(settings: Any, name: str) -> Any:
    for part in name.split("."):
        settings = settings.get(part) if isinstance(settings, dict) else None
    return settings
