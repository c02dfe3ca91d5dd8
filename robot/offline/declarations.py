"""What no log shows, from a TOML file with a table for each call, and within it perhaps one for a band.

A log that does not give its call is found by its file's name.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, ValidationError, create_model

from scoring.bands import band_named
from scoring.entries import Declarations, LicenceClass
from scoring.log import Log
from scoring.readers import Reading
from scoring.readers.fields import own_call, own_locator
from scoring.readers.reading import base_name
from scoring.roster import station_of
from scoring.rulebook import Rulebook, RulebookError
from scoring.rulebook.loading import read_toml
from scoring.rulebook.mistakes import explain
from scoring.rulebook.values import ANY_CASE, Settings

Answers = dict[str, Any]


def _text(read: Callable[[str], str | None], what: str) -> tuple[Any, str]:
    def checked(text: str) -> str:
        if value := read(text):
            return value
        raise ValueError(f"{text!r} is not {what}")

    return Annotated[str, AfterValidator(checked)], ""


_DECLARED: dict[str, Any] = {item.name: (item.type, item.default) for item in fields(Declarations)}
_DECLARED["licence_class"] = (Annotated[LicenceClass | None, ANY_CASE], None)
_OF_THE_LOG: dict[str, Any] = {
    "call": _text(own_call, "a call"),
    "locator": _text(own_locator, "a locator such as JO65FR"),
    "band": _text(band_named, "a band such as 145 MHz"),
    "file": _text(base_name, "a file's name"),
}
_Answers = create_model("_Answers", __base__=Settings, **_DECLARED, **_OF_THE_LOG)


@dataclass(frozen=True, slots=True)
class Declared:
    """Answers by station or file, and band. Those for every band have an empty one."""

    rulebook: Rulebook
    answers: dict[tuple[str, str], Answers] = field(default_factory=dict)

    def by(self, log: Log) -> Declarations:
        return Declarations(**{key: value for key, value in self._for(log).items() if key in _DECLARED})

    def completed(self, reading: Reading) -> Reading:
        """With the call, locator and band that it lacks. What a log does say stands, as on the site."""
        # The call and the band each lead to further tables.
        for name in ("call", "band", "locator"):
            given = self._for(reading.log)
            if value := given.get(name) or (
                given.get("heading") if name == "call" and not reading.log.call else ""
            ):
                reading = reading.completed(**{name: value})
        log, locator = reading.log, self._for(reading.log).get("locator", "")
        is_fuller = len(log.locator) == 4 and locator.startswith(log.locator)
        return replace(reading, log=replace(log, locator=locator)) if is_fuller else reading

    def unused(self, logs: list[Log]) -> set[str]:
        used = {name for log in logs for name in self._names(log)}
        named = {name: table for (name, _), table in self.answers.items()}
        return {
            name for name in named.keys() - used if self._station(named[name].get("call", "")) not in used
        }

    def _for(self, log: Log) -> Answers:
        tables = (self.answers.get((name, band), {}) for name in self._names(log) for band in ("", log.band))
        return {key: value for table in tables for key, value in table.items()}

    def _names(self, log: Log) -> list[str]:
        """Of the tables that are about this log, the most particular last."""
        file = log.file.upper()
        if log.call:
            return [self._station(log.call), file]
        named = {name for name in re.split(r"[\W_]+", file) if own_call(name) and (name, "") in self.answers}
        return [*named, file] if len(named) == 1 else [file]

    def _station(self, call: str) -> str:
        return station_of(self.rulebook, call)


def read_declarations(rulebook: Rulebook, path: Path) -> Declared:
    declared, mistakes = Declared(rulebook), []
    for heading, table in read_toml(path).items():
        if not isinstance(table, dict):
            mistakes.append(f"{heading}: put this under a call, such as [S50AAA].")
            continue
        bands = {name: inner for name, inner in table.items() if isinstance(inner, dict) and band_named(name)}
        for name, given in {"": {key: table[key] for key in table if key not in bands}, **bands}.items():
            try:
                answers = _Answers.model_validate(given).model_dump(exclude_unset=True)
            except ValidationError as error:
                mistakes += [
                    ".".join(filter(None, (heading, name, line))) for line in explain(error, _Answers)
                ]
            else:
                _file_under(declared, heading.strip().upper(), band_named(name) or "", answers)
    if not (mistakes or declared.answers):
        mistakes.append("it declares nothing. Give a table for each call, such as [S50AAA].")
    if mistakes:
        raise RulebookError(*(f"{path.name}: {mistake}" for mistake in mistakes))
    return declared


def _file_under(declared: Declared, heading: str, band: str, answers: Answers) -> None:
    if "shared_with" in answers:
        answers["shared_with"] = tuple(other.strip().upper() for other in answers["shared_with"])
    is_file = "." in heading
    if not is_file:
        answers["heading"] = heading  # The call, for a file that gives none at all.
    if file := answers.pop("file", ""):
        declared.answers.setdefault((file.upper(), ""), {}).update(answers | ({"band": band} if band else {}))
    if "call" in answers:  # It may not be the operator's, under which the log came.
        station = station_of(declared.rulebook, answers["call"])
        declared.answers.setdefault((station, band), {}).update(answers)
    name = base_name(heading) if is_file else station_of(declared.rulebook, heading)
    declared.answers.setdefault((name, band), {}).update(answers)
