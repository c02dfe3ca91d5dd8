"""An exchange written as loose words, such as `59 001 JO65FR AB`, `59/001/JO65FR` or `59001JO65FR`."""

import re
from typing import NamedTuple

from scoring.locators import is_locator
from scoring.readers import fields

_REPORT = re.compile(r"[1-5][1-9N][1-9A-Z]?|R?[+-][0-9]{1,2}|P[0-5]")
_NUMERIC = re.compile(r"[0-9]+[A-Z]{0,2}[0-9]*(?:/.?)?|R?[+-][0-9]+|P[0-5][0-9]*")
_GAP = re.compile(r"[-?*_.]+")
# A slash parts fields, except in a serial such as 004/B. A hyphen does, except as a report's sign.
_SEPARATORS = re.compile(r"[\s,;|]+|/(?=\w\w)|(?<=\w\w)[-.](?=\w\w)|(?<=\w)\.$")
_LOCATOR = r"[A-R]{2}[0-9]{2}(?:[A-X]{2})?"
_RUN_TOGETHER = (
    re.compile(rf"(R?[+-][0-9]{{2}}|[0-9]{{2,9}}|[1-5][1-9N][ANS][0-9]{{0,5}})({_LOCATOR})([A-Z]{{2}})?"),
    re.compile(r"([A-R]{2}[0-9]{2}[A-X]{2})([0-9]{3,7}|[A-Z]{2})"),
)
_JOINED = re.compile(r"(P[0-5]|R?[+-][0-9]{2}|[1-5][1-9N][1-9A-Z]?)[ /-]*([0-9]{3,4})")
_JOINED_PHONE = re.compile(r"([1-5][1-9])([0-8][0-9]{3})")
_CHATTER = frozenset({"RR73", "RRR", "TU", "QSL"})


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


def words_of(text: str) -> list[str]:
    """In upper case, and with a locator parted from what it has run into."""
    words: list[str] = []
    for word in filter(None, _SEPARATORS.split(text[:200].strip().upper())):
        found = len(word) > 5 and (_RUN_TOGETHER[0].fullmatch(word) or _RUN_TOGETHER[1].fullmatch(word))
        words += filter(None, found.groups()) if found else [word]
    return words


def split_joined(number: str, *, has_tone: bool = False) -> tuple[str, str] | None:
    """The report and serial in `59001`. Six digits are 57 1001, unless a tone is sent or they say 9."""
    found = (None if has_tone else _JOINED_PHONE.fullmatch(number)) or _JOINED.fullmatch(number)
    return (found[1], found[2]) if found else None


def read_exchange(tokens: list[str], *, with_report: bool = True) -> Exchange:
    """From `words_of`. `with_report` says whether a lone `59` is a report rather than a serial.

    A report that is joined to its serial comes back whole, since the mode says where to part them.
    """
    tokens = [token for token in tokens if token not in _CHATTER]
    count = 0
    while count < min(2, len(tokens)) and (_NUMERIC.fullmatch(tokens[count]) or is_gap(tokens[count])):
        count += 1
    numbers = ["" if is_gap(token) else token for token in tokens[:count]]
    words = [token for token in tokens[count:] if not is_gap(token)]
    locator = _take_locator(words)
    while len(numbers) < 2 and words and (words[0].isdigit() or is_report(words[0])):  # After the locator.
        numbers.append(words.pop(0))
    if len(numbers) == 1:
        is_first = split_joined(numbers[0]) is not None or (with_report and is_report(numbers[0]))
        numbers.insert(1 if is_first else 0, "")
    report, serial = numbers or ("", "")
    return Exchange(report, serial, locator, words[0] if words else "")


def _take_locator(words: list[str]) -> str:
    """Removes it from `words`, together with its square or a repetition of it."""
    found = [word for word in words if is_locator(fields.plain(word, 12))]
    if not found:  # A miscopied one, perhaps.
        found = [word for word in words if len(word) >= 5 and any(map(str.isalpha, word))]
    locator = next((word for word in found if len(word) > 4), found[0] if found else "")
    words[:] = [
        word for word in words if word not in found or not (locator.startswith(word) or len(word) == 4)
    ]
    return locator
