"""What a format looks like however it was treated, and what its lines look like when they are whole."""

import re
from enum import Enum, auto

from scoring.readers import adx


class Shape(Enum):
    EDI = auto()
    ADIF = auto()
    CABRILLO = auto()
    RSGB = auto()


_SIGNS = {
    Shape.EDI: r'^[ \t>|"]{0,40}+(?:\[ *REG[1IL]TEST\b|P(?:Call|WWLo)[ \t]*[=:])',
    Shape.ADIF: r"<(?:EO[HR]>|(?:CALL|QSO_DATE):[0-9])",
    Shape.CABRILLO: r"START[-_]OF[-_]LOG\b|QSO ?:\W{0,8}[0-9][0-9.]*[GM]?\W{1,8}[A-Z]{2,4}\W{1,8}[0-9]",
    Shape.RSGB: r"Callsign Used|\b[0-9]{6}\W{1,4}[0-9]{1,4}\W{1,4}[0-9.G]{2,4}\W{1,4}[AJFC][1-3][A-F]\b",
}
SIGNS = {shape: re.compile(sign, re.IGNORECASE | re.MULTILINE) for shape, sign in _SIGNS.items()}

QSO_LINES = {
    Shape.EDI: re.compile(r" *[0-9]{6,8} *; *[0-9:]{0,8} *;"),
    Shape.CABRILLO: re.compile(r"[ \t]*(?:X-)?QSO[ \t]*:", re.IGNORECASE),
    Shape.RSGB: re.compile(r'(?: *[0-9]{6}| {6}| *-+| *") +(?:[0-9]{4}|-+|") '),
}
"""How one starts."""

EDI_HEADER_END = re.compile(r"\[ *(?:Remarks|QSO ?Records?)\b", re.IGNORECASE)


def shape_of(text: str) -> Shape | None:
    """None for XML too, which no repair may touch."""
    start = text[:100_000]
    shape = next((shape for shape, sign in SIGNS.items() if sign.search(start)), None)
    return None if shape is not Shape.EDI and adx.recognises(start) else shape
