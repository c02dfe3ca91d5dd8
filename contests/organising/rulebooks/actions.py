"""The rulebooks that an organiser can start from: the built-in ones, and a library of their own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from contests.models import Contest, User
from contests.models.series import LibraryRulebook, Series
from scoring.rulebook import (
    Rulebook,
    RulebookError,
    builtin_names,
    builtin_text,
    example_names,
    parse_rulebook,
    rulebook_from_settings,
    settings_of,
    toml_of,
)
from scoring.rulebook.readings import without_stale_readings


@dataclass(frozen=True)
class Source:
    text: str
    rulebook: Rulebook
    name: str = ""  # Of a built-in one.

    @property
    def is_example(self) -> bool:
        return self.name in example_names()


def rules_in(text: str) -> Rulebook:
    """Raises `RulebookError`."""
    rulebook = parse_rulebook(text)
    if "\\u0000" in toml_of(rulebook):  # PostgreSQL cannot store it in a title.
        raise RulebookError("A text holds the character \\u0000. Take it out.")
    return without_stale_readings(rulebook)


def source_named(user: User, key: str) -> Source:
    """`key` is a built-in name, or the id of one of the user's own. Raises `RulebookError`."""
    if key in (*builtin_names(), *example_names()):
        text, name = builtin_text(key), key
    elif key.isascii() and key.isdigit() and len(key) < 10 and (own := user.rulebooks.filter(pk=key).first()):
        text, name = own.text, ""
    else:
        raise RulebookError(f"There is no rulebook {key!r}.")
    return Source(text, rules_in(text), name)


def adapted(rulebook: Rulebook, changes: dict[str, Any]) -> str:
    """TOML for these rules with some settings changed, such as `{"scoring.multipliers": "M3"}`."""
    settings = settings_of(rulebook)
    for name, value in changes.items():
        table, _, setting = name.rpartition(".")
        (settings[table] if table else settings)[setting] = value
        settings["readings"].pop(name, None)
    return toml_of(rulebook_from_settings(settings))


def on_bands(rulebook: Rulebook, bands: Sequence[str]) -> str:
    """TOML for these rules on just these bands, or on all if none is given. Raises `RulebookError`."""
    points = {band: rulebook.bands[band] for band in bands}
    return adapted(rulebook, {"bands": points}) if bands else toml_of(rulebook)


def text_to_edit(holder: Contest | Series) -> str:
    """As written, unless a later release has changed what it extends: saving must not bring that in."""
    try:
        if rules_in(holder.rulebook_text) == holder.rulebook:
            return holder.rulebook_text
    except RulebookError:
        pass
    return toml_of(holder.rulebook)


def save_rulebook(own: LibraryRulebook, text: str) -> None:
    own.title, own.text = parse_rulebook(text).title, text
    own.save()
