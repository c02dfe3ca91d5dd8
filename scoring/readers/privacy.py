"""Keeps personal data out of the free-text fields that are published."""

import re
from collections.abc import Mapping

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


def email_in(text: str) -> str:
    """The first e-mail address. A packet address such as `OZ1AB@OZ6BBS.#CPH.DNK.EU` is none."""
    found = _EMAIL.search(text[:400]) if "@" in text and "#" not in text else None
    return found[0].lower() if found else ""


def _without_contacts(text: str) -> str:
    if _SIGN_OF_ADDRESS.search(text):
        text = _ADDRESS_LIKE.sub(" ", text)
    return _PHONE.sub(" ", text) if _SEVEN_DIGITS.search(text) else text


class Screen:
    """Removes addresses, phone numbers and one log's own personal values from text."""

    def __init__(self, private: Mapping[str, str]) -> None:
        self._values = [(key, private[key].lower()) for key in PERSONAL_KEYS if key in private]

    def __call__(self, text: str) -> str:
        if not text:
            return ""
        text = _without_contacts(text[: 4 * _PUBLIC_LENGTH])
        lower = text.lower()
        for key, value in self._values:
            if value in lower and self._is_personal(key, value, lower):
                text = re.sub(rf"(?<!\w){re.escape(value)}(?!\w)", " ", text, flags=re.IGNORECASE)
        return " ".join(text.split())[:_PUBLIC_LENGTH].rstrip("; ")

    def _is_personal(self, key: str, value: str, text: str) -> bool:
        if len(value) < 3 or is_call(value.upper()):
            return False
        if value == text.strip() or key in ("RName", "RPhon", "RHBBS"):
            return True
        # Clubs are named after their town, and 1296 is a postcode as well as an antenna's band.
        is_town = ("RCity", value) in self._values or ("RCoun", value) in self._values
        return not is_town and not value.isalpha() and not value.isdigit()
