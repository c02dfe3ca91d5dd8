"""A rulebook as TOML that stands alone, laid out for people to edit."""

import json
import re
from collections.abc import Iterator
from typing import Any

from scoring.rulebook.schema import Rulebook

_WIDTH = 100
_INLINE = ("deadlines", "operating.channels")  # Tables whose own tables each fit on a line.
_COMMENTS = {
    "bands": "Points per kilometre",
    "readings": "Shown with the rules. Change or delete a reading when you change its setting",
}


def toml_of(rulebook: Rulebook) -> str:
    """It extends nothing. Defaults are left out, and so are settings for bands that the contest lacks."""
    settings = rulebook.model_dump(mode="json", exclude_defaults=True)
    _prune(settings, rulebook)
    if "start" in settings.get("period", {}):
        settings["period"]["start"] = f"{rulebook.period.start:%H:%M}"
    settings["readings"] = settings.pop("readings", {})
    return "\n".join(_table("", {name: value for name, value in settings.items() if value != {}})) + "\n"


def _prune(settings: dict[str, Any], rulebook: Rulebook) -> None:
    """A rulebook's own text may not name bands and modes that it lacks, though it may inherit them."""
    bands, offered = rulebook.bands, rulebook.offered
    modes = {mode for band in bands for mode in rulebook.operating.modes_on(band)}
    if rulebook.overall.bands and bands.keys().isdisjoint(rulebook.overall.bands):
        del settings["overall"]
    for table, name in (
        ("exchange", "short_locator_bands"),
        ("operating", "band_modes"),
        ("operating", "channels"),
        ("scoring", "band_square_bonus"),
        ("overall", "bands"),
        *(("band_groups", group) for group in rulebook.band_groups),
    ):
        _keep(settings.get(table, {}), name, bands)
    _keep(settings.get("scoring", {}), "mode_factors", modes)
    if "home_locators" not in rulebook.scoring.multipliers:
        settings.get("scoring", {}).pop("home_locator_logs", None)
    _keep(settings, "sections", offered)
    for section in settings["sections"].values():
        for band in list(section.get("best_of", ())):
            _keep(section["best_of"], band, offered)
        for name, known in (("bands", bands), ("best_of", bands), ("modes", modes), ("otherwise", offered)):
            _keep(section, name, known)
    for award in list(settings.get("awards", ())):
        if "sections" in award and not _keep(award, "sections", offered):
            settings["awards"].remove(award)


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
