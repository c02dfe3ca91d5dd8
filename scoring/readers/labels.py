"""Cover sheets in plain words, as RSGB logs and ATV sheets have them: which EDI key a label stands for."""

import re
from functools import lru_cache

# The first that matches stands, so the particular comes before the general.
_LABELS = tuple(
    (key, re.compile(pattern))
    for key, pattern in (
        ("", r"\b(best|odx|dx|signature|signed|declar\w*|worked|seen|received|number of|no of)\b"),
        ("RHBBS", r"\be ?mail"),
        ("RPhon", r"\b((tele)?phone|tel|mobile|fax)\b"),
        (
            "PExch",
            r"\b(exchange|(?<!post )(?<!postal )(?<!zip )code|digits?)\b|(postcode|post code|district) sent",
        ),
        ("RPoCo", r"\b(post ?code|postal code|zip)\b"),
        ("PWWLo", r"\b(locator|wwl|qra|grid)\b"),
        ("RAdr1", r"\b(address|adres|adresse|street)\b"),
        ("PAdr1", r"\b(location|qth|site)\b"),
        ("RCity", r"\b(city|town)\b"),
        ("RCoun", r"\bcountry\b"),
        ("PClub", r"\b(club|society|group|behalf)\b"),
        ("TName", r"^(contest|contest (title|name)|(title|name) of contest)$"),
        ("RName", r"\b(name|naam|nom|entrant)\b"),
        ("RCall", r"\bcall ?(sign)? of (the )?(\w+ )?operator\b|\boperator (s )?call"),
        ("MOpe1", r"\b(operators?|ops)\b"),
        ("PCall", r"\b(call|callsign|roepnaam|rufzeichen|indicatif)\b|^station$"),
        ("PSect", r"\b(section|category|class)\b"),
        ("CToSc", r"\b(score|points)\b"),
        ("SAntH", r"\b(height|agl|asl)\b"),
        ("SAnte", r"\b(antennas?|aerials?|antenne)\b"),
        ("SPowe", r"\b(power|watts)\b"),
        ("PBand", r"\b(band|frequency)\b"),
    )
)
_NOT_WORDS = re.compile(r"[\W_]+")


def words(text: str) -> str:
    return _NOT_WORDS.sub(" ", text.lower()).strip()


@lru_cache(maxsize=1024)
def _key(label: str) -> str:
    return next((key for key, pattern in _LABELS if pattern.search(label)), "")


def key_for(label: str) -> str:
    """Empty for a label that we do not know."""
    return _key(words(label)) if len(label) <= 60 else ""
