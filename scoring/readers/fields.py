"""One field's text as a value. Every format uses these, so that all agree on what a field means."""

import re
import unicodedata
from datetime import date
from functools import lru_cache

from scoring.calls import is_call
from scoring.exchanges import postcode_areas
from scoring.locators import is_locator
from scoring.log import BLANK, Mode

MINUTES_A_DAY = 24 * 60

# Ř and Ш are what the byte of a slashed zero means in CP1250 and CP1251.
_LATIN = str.maketrans("АВЕКМНОРСТУХІЈЅØ∅ŘШ⁄∕", "ABEKMHOPCTYXIJS0000//")
_NOT_PLAIN = re.compile(r"[^!-~]|;")
_PERSONAL = re.compile(r"@\w|\w@|\d{7}|\d\d[-.()]\d{3}[-.]?\d\d")
_NUMBER = re.compile(r"\s*#?0*([0-9]{1,6})(?![0-9])")
_AMOUNT = re.compile(r"\s*([0-9]{1,3}(?:[ .,'\xa0][0-9]{3}){1,2}|[0-9]{1,9})(?:[.,][0-9]*)?(?![0-9])")
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]{1,15})?[Ee]\+?0?[0-8]")
_YEAR_FIRST = re.compile(r"(\d\d|\d{4})(\d\d)(\d\d)|(\d{4})[-/.](\d\d?)[-/.](\d\d?)", re.ASCII)
_DAY_FIRST = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})\.?", re.ASCII)
_TIME = re.compile(r"(\d\d?)[:.H]?([0-5]\d)(?:(?<=....)[:.]?[0-5]\d)? ?(?:Z|UTC)?", re.ASCII)
# Listeners' numbers and jubilee calls end in a digit.
_NUMBERED_CALL = re.compile(r"(?!.{4}$)[0-9]?[A-Z]{1,3}-?[0-9]{2,6}(?:/[A-Z0-9]{1,3})?")
# FT8's sign-off, and what loggers put where they know no position: the South Pole, and 0°N 0°E.
NO_LOCATORS = ("RR73", "AA00", "JJ00")
_LOCATOR_SHAPE = re.compile(r"[A-Z]{2}[0-9]{2}(?:[A-Z]{2}(?:[0-9]{2}(?:[A-Z]{2})?)?)?")
_POSTCODE = re.compile(r"\b([A-Z]{1,2})[0-9][A-Z0-9]?[ -]{0,2}[0-9][A-Z]{2}\b")
_TOKENS = re.compile(r"[\s;,()]+")
_EPOCH = date(1970, 1, 1).toordinal()

_MODE_NAMES = {
    Mode.SSB: "SSB USB LSB PH PHONE PHO VOICE J3E",
    Mode.CW: "CW CWR CW-R CW-U CW-L CWU CWL MCW A1A A1",
    Mode.SSB_CW: "SSB/CW SSB-CW J3E/A1A",
    Mode.CW_SSB: "CW/SSB CW-SSB A1A/J3E",
    Mode.AM: "AM A3E",
    Mode.FM: "FM F3E G3E NFM WFM FM-N FMN"
    # Digital voice is telephony on the FM channels, and not a machine-generated mode.
    " DV DIGITALVOICE DSTAR D-STAR C4FM FUSION YSF DMR FREEDV M17 NXDN P25 F1E F7W",
    Mode.MGM: "MGM RTTY RY DG DIG DIGI DATA F1B F1D J2B J2D FT8 FT4 MFSK MSK144 FSK441 JT65 JT6M JT4 JT9 Q65"
    " QRA64 ISCAT PSK PSK31",
    Mode.SSTV: "SSTV J3F FAX",
    Mode.ATV: "ATV DATV C3F F3F",
}
_MODES = {name: int(code) for code, names in _MODE_NAMES.items() for name in [*names.split(), str(int(code))]}


def plain(text: str, width: int) -> str:
    """Upper-case ASCII without spaces. An address or phone number typed in the wrong place is dropped."""
    if len(text) < 7 and text.isalnum() and text.isascii():
        return text.upper()[:width]
    text = text.strip()[:80].upper()
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).upper().translate(_LATIN)
    text = _NOT_PLAIN.sub("?", "".join(text.split()))
    return "" if _PERSONAL.search(text) else text[:width]


