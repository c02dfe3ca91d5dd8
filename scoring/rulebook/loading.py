"""Rulebooks from TOML: built-in ones by name, an organiser's from a file or from text."""

import os
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from scoring.bands import band_named
from scoring.rulebook.consistency import idle_names
from scoring.rulebook.limits import check_depth, check_size
from scoring.rulebook.mistakes import RulebookError, explain
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.stored import as_stored
from scoring.rulebook.values import is_set

_BUILT_IN = Path(__file__).parent / "builtin"
_MOST_PARENTS = 5
_ROUND_POINTS = ("series.position_points", "series.place_points", "series.leader_points")
# An inherited setting is dropped where a rulebook settles the same thing in another way.
_GIVES_WAY = {
    **dict.fromkeys(_ROUND_POINTS, _ROUND_POINTS),
    "period.sessions": ("period.weekday", "period.week", "period.day"),
}
# A checkout has the examples at its top, and the wheel has them here.
_EXAMPLES = Path(__file__).parent / "example_files"
if not _EXAMPLES.is_dir():
    _EXAMPLES = Path(__file__).parents[2] / "examples" / "rulebooks"


def builtin_names() -> list[str]:
    """Files that start with an underscore hold what a family shares, and are not offered."""
    return sorted(path.stem for path in _BUILT_IN.glob("[!_]*.toml"))


def current_names() -> list[str]:
    """The built-in rulebooks to offer first, in that order: today's IARU rules."""
    return (_BUILT_IN / "first.txt").read_text("utf-8").split()


def example_names() -> list[str]:
    """Starting points for contests known only in part. They load and extend as built-in ones do."""
    return sorted(_examples())


def builtin_text(name: str) -> str:
    files = {path.stem: path for path in _BUILT_IN.glob("*.toml")} | _examples()
    if name not in files:
        raise RulebookError(f"There is no built-in rulebook {name!r}. Allowed: {', '.join(builtin_names())}.")
    return files[name].read_text("utf-8")


def _examples() -> dict[str, Path]:
    return {f"example-{path.stem}": path for path in _EXAMPLES.glob("*.toml")}


def load_rulebook(name_or_path: str | Path) -> Rulebook:
    """A built-in rulebook, or a TOML file. A file may extend a built-in one, or a file beside it."""
    path = Path(name_or_path)
    if not os.path.isfile(path):  # noqa: PTH113  Path.is_file raises for a name that is too long.
        if str(name_or_path).lower() in (*builtin_names(), *example_names()):
            return _builtin(str(name_or_path).lower())
        raise RulebookError(
            f"{name_or_path} is neither a file nor one of these rulebooks: {', '.join(builtin_names())}."
        )
    return _rulebook(read_toml(path, rulebook=True), path.parent, (str(path.resolve()),))


def rulebook_text(name_or_path: str | Path) -> str:
    """The TOML as it is written. The shared files that built-in rulebooks extend can be named too."""
    if os.path.isfile(name_or_path):  # noqa: PTH113
        return _read(Path(name_or_path))
    return builtin_text(str(name_or_path).lower())


def read_toml(path: Path, *, rulebook: bool = False) -> dict[str, Any]:
    """A TOML file in whichever encoding an editor saved it. Only a `rulebook` is limited in size."""
    text = _read(path)
    try:
        return _parsed(text, rulebook=rulebook)
    except RulebookError as error:
        raise RulebookError(f"{path.name}: {error}") from None


def parse_rulebook(text: str) -> Rulebook:
    """TOML text, such as an organiser types. It may extend a built-in rulebook, never a file."""
    return _rulebook(_parsed(text), None, ())


def rulebook_from_settings(settings: Mapping[str, Any]) -> Rulebook:
    """From a stored copy, such as `settings_of` gives."""
    return _validated(as_stored(settings) if isinstance(settings, Mapping) else settings)


def _validated(settings: Mapping[str, Any]) -> Rulebook:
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
        return decode(path.read_bytes())
    except OSError as error:
        raise RulebookError(f"{path} cannot be read: {error.strerror}.") from None


