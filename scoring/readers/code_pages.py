"""Which Windows code page a log is in.

A log has a handful of accented letters among thousands of plain ones, too few for a general detector. So ask
which page spells those words in the alphabet of one language, and let the station's call settle a tie.
"""

import re

_ALPHABETS = {
    "cp1252": (
        "äöüßé",
        "àâçéèêëîïôùûœ",
        "áéíñóúü",
        "áàâãçéêíóôõú",
        "àèéìòù",
        "æøåé",
        "åäöé",
        "áðéíóúýþæö",
        "àçèéíïòóú",
    ),
    "cp1250": ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    "cp1251": ("абвгдежзийклмнопрстуфхцчшщъыьэюяёєіїґђјљњћџѓќѕў",),
}
_PREFIXES = {
    "cp1250": re.compile(r"O[KLM]|S[N-R5]|3Z|H[AFG]|9A|Y[O-RTU]|E[7R]|4O|ZA"),
    "cp1251": re.compile(r"LZ|R|U|E[M-OU-W]|Z3"),
}
_OWN_CALL = re.compile(
    rb"(?:PCall *=|CALLSIGN[ A-Z]*[:;,]|<(?:STATION_CALLSIGN|OPERATOR):\d+>) *(\w+)", re.IGNORECASE
)
_WORD = re.compile(rb"[0-9A-Za-z\x80-\xff]+")
_LOOKS_LATIN = frozenset("авекмнорстухіјѕ")
# Spellings that no language has, and that the wrong page makes of ø, è, ì, å, æ, ñ, č, ř and ě.
_UNSPEAKABLE = re.compile(
    r"ř[rnlgj]|jř|[aeiou]ĺ|ĺ[rl]|[aeiouèì]è|è[aeiou]|^è.|[aeiou][øæì]|ì.|iæ|[^aeiouyáéíěů]č[^aeiouyáéíěůnk]"
)
_SYMBOLS = frozenset("°–—‘’“”„«»€№×·…§©®±\xa0")


def guess_code_page(data: bytes) -> str:
    lines = [line for line in data[:200_000].split(b"\n") if not line.isascii()][:200]
    words = [word[:40] for line in lines for word in _WORD.findall(line[:500]) if not word.isascii()][:200]
    found = _OWN_CALL.search(data[:20_000])
    call = found[1].decode().upper() if found else ""
    local = next((page for page, prefixes in _PREFIXES.items() if prefixes.match(call)), "cp1252")
    return min(_ALPHABETS, key=lambda page: (_oddness(words, page), page != local))


def _oddness(words: list[bytes], page: str) -> float:
    """How badly `page` spells these words in the language that suits them best."""
    oddness, letters = 0.0, []
    for word in (word.decode(page, "replace").lower() for word in words):
        foreign = [char for char in word if not char.isascii() and char not in _SYMBOLS]
        has_latin, has_digit = re.search("[a-z]", word), re.search("[0-9]", word)
        if has_digit and set(foreign) <= set("øřш"):
            continue  # A slashed zero.
        if page == "cp1251":
            typed_in_call = has_digit and set(foreign) <= _LOOKS_LATIN
            oddness += len(foreign) if has_latin and not typed_in_call else 0
        else:
            oddness += len(foreign) if has_digit or (not has_latin and len(foreign) > 1) else 0
            oddness += len(_UNSPEAKABLE.findall(word)) / 2
        letters += foreign
    known = "".join(_ALPHABETS[page])
    oddness += sum(letter not in known for letter in letters)
    return (
        oddness + min(sum(letter not in alphabet for letter in letters) for alphabet in _ALPHABETS[page]) / 2
    )