def call(text: str) -> str:
    return plain(text, 16).replace("\\", "/")


def is_station(text: str) -> bool:
    return is_call(text) or _NUMBERED_CALL.fullmatch(text) is not None


def own_call(text: str) -> str:
    """The one call in `S50AAA`, `S50AAA (Jan)` or `S50 AAA`, else nothing."""
    if len(text) <= 16 and is_call(text):
        return text
    found = calls_in(text)
    if len(found) == 1 and "/ " not in text and " /" not in text:
        return found[0]
    whole = call(text)
    return whole if len(found) < 2 and is_station(whole) else ""


def calls_in(text: str) -> list[str]:
    """Each call among other words, once."""
    found = (token if is_call(token) else _as_call(token) for token in _TOKENS.split(text[:1000]))
    return [token for token in dict.fromkeys(found) if 0 < len(token) <= 16]


def _as_call(token: str) -> str:
    token = call(token).strip(".")
    return token if is_call(token) else ""


def own_locator(text: str) -> str:
    whole = text if is_locator(text) else plain(text, 16)
    if is_locator(whole):
        return "" if is_no_locator(whole) else whole
    found = {token for part in _TOKENS.split(text[:80]) if is_locator(token := plain(part, 16))}
    whole = found.pop() if len(found) == 1 else ""
    return whole if len(whole) >= 6 else ""


def has_locator_shape(text: str) -> bool:
    """Also with a letter that no locator has."""
    return _LOCATOR_SHAPE.fullmatch(text) is not None


def is_no_locator(text: str) -> bool:
    return text.startswith(NO_LOCATORS)


def may_be_postcode(text: str, locator: str) -> bool:
    """Whether this starts as a UK postcode does. Some are locators too, but not the station's own."""
    area = text[:2] if text[:2].isalpha() else ""
    return bool(locator) and area in postcode_areas() and not locator.startswith(text[:4])


def without_street(exchange: str, locator: str = "") -> str:
    """A full UK postcode names a few houses, and contests ask only for its area."""

    def area(found: re.Match[str]) -> str:
        return found[0] if is_locator(found[0]) and not may_be_postcode(found[0], locator) else found[1]

    return _POSTCODE.sub(area, exchange[:400]) if len(exchange) > 4 else exchange


def serial(text: str) -> int:
    """The leading number."""
    if len(text) < 7 and text.isascii() and text.isdigit():
        return int(text)
    found = _NUMBER.match(text)
    return int(found[1]) if found else BLANK


def amount(text: str) -> int:
    """Whole points, from `1302`, `1,302` or `1302.4`."""
    if text.isascii() and text.isdigit() and len(text) < 10:
        return int(text)
    if _EXPONENT.fullmatch(text):
        return round(float(text.replace(",", ".")))
    found = _AMOUNT.match(text)
    return int("".join(filter(str.isdigit, found[1]))) if found else BLANK


def mode(text: str) -> int:
    return _MODES.get(text.strip().upper().lstrip("0"), 0)


def day(text: str) -> int:
    """The minute at which `160508`, `20160508`, `2016-05-08` or `8.5.2016` starts."""
    return _day(text.strip()[:16])  # Longer than any date, and short enough to remember.


@lru_cache(maxsize=256)
def _day(text: str) -> int:
    if found := _YEAR_FIRST.fullmatch(text):
        return day_of(*(int(part) for part in found.groups() if part))
    if found := _DAY_FIRST.fullmatch(text):
        return day_of(int(found[3]), int(found[2]), int(found[1]))
    return BLANK


def day_of(year: int, month: int, day_of_month: int) -> int:
    if year < 100:
        year += 1900 if year >= 70 else 2000
    if not 1970 <= year < 2070:
        return BLANK
    try:
        return (date(year, month, day_of_month).toordinal() - _EPOCH) * MINUTES_A_DAY
    except ValueError:
        return BLANK


def time(text: str) -> int:
    """Minutes since midnight, from `0845`, `845`, `08:45` or `084530`."""
    found = _TIME.fullmatch(text.strip().upper())
    minutes = int(found[1]) * 60 + int(found[2]) if found else BLANK
    return minutes if minutes <= MINUTES_A_DAY else BLANK
