"""A rulebook's mistakes in words: the setting's name, and what it may be."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from scoring.rulebook.values import Settings

_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "string": "text in quotes",
    "tuple": "a list in [brackets]",
    "dict": "a table of settings",
    "model": "a table of settings",
}


class RulebookError(ValueError):
    def __init__(self, *mistakes: str) -> None:
        super().__init__("\n".join(mistakes))
        self.mistakes = mistakes


def explain(error: ValidationError, root: type[BaseModel]) -> Iterator[str]:
    for detail in error.errors(include_url=False):
        path = [part for part in detail["loc"] if part != "[key]"]
        name = ".".join(str(part + 1 if isinstance(part, int) else part) for part in path)
        kind, message = detail["type"], detail["msg"].removeprefix("Value error, ")
        if kind == "extra_forbidden":
            allowed = _settings_beside(path, root)
            guess = _guess(str(path[-1]), allowed, root)
            message = f"there is no such setting.{guess} Allowed here: {', '.join(allowed)}"
        elif kind == "string_too_short":
            message = "it may not be empty"
        elif kind == "missing":
            message = "this setting is required"
        elif kind.split("_")[0] in _EXPECTED and kind.endswith(("_type", "_parsing", "_from_float")):
            message = f"{detail['input']!r} is not allowed. It must be {_EXPECTED[kind.split('_')[0]]}"
        elif message.startswith("Input should be"):
            message = (
                f"{detail['input']!r} is not allowed. It must be{message.removeprefix('Input should be')}"
            )
        yield from (f"{name}: {line}." if name else f"{line}." for line in message.splitlines())


def _guess(name: str, allowed: list[str], root: type[BaseModel]) -> str:
    """TOML puts a setting under the heading above it, so a known name is usually just in the wrong place."""
    if name in _settings_beside([name], root):
        return " It belongs at the top, before any [heading]."
    for table, field in root.model_fields.items():
        model = field.annotation
        if isinstance(model, type) and issubclass(model, BaseModel) and name in model.model_fields:
            return f" It belongs under [{table}]."
    return "".join(f" Did you mean {near!r}?" for near in get_close_matches(name, allowed, 1))


def _settings_beside(path: list[int | str], root: type[BaseModel]) -> list[str]:
    model = root
    keyed = False  # Whether the next part is the organiser's own key, such as a section's code.
    for part in path[:-1]:
        if keyed or part not in model.model_fields:
            keyed = False
            continue
        annotation = model.model_fields[str(part)].annotation
        keyed = getattr(annotation, "__origin__", None) is dict
        model = _model_in(annotation) or model
    return [*(model.directives if issubclass(model, Settings) else ()), *model.model_fields]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
