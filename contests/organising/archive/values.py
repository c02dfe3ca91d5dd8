"""Numbers, ranks and calls as tables of results write them. What is none raises `ValueError`."""

import re
from collections.abc import Iterable
from fractions import Fraction

from scoring.locators import is_locator
from scoring.readers import fields

_NOTHING = re.compile(r"[-–—?./ ]*|n/?a|null|none", re.IGNORECASE)
_UNIT = re.compile(r" ?(?:%|km|pts?\.?|p\.|points|pkt\.?|punkte|b\.|qsos?|\*+)$", re.IGNORECASE)
_GROUPS = re.compile(r"[1-9]\d{0,2}([ .,'’])\d{3}(?:\1\d{3})*", re.ASCII)
_DECIMAL = re.compile(r"(.*)([.,])(\d{1,20})", re.ASCII)
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,15})?[Ee]\+?\d\d?", re.ASCII)
_RANK = re.compile(
    r"[=T#(]? ?(\d{1,6})(?:[.,]0+)?(?:\.? ?[-–/] ?\d{1,6})? ?(?:st|nd|rd|th|er|e|[eè]me|[.°ºª=)*])*"
    r"(?: (?:ex[ -]aequo|place|platz|m[ií]sto|mesto|miejsce|posto))?",
    re.IGNORECASE,
)
_ALMOST_A_CALL = re.compile(r"(?=.*\d)(?=.*[A-Z])[A-Z0-9][A-Z0-9/-]{2,15}")
_OPERATOR = re.compile(r"[(\[@]| ops?\b", re.IGNORECASE)  # Begins who operated the station, or where.
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_MOST = 10**15


def is_blank(text: str) -> bool:
    return bool(_NOTHING.fullmatch(text))


def decimal_marks(column: Iterable[str]) -> str:
    """The marks that some cell shows to be decimal ones. Without such a cell, 1.234 is over a thousand."""
    bare = (_bare(cell) for cell in column)
    return "".join({found[2] for text in bare if (found := _DECIMAL.fullmatch(text)) and _is_decimal(found)})


def _is_decimal(found: re.Match[str]) -> bool:
    whole = found[1].isdigit() or _GROUPS.fullmatch(found[1])
    return bool(whole) and found[2] not in found[1] and not _GROUPS.fullmatch(found[0])


def could_be_decimal(text: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text, re.ASCII))


def _bare(text: str) -> str:
    return _UNIT.sub("", text).lstrip("'+-−").strip()


def number(text: str, marks: str = "") -> Fraction | None:
    """`marks` are its column's `decimal_marks`."""
    if is_blank(text):
        return None
    bare, decimals = _bare(text), "0"
    if _EXPONENT.fullmatch(bare):
        value = Fraction(bare.replace(",", "."))
    else:
        found = _DECIMAL.fullmatch(bare)
        if found and (_is_decimal(found) or (found[2] in marks and found[1].isdigit())):
            bare, decimals = found[1], found[3]
        if not (_GROUPS.fullmatch(bare) or (bare.isascii() and bare.isdigit())):
            raise ValueError(text)
        value = round(Fraction(f"{re.sub(r'[^0-9]', '', bare)}.{decimals}"), 6)
    if value >= _MOST:
        raise ValueError(text)
    return -value if text.startswith(("-", "−")) else value


def count(text: str) -> int | None:
    value = number(text)
    if value is not None and (value % 1 or not 0 <= value < 10**9):
        raise ValueError(text)
    return None if value is None else int(value)


def is_number(text: str) -> bool:
    try:
        return number(text) is not None
    except ValueError:
        return False


def rank(text: str) -> int | None:
    """From `3`, `3.`, `3rd`, `=3`, `3.-4.` or `III`."""
    if is_blank(text) or text in ("=", '"'):
        return None
    if (numeral := text.rstrip(".")) in _ROMAN:  # Not for `is_rank`: sections have such numbers too.
        return _ROMAN.index(numeral) + 1
    if _GROUPS.fullmatch(text):
        return count(text)
    if not (found := _RANK.fullmatch(text)):
        raise ValueError(text)
    return int(found[1]) or None


def is_rank(text: str) -> bool:
    return bool(_RANK.fullmatch(text))


def call(text: str) -> str:
    """Empty for what is none. Listeners and jubilee stations have odd ones, which are kept as they are."""
    text = text.strip("* ")
    if is_number(text):
        return ""
    if is_call(first := _OPERATOR.split(text)[0].strip()):
        text = first
    whole = fields.call(text)
    return fields.own_call(text) or (whole if " " not in text and _ALMOST_A_CALL.fullmatch(whole) else "")


def is_call(text: str) -> bool:
    """Whether a cell is surely a call, and not a locator, a band or a heading."""
    whole = text.upper()
    return len(whole) <= 16 and fields.is_station(whole) and not is_locator(whole) and not is_number(text)
