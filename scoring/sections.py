"""Which sections a log enters, from the words in its `PSect` and who may enter what."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from scoring.calls import base_call
from scoring.countries import country_of
from scoring.entries import Declarations
from scoring.log import Log
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section

_CHECK_LOG = re.compile(r"(?<![A-Z])(CHECK|CHECKLOG|CHK|CHKLOG|CONTROL)(?![A-Z])")
# What loggers write, whatever the contest. Longer phrases come first, as each match is taken out.
_TRAITS = tuple(
    (re.compile(rf"(?<![A-Z0-9])(?:{pattern})(?![A-Z0-9])"), frozenset(traits.split()))
    for pattern, traits in (
        (r"(MULTI|ALL) ?BANDS?|MB", "multiband"),
        (r"(SINGLE|MONO|ONE) ?BAND|SB|(NO|NON|WITHOUT) MGM|HIGH( ?POWER)?|HP|QRO", ""),
        (r"SOMB|SOAB", "single multiband"),
        (r"MOMB|MOAB", "multi multiband"),
        (r"SOLP", "single low"),
        (r"MOLP", "multi low"),
        (r"SO6H", "single six"),
        (r"MO6H", "multi six"),
        (r"SINGLE ?(OPERATOR|OP)?|SO|SOSB|SOHP|INDIVIDUAL", "single"),
        (r"MULTI ?(OPERATORS?|OPS?)?|MO|MOSB|MOHP", "multi"),
        (r"LOW( ?POWER)?|LP|QRP", "low"),
        (r"(6|SIX) ?(HOURS?|HRS?|H)", "six"),
        (r"(WITH )?MGM", "mgm"),
        (r"FIXED", "fixed"),
        (r"\d{2,5} ?[MG]HZ|\d \d ?GHZ|\d{1,2} ?C?M|\d{2,5}|ALL|MIXED|SECTION|CATEGORY|STATION|PORTABLE", ""),
    )
)
_FILLER = {"AND", "SECTION", "SECTIONS", "CATEGORY", "CATEGORIES", "CAT"}


@dataclass(frozen=True, slots=True)
class Placement:
    """No sections and no `check_log` means that the entrant has to be asked."""

    sections: tuple[str, ...] = ()
    check_log: bool = False
    refusal: str = ""  # Why a section that the log named is closed to it.


def place(
    rulebook: Rulebook, log: Log, declared: Declarations, chosen: tuple[str, ...] | None = None
) -> Placement:
    """`chosen` holds section codes, and stands in for the log's own text."""
    if declared.power_permit and rulebook.entrants.power_permit_is_check_log:
        return Placement(
            check_log=True, refusal="A station with a special power permit enters as a check log."
        )
    offered = rulebook.sections_on(log.band)
    closed = {code: why for code in offered if (why := why_closed(rulebook, code, log.call, declared))}
    if chosen is None:
        text = _words(log.section)
        chosen = _called(text, offered)
        if not chosen and _CHECK_LOG.search(text):
            return Placement(check_log=True)
        chosen = chosen or _understood(rulebook, text, log, closed) or _by_default(offered)
    wanted = [code for code in chosen if code in offered]
    refusal = next((closed[code] for code in wanted if code in closed), "")
    for code in closed.keys() & wanted:
        wanted += [other for other in offered[code].otherwise if other in offered and other not in closed][:1]
    if declared.novice and any(code in offered and offered[code].operators == "single" for code in wanted):
        wanted += [code for code, section in offered.items() if section.novices]
    sections = _compatible([code for code in offered if code in wanted and code not in closed], offered)
    return Placement(sections, refusal=refusal)


class Placer:
    """`place` for a whole contest, whose logs repeat a few spellings."""

    def __init__(self, rulebook: Rulebook) -> None:
        self.rulebook = rulebook
        self._seen: dict[object, Placement] = {}

    def place(self, log: Log, declared: Declarations, chosen: tuple[str, ...] | None) -> Placement:
        key = (
            log.band,
            log.section,
            lists_several_operators(log),
            is_home(self.rulebook, log.call),
            declared,
            chosen,
        )
        if key not in self._seen:
            self._seen[key] = place(self.rulebook, log, declared, chosen)
        return self._seen[key]


def why_closed(rulebook: Rulebook, code: str, call: str, declared: Declarations) -> str:
    """Why this station may not enter this section; empty if it may."""
    section = rulebook.sections[code]
    if section.stations != "any" and is_home(rulebook, call) != (section.stations == "home"):
        home = rulebook.home.label
        return f"Section {code} is for stations {'in' if section.stations == 'home' else 'outside'} {home}."
    if declared.club_call and not section.club_calls:
        return f"A club call cannot enter section {code}."
    if section.novices and declared.novice is False:
        return f"Section {code} is for novices."
    return ""


