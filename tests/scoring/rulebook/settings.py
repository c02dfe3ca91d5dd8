"""Every setting that the schema has, so that a new one cannot be missed."""

from typing import get_args

from pydantic import BaseModel

from scoring.rulebook import Rulebook

# Where a setting holds several tables, the one that the tests use.
_KEYS = {
    "sections": "X",
    "awards": 0,
    "channels": "145 MHz",
    "lists": "L",
    "sessions": 0,
    "band_hours": "50 MHz",
}


def _model(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model, get_args(annotation))), None)


def setting_paths(model=Rulebook):
    for name, field in model.model_fields.items():
        if inner := _model(field.annotation):
            key = (_KEYS[name],) if name in _KEYS else ()
            yield from ((name, *key, *path) for path in setting_paths(inner))
        else:
            yield (name,)


EVERYTHING = """
extends = "zrs-marathon"
band_groups = { Low = ["50 MHz"] }
overall = { method = "normalised", reference_band = "145 MHz" }
clubs = { table = true }
entrants = { yellow_cards = 2 }
scoring = { multipliers = ["home_locators", "postcodes"] }
awards = [{ title = "Cup", places = 3 }]
lists.L = { max_power = 5 }
period.band_hours."50 MHz" = { start = "10:00", hours = 2 }
[sections.X]
six_hours = true
combine = "scaled"
reference_band = "145 MHz"
[deadlines]
manager_uploads = { days = 9 }
validation = { days = 9 }
final = { days = 9 }
"""
"""A rulebook with the mechanisms turned on that other settings only tune."""
