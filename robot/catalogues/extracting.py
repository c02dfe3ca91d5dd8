"""Finds the messages in Python, templates and rulebooks. It needs none of gettext's programs."""

import ast
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import templatize

from contests.common.audiences import is_for_the_desk
from robot.catalogues.files import Key

_FILES = ("contests/**/*.py", "robot/**/*.py", "scoring/**/*.py", "scoring/**/*.toml", "templates/**/*.*")
# What each function's first arguments are: context, singular or plural.
_ARGUMENTS = {"_": "s", "gettext": "s", "ngettext": "sp", "pgettext": "cs", "npgettext": "csp"}
_MARKS = re.compile(r"\b_\(|gettext")
_STRING = r"""u?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"# *(Translators:.*)|\b(n?p?gettext|_)\(((?:{_STRING}(?:, ?)?)+)")
_NOTE = "Translators:"
_RULEBOOK_WORDS = ("title", "label", "source", "declaration", "readings", "left_to_people")


class Use(NamedTuple):
    key: Key
    plural: str | None = None
    note: str = ""


@dataclass
class Source:
    """A message as the code has it."""

    plural: str | None = None
    files: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def required(self) -> bool:
        """Whether an entrant or reader can meet it."""
        return not is_for_the_desk(self.files[0])


def extract(root: Path) -> dict[Key, Source]:
    """In the order of the files, with the desk's last."""
    readers = {".py": _in_python, ".html": _in_template, ".txt": _in_template, ".toml": _in_rulebook}
    files = [file for pattern in _FILES for file in root.glob(pattern)]
    names = [file.relative_to(root).as_posix() for file in files if file.suffix in readers]
    found: dict[Key, Source] = {}
    for name in sorted(names, key=lambda name: (is_for_the_desk(name), name)):
        file = root / name
        for use in readers[file.suffix](file.read_text("utf-8")):
            source = found.setdefault(use.key, Source())
            source.plural = source.plural or use.plural
            source.files += [name] if name not in source.files else []
            source.notes += [use.note] if use.note and use.note not in source.notes else []
    return found


def _use(function: str, texts: list[Any], note: str) -> Iterator[Use]:
    """Nothing for a call whose message is a variable: that is marked where it is written."""
    kinds = _ARGUMENTS[function]
    given = dict(zip(kinds, texts, strict=False))
    if len(given) == len(kinds) and all(text and isinstance(text, str) for text in given.values()):
        yield Use((given.get("c"), given["s"]), given.get("p"), note.removeprefix(_NOTE).strip())


def _in_python(code: str) -> Iterator[Use]:
    if not _MARKS.search(code):
        return
    lines = code.split("\n")
    calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = str(getattr(call.func, "id", "") or getattr(call.func, "attr", ""))
        function = name.removesuffix("_lazy").removesuffix("_noop")
        if function in _ARGUMENTS:
            texts = [each.value if isinstance(each, ast.Constant) else None for each in call.args]
            yield from _use(function, texts, _comment_above(lines, call.lineno))


def _comment_above(lines: list[str], number: int) -> str:
    comment = ""
    for line in map(str.strip, reversed(lines[max(0, number - 5) : number - 1])):
        if not line.startswith("#"):
            break
        comment = f"{line.lstrip('# ')} {comment}"
        if comment.startswith(_NOTE):
            return comment
    return ""


def _in_template(text: str) -> Iterator[Use]:
    note = ""
    for comment, function, arguments in _TEMPLATE_CALL.findall(templatize(text)):
        if function:
            texts = list(ast.literal_eval(f"[{arguments}]"))
            # Django doubles a % before it looks a literal up, but `templatize` does so only for the tags.
            yield from _use(function, [texts[0].replace("%", "%%")] if function == "_" else texts, note)
        note = comment


def _in_rulebook(text: str) -> Iterator[Use]:
    def words_in(value: Any, wanted: bool) -> Iterator[str]:
        if isinstance(value, dict):
            for key, inner in value.items():
                yield from words_in(inner, wanted or key in _RULEBOOK_WORDS)
        elif isinstance(value, list):
            for inner in value:
                yield from words_in(inner, wanted)
        elif wanted and value and isinstance(value, str):
            yield value

    rulebook = tomllib.loads(text)
    for words in (*words_in(rulebook, wanted=False), *rulebook.get("band_groups", ())):
        yield Use((None, words))
    if home := rulebook.get("home", {}).get("name"):
        yield Use((None, home), note="A country's name, which is put into sentences.")
