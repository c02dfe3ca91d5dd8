"""The DXCC country that a call is operated from, by AD1C's country file (see `data/README.md`)."""

import re
from collections.abc import Container, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from scoring.calls import base_call, is_call

DATA = Path(__file__).parent / "data" / "countries.tsv"

_AT_SEA_OR_IN_THE_AIR = frozenset({"MM", "AM"})
# After a call these mean mobile, rover, beacon, lighthouse and so on, though each is a prefix too.
_NOT_PLACES = frozenset({"M", "R", "B", "N", "U", "LH", "LT", "FF"})
# Only KG4 calls with two letters are in Guantanamo Bay.
_MAINLAND_KG4 = re.compile(r"KG4(?:[A-Z]|[A-Z]{3})")


class Country(NamedTuple):
    prefix: str  # The primary one: S5, YO, GM.
    name: str
    continent: str  # EU, AS, AF, NA, SA or OC.
    dxcc: int  # The ARRL's entity number.


class CountryFile:
    """Lines of prefix, name, continent, DXCC number, prefixes and whole calls, separated by tabs."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.by_prefix: dict[str, Country] = {}
        self.by_call: dict[str, Country] = {}
        listed = []
        for line in text.splitlines():
            if not line.startswith("#"):
                prefix, name, continent, dxcc, prefixes, calls = line.split("\t")
                country = Country(prefix, name, continent, int(dxcc))
                listed.append(country)
                self.by_prefix.update(dict.fromkeys(prefixes.split(), country))
                self.by_call.update(dict.fromkeys(calls.split(), country))
        self.countries = tuple(listed)
        self._longest = max(map(len, self.by_prefix), default=0)

    def country_of(self, call: str) -> Country | None:
        if "/" not in call:
            return self._at_home(call)
        parts = [part for part in call.split("/") if part]
        base = base_call(call)
        if not is_call(base):
            return self.by_call.get(call)
        at = parts.index(base)
        before, after = parts[:at], parts[at + 1 :]
        if _AT_SEA_OR_IN_THE_AIR.intersection(after):
            return None
        if call in self.by_call:
            return self.by_call[call]
        for part in before + [part for part in after if self._is_place(part)]:
            if country := self._starting(part):
                return country
        return self._at_home(base)

    def excerpt(self, stations: Container[str]) -> str:
        """A file that places these base calls, with any prefix or suffix, just as this one does."""
        lines = []
        for line in self._text.splitlines():
            start, tab, calls = line.rpartition("\t")
            kept = (call for call in calls.split() if base_call(call) in stations or call in stations)
            lines.append(start + tab + " ".join(kept) if tab else line)
        return "\n".join([*lines, ""])

    def _is_place(self, suffix: str) -> bool:
        """`DL` and `OE3` are places; `P`, `2` and `YOTA` are not."""
        return suffix not in _NOT_PLACES and (
            suffix in self.by_prefix or (suffix[-1].isdigit() and suffix[:-1] in self.by_prefix)
        )

    def _at_home(self, base: str) -> Country | None:
        if base in self.by_call:
            return self.by_call[base]
        if not is_call(base):
            return None
        return self._starting("K" if base.startswith("KG4") and _MAINLAND_KG4.fullmatch(base) else base)

    def _starting(self, text: str) -> Country | None:
        for length in range(min(len(text), self._longest), 0, -1):
            if country := self.by_prefix.get(text[:length]):
                return country
        return None


_in_use: ContextVar[CountryFile | None] = ContextVar("country file", default=None)


@cache
def _shipped() -> CountryFile:
    return CountryFile(DATA.read_text("utf-8"))


def country_file() -> CountryFile:
    return _in_use.get() or _shipped()


@contextmanager
def using(file: CountryFile) -> Iterator[None]:
    """In place of the shipped file, for this thread only. A publication is verified with its own."""
    token = _in_use.set(file)
    try:
        yield
    finally:
        _in_use.reset(token)


def countries() -> tuple[Country, ...]:
    """Every current DXCC entity. Sicily and the other WAE-only entities are parts of theirs."""
    return country_file().countries


def country_of(call: str) -> Country | None:
    """Where the station is: `DL/S50AAA` and `S50AAA/DL` are in Germany, `S50AAA/P` in Slovenia.

    None for a station at sea or in the air, an unknown prefix, and text that is no call.
    """
    return _country_in(_in_use.get() or _shipped(), call)


@lru_cache(maxsize=1 << 16)
def _country_in(file: CountryFile, call: str) -> Country | None:
    return file.country_of(call.strip().upper())
