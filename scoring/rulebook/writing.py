"""A rulebook as TOML that stands alone, laid out for people to edit."""

import json
import re
from collections.abc import Iterator
from typing import Any

from scoring.rulebook.consistency import without_effect
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.values import BAND_SETTINGS, MODE_SETTINGS, settings_at

_WIDTH = 100
_TIMES = ("period.start", "period.sessions.*.start", "period.band_hours.*.start")
_INLINE = (
    "deadlines",
    "operating.channels",
    "period.band_hours",
)  # Tables whose own tables each fit on a line.
_COMMENTS = {
    "bands": "Points for each kilometre, or for whatever else [scoring] counts",
    "readings": "Shown with the rules. Change or delete a reading when you change its setting",
}


def toml_of(rulebook: Rulebook) -> str:
    """It extends nothing. Defaults are left out, and so are settings for bands that the contest lacks."""
    settings = rulebook.model_dump(mode="json", exclude_defaults=True)
    _prune(settings, rulebook)
    for _, table, name in settings_at(settings, _TIMES):
        table[name] = table[name].removesuffix(":00")
    settings["readings"] = settings.pop("readings", {})
    return "\n".join(_table("", {name: value for name, value in settings.items() if value != {}})) + "\n"


def _prune(settings: dict[str, Any], rulebook: Rulebook) -> None:
    """A rulebook's own text may not name bands and modes that it lacks, though it may inherit them."""
    bands, offered = rulebook.bands, rulebook.offered
    modes = {mode for band in bands for mode in rulebook.operating.modes_on(band)}
    if rulebook.overall.bands and bands.keys().isdisjoint(rulebook.overall.bands):
        del settings["overall"]
    _keep(settings, "sections", offered)
    for section in settings["sections"].values():
        for band in list(section.get("best_of", ())):
            _keep(section["best_of"], band, offered)
        _keep(section, "otherwise", offered)
    _prune_tables(settings, rulebook)
    for paths, known in ((BAND_SETTINGS, bands), (MODE_SETTINGS, modes)):
        for _, table, name in settings_at(settings, paths):
            _keep(table, name, known)
    for _, table, name in settings_at(settings, without_effect(rulebook)):
        del table[name]


def _prune_tables(settings: dict[str, Any], rulebook: Rulebook) -> None:
    """An empty list means all, so a table goes whole when none of its own bands or sections is left."""

    def applies(table: dict[str, Any]) -> bool:
        limits = (("bands", rulebook.bands), ("sections", rulebook.offered))
        return all(_keep(table, name, known) for name, known in limits if name in table)

    if "awards" in settings:
        settings["awards"] = list(filter(applies, settings["awards"]))
    settings["lists"] = {code: table for code, table in settings.get("lists", {}).items() if applies(table)}
    period = settings.get("period", {})
    if "sessions" in period:
        period["sessions"] = list(filter(applies, period["sessions"]))
        if not period["sessions"]:
            del period["sessions"]
            period.pop("months", None)


def _keep(table: dict[str, Any], name: str, known: Any) -> bool:
    """Keeps a setting's known items or keys. If it has none, drops it and gives False."""
    value = table.get(name, ())
    kept = [item for item in value if item in known]
    if kept:
        table[name] = {key: value[key] for key in kept} if isinstance(value, dict) else kept
    else:
        table.pop(name, None)
    return bool(kept)


def _table(path: str, table: dict[str, Any], heading: str = "[{}]") -> Iterator[str]:
    nested = {name: value for name, value in table.items() if _has_heading(value) and path not in _INLINE}
    if path and (len(nested) < len(table) or not table):
        yield ""
        yield heading.format(path) + (f"  # {_COMMENTS[path]}" if path in _COMMENTS else "")
    for name, value in table.items():
        if name not in nested:
            line = f"{_key(name)} = {_value(value)}"
            if len(line) > _WIDTH and isinstance(value, list):
                line = "\n".join([f"{_key(name)} = [", *(f"  {_value(item)}," for item in value), "]"])
            yield line
    for name, value in nested.items():
        inner = f"{path}.{_key(name)}" if path else _key(name)
        for item in value if isinstance(value, list) else [value]:
            yield from _table(inner, item, "[[{}]]" if isinstance(value, list) else "[{}]")


def _has_heading(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and any(isinstance(v, dict) for v in value))


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(name)} = {_value(item)}" for name, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float) and value.is_integer() and value < 1e15:
        return str(int(value))
    # JSON's scalars are TOML's, but for one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
