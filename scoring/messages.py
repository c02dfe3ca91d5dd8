"""Sentences that keep their template and values, so that each reader can be shown them in their own language.

    _("Section {code} allows {watts} W.", code="SO-LP", watts=100)
    ngettext("{count} QSO is lost.", "{count} QSOs are lost.", count=3)
    pgettext("part of a QSO", "report")

Each gives a `Message`, which is the English sentence to all who take it for a `str`. A `Voice` words it anew.
A value is text, a number, a date, a time, another message, or a list of those. Text is never a template.
"""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime
from functools import lru_cache
from typing import Any

Translate = Callable[[str], str]
"""A `Voice`, or any function from a template to its translation."""

_PLACEHOLDER = re.compile(r"\{(\w+)\}")


class Message(str):
    __slots__ = ("context", "plural", "template", "values")
    context: str
    template: str  # Empty for sentences that only follow each other.
    plural: str  # The template for when the value `count` is not 1.
    values: dict[str, Any]

    def filled(self, **values: object) -> "Message":
        """For a template that is marked in one place, and gets its values in another."""
        return _made(self.template, self.values | values, self.plural, self.context)

    @property
    def placeholders(self) -> list[str]:
        return [*_pieces(self.template)[1::2], *(["count", *_pieces(self.plural)[1::2]] * bool(self.plural))]


class Voice:
    """Puts messages into words. This one writes numbers and dates as the command line does."""

    def __init__(self, translate: Translate = str) -> None:
        self._translate = translate

    @staticmethod
    def of(translate: Translate) -> "Voice":
        return translate if isinstance(translate, Voice) else Voice(translate)

    def __call__(self, text: str, /, **values: object) -> str:
        """A plain `str`, such as a user's text or what was stored as English, stays as it is."""
        if not isinstance(text, Message) or (self is ENGLISH and not values):
            return text
        return self.word(text.template, text.values | values, text.plural, text.context)

    def when(self, applies: object, text: str, /, **values: object) -> str:
        """Empty unless it applies. The template may call that `{value}`, or `{count}` if it has a plural."""
        return self(text, **{"value": applies, "count": applies} | values) if applies else ""

    def word(self, template: str, values: dict[str, Any], plural: str, context: str) -> str:
        if not template:
            return " ".join(map(self.value, values.get("parts", ())))
        pieces = list(_pieces(self.template(template, plural, values.get("count", 1), context)))
        pieces[1::2] = [
            self.value(values[name]) if name in values else f"{{{name}}}" for name in pieces[1::2]
        ]
        return "".join(pieces)

    def template(self, template: str, plural: str, count: float, context: str) -> str:
        return self._translate(plural if plural and count != 1 else template)

    def value(self, value: object) -> str:
        if isinstance(value, str):
            return self(value)
        if isinstance(value, int | float):
            return self.number(value)
        if isinstance(value, date):
            return self.time(value) if isinstance(value, datetime) else self.day(value)
        return ", ".join(map(self.value, value)) if isinstance(value, list | tuple) else str(value)

    def number(self, number: float) -> str:
        """Up to four digits stay together, as in a year, a frequency or a line's number."""
        return format(number, ",.12g" if abs(number) >= 10_000 else "g")

    def day(self, day: date) -> str:
        return day.isoformat()

    def time(self, time: datetime) -> str:
        return f"{self.day(time.date())} {time:%H:%M}"


ENGLISH = Voice()


def _(template: str, /, **values: object) -> Message:
    return _made(template, values)


def ngettext(template: str, plural: str, /, **values: object) -> Message:
    """The value `count` chooses the form."""
    return _made(template, values, plural)


def pgettext(context: str, template: str, /, **values: object) -> Message:
    return _made(template, values, context=context)


def named(text: str) -> str:
    """A title from a rulebook. The catalogues have the built-in ones, and any other stays as it is."""
    return _made(text, {}) if text else ""


def joined(*sentences: str) -> str:
    """Whole sentences, one after the other. Empty ones are left out."""
    parts = [sentence for sentence in sentences if sentence]
    return _made("", {"parts": parts}) if len(parts) > 1 else parts[0] if parts else ""


def listed(names: Iterable[str]) -> str:
    *first, last = list(names) or [""]
    # Translators: the end of a list, as in "A, B and C".
    return _("{first} and {last}", first=first, last=last) if first else last


def packed(message: Message) -> dict[str, Any]:
    """As JSON. It holds no value that the sentence does not show, and its template outlives a rewording."""
    shown = message.placeholders if message.template else ["parts"]
    values = {name: _packed(value) for name, value in message.values.items() if name in shown}
    parts = {"template": message.template, "plural": message.plural, "context": message.context}
    return {name: part for name, part in (parts | {"values": values}).items() if part}


def unpacked(data: dict[str, Any]) -> Message:
    values = {name: _unpacked(value) for name, value in data.get("values", {}).items()}
    return _made(data.get("template", ""), values, data.get("plural", ""), data.get("context", ""))


def _packed(value: object) -> Any:
    if isinstance(value, Message):
        return packed(value)
    if isinstance(value, date):
        return {"time" if isinstance(value, datetime) else "day": value.isoformat()}
    if isinstance(value, list | tuple):
        return [_packed(item) for item in value]
    return value if isinstance(value, int | float) else str(value)


def _unpacked(value: Any) -> object:
    match value:
        case {"time": time}:
            return datetime.fromisoformat(time)
        case {"day": day}:
            return date.fromisoformat(day)
        case dict():
            return unpacked(value)
        case list():
            return [_unpacked(item) for item in value]
    return value


def _made(template: str, values: dict[str, Any], plural: str = "", context: str = "") -> Message:
    message = Message(ENGLISH.word(template, values, plural, context))
    message.template, message.values, message.plural, message.context = template, values, plural, context
    return message


@lru_cache(maxsize=8192)
def _pieces(template: str) -> tuple[str, ...]:
    """Words, and between them the placeholders' names. Unlike `str.format`, this can reach nothing else."""
    return tuple(_PLACEHOLDER.split(template))
