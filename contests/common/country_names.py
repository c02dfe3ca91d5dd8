"""DXCC countries' names in the reader's language: from the Unicode CLDR, or else from our catalogues."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from django.utils.translation import get_language, pgettext_lazy, to_locale

from contests.common.habits import is_english
from scoring.countries import countries

# Where the country file and the CLDR's English differ on a name.
_TERRITORIES = {
    **{"Fed. Rep. of Germany": "DE", "Czech Republic": "CZ", "Slovak Republic": "SK", "Aland Islands": "AX"},
    **{"Republic of Kosovo": "XK", "Asiatic Turkey": "TR", "Palestine": "PS", "Republic of Korea": "KR"},
}
# The parts of states that a VHF contest in Region 1 reaches. The CLDR data in Babel has no names for them.
_PARTS = {
    "England": pgettext_lazy("country", "England"),
    "Scotland": pgettext_lazy("country", "Scotland"),
    "Wales": pgettext_lazy("country", "Wales"),
    "Northern Ireland": pgettext_lazy("country", "Northern Ireland"),
    "European Russia": pgettext_lazy("country", "European Russia"),
    "Asiatic Russia": pgettext_lazy("country", "Asiatic Russia"),
    "Sardinia": pgettext_lazy("country", "Sardinia"),
    "Corsica": pgettext_lazy("country", "Corsica"),
    "Crete": pgettext_lazy("country", "Crete"),
    "Dodecanese": pgettext_lazy("country", "Dodecanese"),
    "Balearic Islands": pgettext_lazy("country", "Balearic Islands"),
    "Azores": pgettext_lazy("country", "Azores"),
    "Madeira Islands": pgettext_lazy("country", "Madeira Islands"),
}


class _InActiveLanguage(Mapping[str, str]):
    def __getitem__(self, prefix: str) -> str:
        return _names(get_language() or "en")[prefix]

    def __iter__(self) -> Iterator[str]:
        return iter(_names("en"))

    def __len__(self) -> int:
        return len(_names("en"))


COUNTRY_NAMES = _InActiveLanguage()
"""By main prefix. English keeps the country file's names."""


def by_name(prefixes: Iterable[str]) -> list[tuple[str, str]]:
    """Each prefix with its country's name, in the order of the alphabet."""

    def spelling(pair: tuple[str, str]) -> str:
        # Č, Š, Ž and Ł are letters of their own, after C, S, Z and L. Other accents do not count.
        letters = unicodedata.normalize("NFD", pair[1].casefold()).replace("\u030c", "~").replace("ł", "l~")
        return re.sub(r"[\u0300-\u036f]", "", letters)

    return sorted(((prefix, COUNTRY_NAMES.get(prefix, prefix)) for prefix in prefixes), key=spelling)


@cache
def _names(language: str) -> dict[str, str]:
    if is_english(language):
        return {country.prefix: country.name for country in countries()}
    from babel import Locale  # A site that is read in English never needs it.

    codes = {name: code for code, name in Locale("en").territories.items()} | _TERRITORIES
    own = Locale.parse(to_locale(language)).territories
    return {
        prefix: own.get(codes.get(name, "")) or str(_PARTS.get(name, name))
        for prefix, name, *_ in countries()
    }
