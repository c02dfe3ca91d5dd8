"""ADX: ADIF's records as XML.

An XML parser would give up at a stray `&` or a missing end, where a bad field must cost only itself. The
format is flat, so its elements are simply searched for. No entity is ever defined or fetched.
"""

import html
import re
from collections.abc import Iterator

_SIGN = re.compile(r"<(?:\w{1,20}:)?ADX[\s>]|<RECORDS>\s*<RECORD>", re.IGNORECASE)
_MARKUP = re.compile(
    r"<!--.*?(?:-->|\Z)"
    r"|<(/?)(?:\w{1,20}:)?(\w{1,80})([^<>]{0,400})>((?:[^<]++|<!\[CDATA\[.*?(?:\]\]>|\Z))*+)",
    re.DOTALL,
)
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_ATTRIBUTE = re.compile(r"""\b(PROGRAMID|FIELDNAME)\s?=\s?["']([^"']*)""", re.IGNORECASE)
_ENDS = {"HEADER": "EOH", "RECORD": "EOR"}


def recognises(text: str) -> bool:
    return _SIGN.search(text) is not None


def fields_in(text: str) -> Iterator[tuple[int, str, str]]:
    """Where each starts, its name in `.adi` and its value. `EOH` and `EOR` end a header and a record."""
    for found in _MARKUP.finditer(text):
        closing, name, attributes, content = found.groups("")
        name = name.upper()
        if name in _ENDS:
            yield found.start(), _ENDS[name] if closing else "", ""
        elif closing or attributes.endswith("/") or name in ("", "ADX", "RECORDS"):
            yield found.start(), "", ""
        else:
            yield found.start(), _name(name, attributes), _value(content)


def _name(element: str, attributes: str) -> str:
    if element not in ("APP", "USERDEF"):
        return element
    given: dict[str, str] = {name.upper(): value.upper() for name, value in _ATTRIBUTE.findall(attributes)}
    program = f"APP_{given.get('PROGRAMID', '')}_" if element == "APP" else ""
    return program + given.get("FIELDNAME", element)


def _value(content: str) -> str:
    if "&" not in content and "<" not in content:
        return content
    parts = _CDATA.split(content[:2000])
    text = "".join(part if index % 2 else html.unescape(part) for index, part in enumerate(parts))
    return "".join(char if char.isprintable() else " " for char in text)
