"""Dates and times as people and spreadsheets write them in a cell."""

import re
from collections.abc import Iterable

from scoring.log import BLANK, from_minute
from scoring.readers import fields

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?<![0-9])([0-9]{1,2}):([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)? ?([AP]M)?(?:Z|\+00:?00| ?UTC)?",
    re.IGNORECASE,
)
_NUMBERS = re.compile(r"([0-9]{1,2}) ?([-/.]) ?([0-9]{1,2}) ?[-/.] ?([0-9]{4}|[0-9]{2})\.?")
_SERIAL = re.compile(r"([2-6][0-9]{4})([.,][0-9]+)?")
_FRACTION = re.compile(r"0?[.,][0-9]{3,}|0[.,][6-9][0-9]?|0[.,]5")
_DECIMAL_CLOCK = re.compile(r"([0-9]{1,2})[.,]([0-9]{1,2})")
_SPREADSHEET_1970 = 25_569


def month_comes_first(cells: Iterable[str]) -> bool | None:
    """Whether `06/09/2018` is in June, going by all of a file's dates. None if they do not tell.

    A contest's dates are all real, lie close together, and mostly fall on a weekend.
    """
    dates = {_without_clock(cell) for cell in cells}
    dates = {date for date in dates if (found := _NUMBERS.fullmatch(date)) and found[2] != "."}

    def oddness(month_first: bool) -> tuple[int, bool, bool]:
        days = [_day(date, month_first) for date in dates]
        real = [day for day in days if day != BLANK]
        spread = bool(real) and max(real) - min(real) > 7 * fields.MINUTES_A_DAY
        return len(days) - len(real), spread, any(from_minute(day).weekday() < 5 for day in real)

    if all(_day(date, True) == _day(date, False) for date in dates):
        return False
    return None if oddness(True) == oddness(False) else oddness(True) < oddness(False)


def date_text(cell: str, month_first: bool) -> str:
    """As YYYYMMDD, or empty."""
    day = _day(_without_clock(cell), month_first)
    return "" if day == BLANK else f"{from_minute(day):%Y%m%d}"


def time_text(cell: str) -> str:
    """In a form that `fields.time` reads, if it is a time at all."""
    if found := _CLOCK.search(cell):
        hour = int(found[1]) % 12 + 12 * (found[3].upper() == "PM") if found[3] else int(found[1])
        return f"{hour:02}{found[2]}"
    serial = _SERIAL.fullmatch(cell)
    if fraction := (serial and serial[2]) or (_FRACTION.fullmatch(cell) and cell):
        minutes = int(float(fraction.replace(",", ".")) * fields.MINUTES_A_DAY + 0.1)
        return f"{minutes // 60:02}{minutes % 60:02}"
    if found := _DECIMAL_CLOCK.fullmatch(cell):  # A spreadsheet keeps 12.30 as 12.3.
        return f"{found[1]:0>2}{found[2]:0<2}"
    return cell.zfill(4) if cell.isdigit() else cell


def has_time(date_cell: str) -> bool:
    """Whether a date cell also gives a time. Midnight is how a spreadsheet stores a bare date."""
    serial = _SERIAL.fullmatch(date_cell)
    return bool((_CLOCK.search(date_cell) or (serial and serial[2])) and time_text(date_cell) != "0000")


def _without_clock(cell: str) -> str:
    return _CLOCK.sub("", cell).strip(" T,")


def _day(text: str, month_first: bool) -> int:
    if found := _NUMBERS.fullmatch(text):
        day, month = int(found[1]), int(found[3])
        if month_first and found[2] != ".":
            day, month = month, day
        return fields.day_of(int(found[4]), month, day)
    if found := _SERIAL.fullmatch(text):
        day = int(found[1]) - _SPREADSHEET_1970
        return day * fields.MINUTES_A_DAY if 0 <= day < 36_500 else BLANK
    months = [
        _MONTHS.index(word[:3]) + 1 for word in re.findall(r"[a-z]{3,}", text.lower()) if word[:3] in _MONTHS
    ]
    numbers = [int(number) for number in re.findall(r"[0-9]{1,4}", text)]
    if len(months) == 1 and len(numbers) == 2:
        day, year = numbers if numbers[0] < 100 else numbers[::-1]
        return fields.day_of(year, months[0], day)
    return fields.day(text)