def lists_several_operators(log: Log) -> bool:
    """S50AAA and S50AAA/P are one."""
    return len(log.operators) > 1 and len(set(map(base_call, log.operators))) > 1


def is_home(rulebook: Rulebook, call: str) -> bool:
    country = country_of(call) if rulebook.home.countries else None
    return country is not None and country.prefix in rulebook.home.countries


@lru_cache(maxsize=4096)
def _words(text: str) -> str:
    plain = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", plain.upper()))


def _called(name: str, sections: dict[str, Section]) -> tuple[str, ...]:
    """The sections that have this code, title or alias."""
    return tuple(
        code
        for code, section in sections.items()
        if name
        and name.replace(" ", "")
        in (
            _words(known).replace(" ", "")
            for known in (code, section.title, f"{code} {section.title}", *section.aliases)
        )
    )


def _by_default(offered: dict[str, Section]) -> tuple[str, ...]:
    return tuple(code for code, section in offered.items() if section.default or len(offered) == 1)


def _understood(rulebook: Rulebook, text: str, log: Log, closed: dict[str, str]) -> tuple[str, ...]:
    """A list such as `A, D`, words such as `Single op LOW power`, or both: but only if we know all of it."""
    offered = rulebook.sections_on(log.band)
    traits: set[str] = set()
    for pattern, meaning in _TRAITS:
        text, found = pattern.subn(" ", text)
        traits |= meaning if found else set()
    codes = _listed(text, rulebook.sections)
    if codes is None or {"single", "multi"} <= traits:
        return ()
    if named := [code for code in codes if code in offered]:
        operators = traits & {"single", "multi"}
        agree = not operators or all(offered[code].operators in ("any", *operators) for code in named)
        return _one_band_section(named, offered) if agree else ()
    return _described(traits, log, {code: offered[code] for code in offered if code not in closed})


def _listed(text: str, sections: dict[str, Section]) -> list[str] | None:
    """Each word's sections, on any band; None if a word names none. Letters may run together: `ABD`."""
    by_code = {_words(code): code for code in sections}
    codes: list[str] = []
    for word in text.split():
        if word in by_code:
            codes.append(by_code[word])
        elif called := _called(word, sections):
            codes += called
        elif len(set(word)) == len(word) and set(word) <= by_code.keys():
            codes += [by_code[letter] for letter in word]
        elif word not in _FILLER:
            return None
    return codes


def _one_band_section(codes: list[str] | None, offered: dict[str, Section]) -> tuple[str, ...]:
    """Those on this band, unless two compete: a log enters one section for its band."""
    here = tuple(code for code in offered if code in (codes or ()))
    return here if sum(offered[code].combine == "no" for code in here) <= 1 else ()


def _described(traits: set[str], log: Log, offered: dict[str, Section]) -> tuple[str, ...]:
    """The one section that fits best."""
    if not traits - {"multiband", "fixed"}:
        return ()
    if "six" in traits and not traits & {"single", "multi"}:
        traits.add("multi" if lists_several_operators(log) else "single")
    fits = {code: fit for code, section in offered.items() if (fit := _fit(section, traits)) is not None}
    best = [code for code in fits if fits[code] == max(fits.values())]
    return tuple(best) if len(best) == 1 else ()


def _fit(section: Section, traits: set[str]) -> tuple[float, ...] | None:
    """Greater is better. None if the section asks for something that the words do not offer."""
    needs = {
        "six": section.six_hours,
        "mgm": "MGM" in section.modes,
        "fixed": section.fixed,
        "low": section.max_power > 0,
        section.operators: section.operators != "any",
    }
    if (
        section.novices
        or section.receive_only
        or any(needed and name not in traits for name, needed in needs.items())
    ):
        return None
    multiband_agrees = (section.combine != "no") == ("multiband" in traits)
    return (*needs.values(), multiband_agrees, len(section.modes) or 99)


def _compatible(codes: list[str], offered: dict[str, Section]) -> tuple[str, ...]:
    """One section for the band at most, first, and then the multi-band ones of the same operator class."""
    ordered = sorted(codes, key=lambda code: offered[code].combine != "no")
    return tuple(ordered[:1]) + tuple(
        code
        for code in ordered[1:]
        if offered[code].combine != "no"
        and {offered[code].operators, offered[ordered[0]].operators} != {"single", "multi"}
    )
