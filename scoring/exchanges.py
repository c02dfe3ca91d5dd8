"""The parts of an exchange in the form in which they are compared."""

import re
from functools import cache
from pathlib import Path

from scoring.locators import is_locator
from scoring.log import BLANK

SUBSQUARES = 24 * 24 + 1
"""A locator's code is its square times this, plus its subsquare from 1, or 0 if it has none."""

_REPORT = re.compile(r"P(?P<picture>[0-5])|R?(?P<decibels>[+-]\d\d?)|(?P<rs>\d[\dN])")
_PICTURE, _DECIBELS = 1000, 200
NO_PICTURE = _PICTURE
# Areas with a one-letter postcode are sent padded.
_PADDED = {"B": "BM", "E": "EL", "G": "GS", "L": "LP", "M": "MR", "N": "NL", "S": "SD", "W": "WL"}


def report_code(report: str) -> int:
    """Equal for one signal however it is written: `59`, `599`, `59A` and `5NN`."""
    found = _REPORT.match(report)
    if not found:
        return BLANK
    if found["picture"]:
        return _PICTURE + int(found["picture"])
    number = int(found["decibels"] or found["rs"].replace("N", "9"))
    return number if number >= 0 else _DECIBELS + number


def locator_code(locator: str) -> int:
    if not is_locator(locator):
        return BLANK
    square = ((ord(locator[0]) - 65) * 18 + ord(locator[1]) - 65) * 100 + int(locator[2:4])
    subsquare = (ord(locator[4]) - 65) * 24 + ord(locator[5]) - 64 if len(locator) > 4 else 0
    return square * SUBSQUARES + subsquare


def locator_text(code: int) -> str:
    if code == BLANK:
        return ""
    square, subsquare = divmod(code, SUBSQUARES)
    letters = [*divmod(square // 100, 18), *(divmod(subsquare - 1, 24) if subsquare else ())]
    text = "".join(chr(65 + letter) for letter in letters)
    return f"{text[:2]}{square % 100:02}{text[2:]}"


@cache
def postcode_areas() -> frozenset[str]:
    return frozenset((Path(__file__).parent / "data" / "uk-postcode-areas.txt").read_text("ascii").split())


def extra_received(kind: str, text: str) -> str:
    """The extra part of the exchange, of the rulebook's kind. Empty if there is none."""
    if kind == "postcode":
        letters = re.match(r"[A-Z]{1,2}(?![A-Z])", text)
        return _PADDED.get(letters[0], letters[0]) if letters else ""
    if kind == "code":
        return text if re.fullmatch(r"\d{4}", text) else ""
    return text if kind == "text" else ""


def extras_sent(kind: str, text: str) -> tuple[str, ...]:
    """What a log's header says it sent. A station may have sent a new code for a rover that moved."""
    text = text.strip().upper()
    if kind == "code":
        return tuple(re.findall(r"(?<!\d)\d{4}(?!\d)", text))
    if kind == "postcode":
        area = "" if is_locator(text) else extra_received(kind, text)
        return (area,) if area in postcode_areas() else ()
    return (text[:8],) if text and kind == "text" else ()
