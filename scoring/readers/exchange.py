"""An exchange written as loose words, such as `59 001 JO65FR AB`."""

import re
from typing import NamedTuple

from scoring.locators import is_locator
from scoring.readers import fields

_REPORT = re.compile(r"[1-5][1-9][1-9A-Z]?|R?[+-][0-9]{1,2}|P[0-5]")
_NUMERIC = re.compile(r"[0-9]+[A-Z]?[0-9]*(?:/.?)?|R?[+-][0-9]+|P[0-5]")
_GAP = re.compile(r"[-?*_.]+")


class Exchange(NamedTuple):
    report: str
    serial: str
    locator: str
    rest: str  # A postcode, for instance.


def is_report(token: str) -> bool:
    return _REPORT.fullmatch(token) is not None


def is_gap(token: str) -> bool:
    """Whether this stands for a field that was not copied."""
    return _GAP.fullmatch(token) is not None


def read_exchange(tokens: list[str], *, with_report: bool = True) -> Exchange:
    """From upper-case words. `with_report` says whether a lone `59` is a report rather than a serial."""
    count = 0
    while count < min(2, len(tokens)) and (_NUMERIC.fullmatch(tokens[count]) or is_gap(tokens[count])):
        count += 1
    numbers = ["" if is_gap(token) else token for token in tokens[:count]]
    words = [token for token in tokens[count:] if not is_gap(token)]
    locator = next((word for word in words if is_locator(fields.plain(word, 12))), "")
    if not locator:  # A miscopied one, perhaps.
        locator = next((word for word in words if _might_be_locator(word)), "")
    if locator:
        words.remove(locator)
    if len(numbers) < 2 and words and words[0].isdigit():  # The serial came after the locator.
        numbers.append(words.pop(0))
    if len(numbers) == 1:
        is_first = len(numbers[0]) > 4 or (with_report and is_report(numbers[0]))
        numbers.insert(1 if is_first else 0, "")
    report, serial = numbers or ("", "")
    return Exchange(report, serial, locator, words[0] if words else "")


def _might_be_locator(word: str) -> bool:
    return len(word) >= 5 and any(map(str.isalpha, word))
