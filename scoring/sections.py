"""Which sections a log enters, from the words in its `PSect` and who may enter what."""

import re
import unicodedata
from dataclasses import dataclass

from scoring.countries import country_of
from scoring.entries import Declarations
from scoring.log import Log
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section

_CHECK_LOG = re.compile(r"(?<![A-Z])(CHECK|CHECKLOG|CHK|CHKLOG|CONTROL)(?![A-Z])")
# What loggers write, whatever the contest. Longer phrases come first, since each match is taken out of the text.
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
        (r"SINGLE ?(OPERATOR|OP)?|SO|SOSB|SOHP", "single"),
        (r"MULTI ?(OPERATORS?|OPS?)?|MO|MOSB|MOHP", "multi"),
        (r"LOW( ?POWER)?|LP|QRP", "low"),
        (r"(6|SIX) ?(HOURS?|HRS?|H)", "six"),
        (r"(WITH )?MGM", "mgm"),
        (r"\d{2,5} ?[MG]HZ|\d \d ?GHZ|\d{1,2} ?C?M|\d{2,5}|ALL|MIXED|SECTION|CATEGORY|FIXED|PORTABLE", ""),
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
        chosen = _named(text, offered)
        if not chosen and _CHECK_LOG.search(text):
            return Placement(check_log=True)
        chosen = chosen or _described(
            text, log, {code: offered[code] for code in offered if code not in closed}
        )
    wanted = [code for code in chosen if code in offered]
    refusal = next((closed[code] for code in wanted if code in closed), "")
    wanted = [offered[code].otherwise if code in closed else code for code in wanted]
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
            len(log.operators) > 1,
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


def is_home(rulebook: Rulebook, call: str) -> bool:
    country = country_of(call) if rulebook.home.countries else None
    return country is not None and country.prefix in rulebook.home.countries


def _words(text: str) -> str:
    plain = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", plain.upper()))


def _named(text: str, offered: dict[str, Section]) -> tuple[str, ...]:
    """By code, title or alias; or as a list of them, such as `A, D`."""

    def called(name: str) -> list[str]:
        return [
            code
            for code, section in offered.items()
            for known in (code, section.title, f"{code} {section.title}", *section.aliases)
            if name and _words(known).replace(" ", "") == name.replace(" ", "")
        ]

    if whole := called(text):
        return tuple(whole)
    parts = [called(word) for word in text.split() if word not in _FILLER]
    codes = [code for part in parts for code in part]
    # "SO 6H" describes one section, though each word is another's code.
    if all(parts) and len({code for code in codes if offered[code].combine == "no"}) <= 1:
        return tuple(codes)
    return ()


def _described(text: str, log: Log, offered: dict[str, Section]) -> tuple[str, ...]:
    """The one section that best fits words such as `Single op LOW power`, if we know all of them."""
    traits: set[str] = set()
    for pattern, meaning in _TRAITS:
        text, found = pattern.subn(" ", text)
        traits |= meaning if found else set()
    if text.strip() or not traits - {"multiband"} or {"single", "multi"} <= traits:
        return ()
    if "six" in traits and not traits & {"single", "multi"}:
        traits.add("multi" if len(log.operators) > 1 else "single")
    fits = {code: fit for code, section in offered.items() if (fit := _fit(section, traits)) is not None}
    best = [code for code in fits if fits[code] == max(fits.values())]
    return tuple(best) if len(best) == 1 else ()


def _fit(section: Section, traits: set[str]) -> tuple[float, ...] | None:
    """Greater is better. None if the section asks for something that the words do not offer."""
    needs = {
        "six": section.six_hours,
        "mgm": "MGM" in section.modes,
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
