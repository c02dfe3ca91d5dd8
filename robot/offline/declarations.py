"""What no log shows, from a TOML file with a table for each call, and within it perhaps one for a band."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Annotated, Any

from pydantic import ValidationError, create_model

from scoring.bands import band_named
from scoring.entries import Declarations, LicenceClass
from scoring.log import Log
from scoring.roster import station_of
from scoring.rulebook import Rulebook, RulebookError
from scoring.rulebook.loading import read_toml
from scoring.rulebook.mistakes import explain
from scoring.rulebook.values import ANY_CASE, Settings

_FIELDS: dict[str, Any] = {item.name: (item.type, item.default) for item in fields(Declarations)}
_FIELDS["licence_class"] = (Annotated[LicenceClass | None, ANY_CASE], None)
_Answers = create_model("_Answers", __base__=Settings, **_FIELDS)


@dataclass(frozen=True, slots=True)
class Declared:
    """Answers by station and band. Those for every band have an empty one."""

    rulebook: Rulebook
    answers: dict[tuple[str, str], dict[str, Any]] = field(default_factory=dict)

    def by(self, log: Log) -> Declarations:
        station = station_of(self.rulebook, log.call)
        return Declarations(**self.answers.get((station, ""), {}) | self.answers.get((station, log.band), {}))

    def stations(self) -> set[str]:
        return {station for station, _ in self.answers}


def read_declarations(rulebook: Rulebook, path: Path) -> Declared:
    declared, mistakes = Declared(rulebook), []
    for call, table in read_toml(path).items():
        if not isinstance(table, dict):
            mistakes.append(f"{call}: put this under a call, such as [S50AAA].")
            continue
        bands = {name: inner for name, inner in table.items() if isinstance(inner, dict) and band_named(name)}
        for name, given in {"": {key: table[key] for key in table if key not in bands}, **bands}.items():
            try:
                answers = _Answers.model_validate(given).model_dump(exclude_unset=True)
            except ValidationError as error:
                mistakes += [".".join(filter(None, (call, name, line))) for line in explain(error, _Answers)]
                continue
            if "shared_with" in answers:
                answers["shared_with"] = tuple(other.strip().upper() for other in answers["shared_with"])
            key = (station_of(rulebook, call.strip().upper()), band_named(name) or "")
            declared.answers.setdefault(key, {}).update(answers)
    if not (mistakes or declared.answers):
        mistakes.append("it declares nothing. Give a table for each call, such as [S50AAA].")
    if mistakes:
        raise RulebookError(*(f"{path.name}: {mistake}" for mistake in mistakes))
    return declared
