"""What can be wrong with one translation.

Django puts a translation into a page unescaped. So it may have no tag or double quote that the English lacks.
"""

import re
from collections import Counter
from collections.abc import Callable

from babel.messages import Message

_PERCENT = re.compile(r"%%|%(?:\(\w+\))?[-+#0]?\d*(?:\.\d+)?[sdfgr]")
_BRACES = re.compile(r"\{\{|\}\}|\{\w*(?:[.!:\[][^{}]*)?\}")
TAG = re.compile(r"(</?[A-Za-z!?][^<>]*>?)")
_ENTITY = re.compile(r"&#?\w+;")


def faults_in(message: Message, form_of: Callable[[int], int], forms: int) -> list[str]:
    """Of a message that has been translated. `form_of` gives the plural form for a number."""
    if isinstance(message.id, str):
        return _differences(message.id, str(message.string))
    singular, plural = message.id
    texts = list(message.string or ())
    if len(texts) != forms or not all(texts):
        return [f"it needs {forms} plural forms"]
    # The form for 1 also serves 0 in French and 101 in Slovenian, and so cannot leave the number out.
    only_one = form_of(1) not in (form_of(0), form_of(21), form_of(101))
    return [
        f"form {form}: {fault}"
        for form, text in enumerate(texts)
        if not (only_one and form == form_of(1) and not _differences(singular, text))
        for fault in _differences(plural, text)
    ]


def with_curly_apostrophes(text: str) -> str:
    """A straight one would end an attribute in single quotes."""
    if "'" not in text:
        return text
    return "".join(part if at % 2 else part.replace("'", "’") for at, part in enumerate(TAG.split(text)))


def _differences(english: str, text: str) -> list[str]:
    faults = []
    if (wanted := _placeholders(english)) != _placeholders(text):
        faults.append(f"its placeholders must be exactly: {' '.join(wanted) or 'none'}")
    if "%%" in text and "%%" not in english and "%" not in "".join(wanted):
        faults.append("it has a stray %%")
    rest, english_rest = _bare(text), _bare(english)
    faults += [f"it has a stray {sign}" for sign in '%{}<>"' if sign in rest and sign not in english_rest]
    tags = TAG.findall(text)
    if tags != (english_tags := TAG.findall(english)) and (
        Counter(tags) != Counter(english_tags) or not _nested(tags)
    ):
        faults.append(f"its HTML tags must be exactly: {' '.join(english_tags) or 'none'}")
    if "&" in text and (added := set(_ENTITY.findall(text)) - set(_ENTITY.findall(english))):
        faults.append(f"a mail would show {' '.join(sorted(added))} as it is")
    if "\n" in text and "\n" not in english:
        faults.append("it has a line break")  # That would cut a mail's subject short.
    return faults


def _placeholders(text: str) -> list[str]:
    """Those with names in any order and number, then those without as they come."""
    found = [
        each for each in _PERCENT.findall(text) + _BRACES.findall(text) if each not in ("%%", "{{", "}}")
    ]
    named = {each for each in found if re.match(r"%\(|\{\w", each)}
    return [*sorted(named), *(each for each in found if each not in named)]


def _bare(text: str) -> str:
    return _BRACES.sub("", _PERCENT.sub("", TAG.sub("", text)))


def _nested(tags: list[str]) -> bool:
    opened: list[str] = []
    for tag in tags:
        name = re.split(r"[\s>]", tag.lstrip("</"))[0]
        if not tag.startswith("</"):
            opened += [] if name in ("br", "wbr") else [name]
        elif not opened or opened.pop() != name:
            return False
    return not opened
