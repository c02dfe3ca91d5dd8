"""Keeps personal data out of the free-text fields that are published."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import groupby

from scoring.calls import is_call

PERSONAL_KEYS = ("PAdr1", "PAdr2", "RName", "RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun", "RPhon", "RHBBS")

_PUBLIC_LENGTH = 100
_EMAIL = re.compile(r"(?<![\w.+'%-])[\w.+'%-]{1,64}@(?:[^\W_][\w-]{0,62}\.){1,8}[^\W\d_]{2,24}(?![\w@])")
# Not `4x9@15m`, which is an antenna and its height.
_ADDRESS_LIKE = re.compile(
    r"\S*(?:@(?![\d.,]+ ?(?:m|ft)?\b(?![.-]\w))| ?[(\[]at[)\]] ?)\w\S*|\S+ @ [\w-]+\.[a-z]{2,}\S*",
    re.IGNORECASE,
)
_PHONE = re.compile(r"(?:\(?\+|\(?\b0)\d(?:[ ()./-]{0,2}\d){6,}|\d{7,}|\b\d{3}([ .-])\d{3}\1\d{3,4}\b")
# Quick tests, which spare most text the two above.
_SIGN_OF_ADDRESS, _SEVEN_DIGITS = re.compile(r"[@(\[]"), re.compile(r"\d(?:[ ()./-]{0,2}\d){6}")
_FULL_POSTCODE = re.compile(r"\b[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}\b(?<![0-9]EL)(?<![0-9][CM]M)(?<!DB)")
_WORD = re.compile(r"[^\W_]+")
_LONG_WORD = re.compile(r"[^\W\d_]{3,}")
_IN_WORDS = ("RName", "RAdr1", "RAdr2", "PAdr1", "PAdr2")
# A club station gives its club's name and house, and other clubs' names share these words.
_COMMON = frozenset(
    {
        "radio",
        "club",
        "klub",
        "radioclub",
        "radioklub",
        "team",
        "group",
        "contest",
        "amateur",
        "society",
        "the",
    }
)


def email_in(text: str) -> str:
    """The first e-mail address. A packet address such as `OZ1AB@OZ6BBS.#CPH.DNK.EU` is none."""
    found = _EMAIL.search(text[:400]) if "@" in text and "#" not in text else None
    return found[0].lower() if found else ""


@lru_cache(maxsize=1024)  # Many logs name the same section, club or antenna.
def _without_contacts(text: str) -> str:
    text = _FULL_POSTCODE.sub(" ", text)
    if _SIGN_OF_ADDRESS.search(text):
        text = _ADDRESS_LIKE.sub(" ", text)
    return _PHONE.sub(" ", text) if _SEVEN_DIGITS.search(text) else text


@lru_cache(maxsize=1024)
def _long_words(text: str) -> tuple[str, ...]:
    return tuple(_LONG_WORD.findall(_folded(text)))


def _folded(text: str) -> str:
    """In lower case and without accents, since people leave them out in one field and not in the next."""
    if text.isascii():
        return text.lower()
    return "".join(
        char for char in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(char)
    )


class Screen:
    """Removes addresses, phone numbers and one log's own personal values from text."""

    def __init__(self, private: Mapping[str, str]) -> None:
        self._values = [(key, private[key].lower()) for key in PERSONAL_KEYS if key in private]
        self._in_words = _folded(" ".join([value[:400] for key, value in self._values if key in _IN_WORDS]))
        self._postcode = private.get("RPoCo", "")[:20].lower().replace(" ", "")

    def __call__(self, text: str) -> str:
        if not text:
            return ""
        text = _without_contacts(text[: 4 * _PUBLIC_LENGTH])
        lower = text.lower()
        for key, value in self._values:
            if value in lower and self._is_personal(key, value, lower):
                text = re.sub(rf"(?<!\w){re.escape(value)}(?!\w)", " ", text, flags=re.IGNORECASE)
        if len(self._postcode) > 4 and self._postcode in lower.replace(" ", ""):
            text = self._without_postcode(text)
        if any(map(self._in_words.__contains__, _long_words(text))):
            text = self._without_reordered(text)
        return " ".join(text.split())[:_PUBLIC_LENGTH].rstrip("; ")

    def _without_postcode(self, text: str) -> str:
        """With or without its space. One of digits alone may be an antenna's band."""
        if self._postcode.isdigit() or self._postcode.isalpha():
            return text
        spaced = " ?".join(map(re.escape, self._postcode))
        return re.sub(rf"(?<!\w){spaced}(?!\w)", " ", text, flags=re.IGNORECASE)

    def _without_reordered(self, text: str) -> str:
        """Such as `Novak, J.` for Jan Novak, or `Long Lane 12` for 12 Long Lane."""
        towns = _folded(" ".join(value for key, value in self._values if key in ("RCity", "RCoun")))
        harmless = _COMMON.union(_WORD.findall(towns))
        for key, value in self._values:
            # An address may start with a club's name, and a name field may list several people.
            for part in [value, *value.split(",")] if key == "RName" else value.split(","):
                if key in _IN_WORDS:
                    text = _without_runs(text, _WORD.findall(_folded(part[:400])), harmless, key)
        return text

    def _is_personal(self, key: str, value: str, text: str) -> bool:
        if len(value) < 3 or is_call(value.upper()):
            return False
        if value == text.strip() or key in ("RName", "RPhon", "RHBBS"):
            return True
        # Clubs are named after their town, and 1296 is a postcode as well as an antenna's band.
        is_town = ("RCity", value) in self._values or ("RCoun", value) in self._values
        return not is_town and not value.isalpha() and not value.isdigit()


def _without_runs(text: str, personal: list[str], harmless: frozenset[str], key: str) -> str:
    """Removes each run of words from `personal` that is enough to tell the name or the street."""
    own = {word for word in personal if not is_call(word.upper())}
    telling = {word for word in own if len(word) > 2 and word.isalpha()} - harmless
    numbers = {word for word in own if word[0].isdigit()}
    initials = {word[0] for word in telling} if key == "RName" else set()
    words = list(_WORD.finditer(text))
    plain = {_folded(word[0]) for word in words} - harmless
    for is_own, group in groupby(words, lambda word: _folded(word[0]) in own or _folded(word[0]) in initials):
        run = list(group)
        found = {_folded(word[0]) for word in run}
        if not is_own or not found & telling:
            continue
        if key == "RName":
            is_enough = len(found - harmless) > 1 or plain <= found
        else:
            is_enough = bool(found & numbers) or (key.startswith("R") and bool(numbers) and telling <= found)
        if is_enough:
            start, end = run[0].start(), run[-1].end()
            end += text[end : end + 1] == "." and len(run[-1][0]) == 1
            text = text[:start] + " " * (end - start) + text[end:]
    return text