def _rulebook(own: dict[str, Any], folder: Path | None, extending: tuple[str, ...]) -> Rulebook:
    rulebook = _validated(_extended(own, folder, extending))
    if mistakes := [f"{mistake}." for mistake in idle_names(rulebook, own)]:
        raise RulebookError(*mistakes)
    return rulebook


def _parsed(text: str, *, rulebook: bool = True) -> dict[str, Any]:
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if rulebook:
        check_size(text)
    text = unicodedata.normalize("NFC", text)
    check_depth(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise RulebookError(f"This is not valid TOML: {error}.") from None


def _extended(own: dict[str, Any], folder: Path | None, extending: tuple[str, ...]) -> dict[str, Any]:
    """The settings with all that they inherit."""
    own = dict(own)
    parents = own.pop("extends", [])
    if isinstance(parents, list) and len(parents) > _MOST_PARENTS:
        raise RulebookError(f"extends: name at most {_MOST_PARENTS} rulebooks.")
    inherited: dict[str, Any] = {}
    for parent in parents if isinstance(parents, list) else [parents]:
        inherited = _laid_over(inherited, _inherited(str(parent), folder, extending))
    return _laid_over(inherited, own)


def _laid_over(inherited: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    without = own.pop("without", [])
    dropped = [str(name) for name in (without if isinstance(without, list) else [without])]
    for name, rivals in _GIVES_WAY.items():
        gone = name in dropped or name.split(".")[0] in dropped
        if is_set(inherited, name) and not gone and any(is_set(own, rival) for rival in rivals):
            dropped.append(name)
    for name in dropped:
        _drop(inherited, name)
    if isinstance(readings := inherited.get("readings"), dict):
        # A reading explains a setting, and would mislead once that is changed.
        inherited["readings"] = {
            name: text
            for name, text in readings.items()
            if not is_set(own, name) and not any(f"{name}.".startswith(f"{gone}.") for gone in dropped)
        }
    merged = _merged(inherited, own)
    if "bands" in own:
        merged["bands"] = _bands(own["bands"], inherited.get("bands"))
    if all(isinstance(settings.get("left_to_people"), list) for settings in (inherited, own)):
        merged["left_to_people"] = inherited["left_to_people"] + own["left_to_people"]
    return merged


def _inherited(parent: str, folder: Path | None, extending: tuple[str, ...]) -> dict[str, Any]:
    if folder is not None and os.path.isfile(folder / parent):  # noqa: PTH113
        file = (folder / parent).resolve()
        if str(file) in extending:
            raise RulebookError(f"extends: {parent} extends itself, directly or through another rulebook.")
        return _extended(read_toml(file, rulebook=True), file.parent, (*extending, str(file)))
    try:
        return _extended(_parsed(builtin_text(parent.lower())), None, extending)
    except RulebookError as error:
        raise RulebookError(f"extends: {error}") from None


def _bands(own: Any, inherited: Any) -> Any:
    """The bands given replace the inherited ones. A plain list keeps their inherited points."""
    if not isinstance(own, list):
        return own
    points = {band_named(name): inherited[name] for name in inherited} if isinstance(inherited, dict) else {}
    return {str(name): points.get(band_named(str(name)), 1) for name in own}


def _drop(settings: dict[str, Any], name: str) -> None:
    table, _, inner = name.partition(".")
    if name in settings:
        del settings[name]
    elif isinstance(settings.get(table), dict):
        _drop(settings[table], inner)
    else:
        raise RulebookError(
            f"without: {name!r} is not inherited. Allowed here: {', '.join(settings) or 'nothing'}."
        )


def _merged(inherited: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    merged = dict(inherited)
    for key, value in own.items():
        # A deadline is one value: 'days' must not be mixed with an inherited 'weekday'.
        if isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = {**merged[key], **value} if key == "deadlines" else _merged(merged[key], value)
        else:
            merged[key] = value
    return merged
