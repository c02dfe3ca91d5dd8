"""Rulebooks from TOML: built-in ones by name, an organiser's from a file or from text."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from scoring.rulebook.mistakes import RulebookError, explain
from scoring.rulebook.schema import Rulebook

_BUILT_IN = Path(__file__).parent / "builtin"


def builtin_names() -> list[str]:
    """Files that start with an underscore hold what a family shares, and are not offered."""
    return sorted(path.stem for path in _BUILT_IN.glob("[!_]*.toml"))


def builtin_text(name: str) -> str:
    if name not in {path.stem for path in _BUILT_IN.glob("*.toml")}:
        raise RulebookError(f"There is no built-in rulebook {name!r}. Allowed: {', '.join(builtin_names())}.")
    return (_BUILT_IN / f"{name}.toml").read_text("utf-8")


def load_rulebook(name_or_path: str | Path) -> Rulebook:
    """A built-in rulebook, or a TOML file. A file may extend a built-in one, or a file beside it."""
    path = Path(name_or_path)
    if str(name_or_path).lower() in builtin_names() and not path.is_file():
        return _builtin(str(name_or_path).lower())
    if not path.is_file():
        raise RulebookError(
            f"{name_or_path} is neither a file nor a built-in rulebook. Built in: {', '.join(builtin_names())}."
        )
    return rulebook_from_settings(_settings(_read(path), path.parent, (str(path.resolve()),)))


def parse_rulebook(text: str) -> Rulebook:
    """TOML text, such as an organiser types. It may extend a built-in rulebook, never a file."""
    return rulebook_from_settings(_settings(text, None, ()))


def rulebook_from_settings(settings: Mapping[str, Any]) -> Rulebook:
    try:
        return Rulebook.model_validate(settings)
    except ValidationError as error:
        raise RulebookError(*explain(error, Rulebook)) from None


def settings_of(rulebook: Rulebook) -> dict[str, Any]:
    """Every setting, defaults included, ready for JSON: a copy that no later release can change.

    The order of sections matters, so keep it as text and not in a store that sorts keys.
    """
    return rulebook.model_dump(mode="json", exclude_none=True)


@cache
def _builtin(name: str) -> Rulebook:
    return parse_rulebook(builtin_text(name))


def _read(path: Path) -> str:
    from scoring.readers.text import decode

    try:
        return decode(path.read_bytes())[0]
    except OSError as error:
        raise RulebookError(f"{path} cannot be read: {error.strerror}.") from None


def _settings(text: str, folder: Path | None, extending: tuple[str, ...]) -> dict[str, Any]:
    try:
        settings = tomllib.loads(text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise RulebookError(f"This is not valid TOML: {error}.") from None
    if "extends" not in settings:
        return settings
    parent = str(settings.pop("extends"))
    if folder is not None and (file := (folder / parent).resolve()).is_file():
        if str(file) in extending:
            raise RulebookError(f"extends: {parent} extends itself, directly or through another rulebook.")
        inherited = _settings(_read(file), file.parent, (*extending, str(file)))
    else:
        try:
            inherited = _settings(builtin_text(parent.lower()), None, extending)
        except RulebookError as error:
            raise RulebookError(f"extends: {error}") from None
    without = settings.pop("without", [])
    for name in without if isinstance(without, list) else [without]:
        _drop(inherited, str(name))
    # A rulebook that lists its bands means those and no others.
    return _merged(inherited, settings) | ({"bands": settings["bands"]} if "bands" in settings else {})


def _drop(settings: dict[str, Any], name: str) -> None:
    table, _, inner = name.partition(".")
    if name in settings:
        del settings[name]
    elif isinstance(settings.get(table), dict):
        _drop(settings[table], inner)
    else:
        raise RulebookError(f"without: {name!r} is not inherited. Allowed here: {', '.join(settings)}.")


def _merged(inherited: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    merged = dict(inherited)
    for key, value in own.items():
        # A deadline is one value: 'days' must not be mixed with an inherited 'weekday'.
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = {**merged[key], **value} if key == "deadlines" else _merged(merged[key], value)
        else:
            merged[key] = value
    return merged
