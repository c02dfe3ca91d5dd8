"""Copies that were stored before a setting existed keep the results that they had.

Each table lists in `formerly` the settings whose defaults would change them, with values that do not.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from scoring.rulebook.contents import Contents
from scoring.rulebook.values import Settings


def as_stored(settings: Mapping[str, Any]) -> dict[str, Any]:
    """With what each missing setting meant when the copy was made."""
    filled = dict(settings)
    for table, model in _tables():
        if isinstance(given := settings.get(table, {}), Mapping):
            filled[table] = {**model.formerly, **given}
    return filled


def not_taken_up(rulebook: Contents) -> dict[str, Any]:
    """The settings that are still as they formerly were, with today's defaults: `{"table.name": value}`."""
    return {
        f"{table}.{name}": model.model_fields[name].default
        for table, model in _tables()
        for name, former in model.formerly.items()
        if getattr(getattr(rulebook, table), name) == former
    }


def _tables() -> Iterator[tuple[str, type[Settings]]]:
    for name, field in Contents.model_fields.items():
        model = field.annotation
        if isinstance(model, type) and issubclass(model, Settings) and model.formerly:
            yield name, model
