"""Dates in the active language. Code names a date's form by its English pattern, as for Django's `date`."""

from datetime import date, datetime

from django.utils.dateformat import format as in_english
from django.utils.translation import get_language

from contests.common.habits import is_english

# Each pattern's name in the Unicode CLDR, which knows a language's order, dots and cases.
_SKELETONS = {
    "j F Y": "yMMMMd",
    "j M Y": "yMMMd",
    "D j M Y": "yMMMEd",
    "j F": "MMMMd",
    "j M": "MMMd",
    "D j M": "MMMEd",
    "D j": "Ed",
    "F Y": "yMMMM",
    "M Y": "yMMM",
}
# Some short names of months look like the wrong case after a day, so these languages use digits.
_IN_DIGITS = {"pl": "d.MM.y", "sl": "d. M. y"}
# The CLDR has no genitive for Slovenian.
_SLOVENIAN = (
    *("januarja", "februarja", "marca", "aprila", "maja", "junija"),
    *("julija", "avgusta", "septembra", "oktobra", "novembra", "decembra"),
)
_TIME = ", H:i"


def day(value: date, pattern: str = "j M Y") -> str:
    """A time stays on the 24-hour clock, and any other pattern, such as `Y-m-d`, as it is."""
    of_day = pattern.removesuffix(_TIME)
    if is_english() or of_day not in _SKELETONS:
        return in_english(value, pattern)
    text = _worded(date(value.year, value.month, value.day), of_day, get_language())
    return text if of_day == pattern else text + in_english(value, _TIME)


def span(first: datetime, last: datetime) -> str:
    """Such as 7–8 May 2016."""
    end = day(last, "j F Y")
    if first.date() == last.date():
        return end
    if first.year != last.year:
        return f"{day(first, 'j F Y')} – {end}"
    if first.month != last.month:
        return f"{day(first, 'j F')} – {end}"
    dot = "." if end.startswith(f"{last.day}.") else ""
    return f"{first.day}{dot}–{end}"


def _worded(value: date, pattern: str, language: str) -> str:
    from babel.dates import format_date, format_skeleton  # A site that is read in English never needs it.

    if language == "sl" and pattern.startswith("j F"):
        return f"{value.day}. {_SLOVENIAN[value.month - 1]}{f' {value.year}' if 'Y' in pattern else ''}"
    if language in _IN_DIGITS and "j M" in pattern:
        digits = _IN_DIGITS[language] if "Y" in pattern else _IN_DIGITS[language].removesuffix("y").strip()
        return format_date(value, f"E {digits}" if "D" in pattern else digits, language)
    return format_skeleton(_SKELETONS[pattern], value, locale=language.replace("-", "_"))
