"""What the words in a log's `PSect`, or its file's name, say of its section."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from pathlib import PurePosixPath

from scoring.calls import base_call
from scoring.log import Log
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section

Traits = tuple[tuple[re.Pattern[str], frozenset[str]], ...]


def _traits(*meanings: tuple[str, str]) -> Traits:
    return tuple(
        (re.compile(rf"(?<![A-Z0-9])(?:{pattern})(?![A-Z0-9])"), frozenset(traits.split()))
        for pattern, traits in meanings
    )


_CHECK_LOG = re.compile(r"(?<![A-Z])(CHECK|CHECKLOG|CHK|CHKLOG|CONTROL)(?![A-Z])")
_CHECK_LOG_ABROAD = re.compile(r"(?<![A-Z])(KONTROL|CONTROL|CHECKL|КОНТРОЛ)")
# What loggers write, whatever the contest. Longer phrases come first, as each match is taken out.
_USUAL = _traits(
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
# What people write: other languages, slips, and words run together.
_LOOSE = _traits(
    (r"(SINGLE|SO)(OP)?(LP|QRP)", "single low"),
    (r"(MULTI|MO)(OP)?(LP|QRP)", "multi low"),
    (r"(SINGLE|SO)(OP)?(DX|HP)|SIN?GLE|SINGE?L|SOP|(1|ONE|MONO) ?(OPERAT[A-Z]+|OP)|SINGOL[AO]", "single"),
    (r"INDIVID[A-Z]*|INDYWID[A-Z]*|JEDNOTLIV[A-Z]*|EINMANN[A-Z]*|EINZEL[A-Z]*|EGYENI", "single"),
    (r"(MULTI|MO)(OP)?(DX|HP)|MULTY|MOP|MULTI ?OPERAT[A-Z]+|MEHRMANN[A-Z]*|KOLEKTIV[A-Z]*", "multi"),
    (r"6 ?(HOD[A-Z]*|STUNDEN|STD|ORE|UR)", "six"),
    (r"[CK]LUB[A-Z]*", "club"),
    (r"FM", "fm"),
    (r"SSB|CW", "narrow"),
    # Leaving these out would turn the sense round.
    (r"SWL|RX|NOT", "unclear"),
)
_FILLER = {"AND", "SECTION", "SECTIONS", "CATEGORY", "CATEGORIES", "CAT"}


def says_check_log(rulebook: Rulebook, log: Log) -> bool:
    text = _words(log.section)
    said = _CHECK_LOG.search(text) or (
        rulebook.entrants.ignore_extra_words and _CHECK_LOG_ABROAD.search(text)
    )
    return bool(said) and not _called(text, rulebook.sections_on(log.band))


def sections_named(
    rulebook: Rulebook, log: Log, open_to_it: dict[str, Section], several_operators: bool
) -> tuple[str, ...]:
    """By a section's own name; else by words that we all know; else, if the rules allow, by those we know."""
    offered, text = rulebook.sections_on(log.band), _words(log.section)

    def understood(traits: set[str], codes: list[str] | None) -> tuple[str, ...]:
        if codes is None or {"single", "multi"} <= traits or "unclear" in traits:
            return ()
        if named := [code for code in codes if code in offered]:
            operators = traits & {"single", "multi"}
            agree = not operators or all(offered[code].operators in ("any", *operators) for code in named)
            return _one_band_section(named, offered) if agree else ()
        if "six" in traits and not traits & {"single", "multi"}:
            traits.add("multi" if several_operators else "single")
        return _described(traits, open_to_it, log.band)

    if called := _called(text, offered):
        return called
    traits, rest = _take(text, _USUAL)
    codes = _listed(rest.split(), rulebook.sections)
    if (found := understood(traits, codes)) or not rulebook.entrants.ignore_extra_words:
        return found
    return understood(*_known_part(text, rulebook.sections))


def sections_in_file_name(rulebook: Rulebook, log: Log) -> tuple[str, ...]:
    """Where the log names none. The name is the call, a round's number and the section: s59dtb4b.edi."""
    if log.section.strip() or not rulebook.entrants.section_from_file_name:
        return ()
    name = _words(PurePosixPath(log.file).stem).replace(" ", "")
    found = re.search(rf"{re.escape(base_call(log.call))}[A-Z]?\d+([A-Z]+)$", name)
    return _called(found[1], rulebook.sections_on(log.band)) if found else ()


def _take(text: str, meanings: Traits) -> tuple[set[str], str]:
    """The traits that the text has, and the rest of it."""
    traits: set[str] = set()
    for pattern, meaning in meanings:
        text, found = pattern.subn(" ", text)
        traits |= meaning if found else set()
    return traits, text


def _known_part(text: str, sections: dict[str, Section]) -> tuple[set[str], list[str]]:
    """The traits and the sections' codes among any other words, as in `01 - Single144 DX`."""
    apart = re.sub(r"(?<=[A-Z]{2})(?=\d)|(?<=\d)(?=SO|MO|SINGLE|MULTI)", " ", text)
    loose, rest = _take(apart, _LOOSE)
    usual, rest = _take(rest, _USUAL)
    traits = loose | usual
    if "club" in traits and "single" not in traits:
        traits.add("multi")
    words = rest.split()
    if traits & {"single", "multi"}:  # Beside these, a number is more likely a band or a power.
        words = [word for word in words if not word.isdigit()]
    elif number := re.fullmatch(r"\D*0*(\d\d?)\D*", text):
        words = [*words, *number.groups()] if not re.search(r"\d ?([MG]HZ|C?M|W|H)", text) else []
    return traits - {"club"}, [code for word in words for code in _called(word, sections)]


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


def _listed(words: Iterable[str], sections: dict[str, Section]) -> list[str] | None:
    """Each word's sections, on any band; None if a word names none. Letters may run together: `ABD`."""
    by_code = {_words(code): code for code in sections}
    codes: list[str] = []
    for word in words:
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


def _described(traits: set[str], offered: dict[str, Section], band: str) -> tuple[str, ...]:
    """The one section that fits best."""
    if not traits - {"multiband", "fixed", "narrow"}:
        return ()
    if traits & {"fm", "narrow"} == {"fm"}:
        offered = {code: section for code, section in offered.items() if section.modes == ("FM",)}
    fits = {
        code: fit for code, section in offered.items() if (fit := _fit(section, traits, band)) is not None
    }
    best = [code for code in fits if fits[code] == max(fits.values())]
    return tuple(best) if len(best) == 1 else ()


def _fit(section: Section, traits: set[str], band: str) -> tuple[float, ...] | None:
    """Greater is better. None if the section asks for something that the words do not offer."""
    needs = {
        "six": section.six_hours,
        "mgm": "MGM" in section.modes,
        "fixed": section.fixed,
        "low": section.power_on(band) > 0,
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
