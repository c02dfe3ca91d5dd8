"""Which sections a log enters, from the words in its `PSect` and who may enter what."""

from dataclasses import dataclass

from scoring.calls import base_call
from scoring.countries import country_of
from scoring.entries import Declarations
from scoring.log import Log
from scoring.messages import _
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section
from scoring.section_names import says_check_log, sections_in_file_name, sections_named

# Two sections that agree in these differ only in power.
_KIND = ("operators", "six_hours", "modes", "fixed", "receive_only", "novices", "combine")


@dataclass(frozen=True, slots=True)
class Placement:
    """No sections and no `check_log` means that the entrant has to be asked."""

    sections: tuple[str, ...] = ()
    check_log: bool = False
    refusal: str = ""  # Why a section that the log named is closed to it.


def place(
    rulebook: Rulebook,
    log: Log,
    declared: Declarations,
    chosen: tuple[str, ...] | None = None,
    *,
    ruled: bool = False,
) -> Placement:
    """`chosen` holds section codes, and stands in for the log's own text.

    Where a manager `ruled` so, the choice stands whatever power the log gives.
    """
    if why := _why_check_log(rulebook, log, declared):
        return Placement(check_log=True, refusal=why)
    offered = rulebook.sections_on(log.band)
    closed = {code: why for code in offered if (why := why_closed(rulebook, code, log.call, declared))}
    open_to_it = {code: section for code, section in offered.items() if code not in closed}
    if chosen is None:
        if says_check_log(rulebook, log):
            return Placement(check_log=True)
        chosen = (
            sections_named(rulebook, log, open_to_it, lists_several_operators(log))
            or sections_in_file_name(rulebook, log)
            or _by_default(rulebook, offered, open_to_it)
        )
    wanted = [code for code in chosen if code in offered]
    refusal = next((closed[code] for code in wanted if code in closed), "")
    for code in closed.keys() & wanted:
        wanted += [other for other in offered[code].otherwise if other in offered and other not in closed][:1]
    if declared.novice and any(code in offered and offered[code].operators == "single" for code in wanted):
        wanted += [code for code, section in offered.items() if section.novices]
    if rulebook.entrants.sections_by_power and not ruled:
        wanted = [_by_power(log, code, open_to_it) for code in wanted if code in open_to_it]
    return Placement(_compatible([code for code in open_to_it if code in wanted], offered), refusal=refusal)


class Placer:
    """`place` for a whole contest, whose logs repeat a few spellings."""

    def __init__(self, rulebook: Rulebook) -> None:
        self.rulebook = rulebook
        self._seen: dict[object, Placement] = {}

    def place(
        self, log: Log, declared: Declarations, chosen: tuple[str, ...] | None, *, ruled: bool = False
    ) -> Placement:
        rules = self.rulebook.entrants
        key = (
            *(log.band, log.section, lists_several_operators(log), is_home(self.rulebook, log.call)),
            *(declared, chosen, ruled, rules.sections_by_power and log.power),
            rules.section_from_file_name and not log.section and (log.file, log.call),
        )
        if key not in self._seen:
            self._seen[key] = place(self.rulebook, log, declared, chosen, ruled=ruled)
        return self._seen[key]


def why_closed(rulebook: Rulebook, code: str, call: str, declared: Declarations) -> str:
    """Why this station may not enter this section; empty if it may."""
    section = rulebook.sections[code]
    if section.stations != "any" and is_home(rulebook, call) != (section.stations == "home"):
        if section.stations == "home":
            return _("Section {code} is for stations in {home}.", code=code, home=rulebook.home.label)
        return _("Section {code} is for stations outside {home}.", code=code, home=rulebook.home.label)
    if declared.club_call and not section.club_calls:
        return _("A club call cannot enter section {code}.", code=code)
    if section.novices and declared.novice is False:
        return _("Section {code} is for novices.", code=code)
    return ""


def lists_several_operators(log: Log) -> bool:
    """S50AAA and S50AAA/P are one."""
    return len(log.operators) > 1 and len(set(map(base_call, log.operators))) > 1


def is_home(rulebook: Rulebook, call: str) -> bool:
    country = country_of(call) if rulebook.home.countries else None
    return country is not None and country.prefix in rulebook.home.countries


def _why_check_log(rulebook: Rulebook, log: Log, declared: Declarations) -> str:
    if declared.power_permit and rulebook.entrants.power_permit_is_check_log:
        return _("A station with a special power permit enters as a check log.")
    if rulebook.entrants.foreign_is_check_log and not is_home(rulebook, log.call):
        return _("Only stations in {home} are ranked, so this is a check log.", home=rulebook.home.label)
    return ""


def _by_default(
    rulebook: Rulebook, offered: dict[str, Section], open_to_it: dict[str, Section]
) -> tuple[str, ...]:
    """The band's default, or the only choice that there is."""
    if default := tuple(code for code, section in offered.items() if section.default or len(offered) == 1):
        return default
    alike = rulebook.entrants.sections_by_power and len(set(map(_kind, open_to_it.values()))) == 1
    return tuple(open_to_it)[:1] if alike else ()


def _kind(section: Section) -> tuple[object, ...]:
    return tuple(getattr(section, name) for name in _KIND)


def _by_power(log: Log, code: str, sections: dict[str, Section]) -> str:
    """Of the sections like this one, the lowest whose limit the log keeps to, or else the highest."""
    limits = {
        other: section.power_on(log.band) or float("inf")
        for other, section in sections.items()
        if _kind(section) == _kind(sections[code])
    }
    kept = [limit for other, limit in limits.items() if sections[other].allows_power(log.band, log.power)]
    limit = min(kept, default=max(limits.values()))
    return next(other for other in (code, *limits) if limits[other] == limit)


def _compatible(codes: list[str], offered: dict[str, Section]) -> tuple[str, ...]:
    """One section for the band at most, first, and then the multi-band ones of the same operator class."""
    ordered = sorted(codes, key=lambda code: offered[code].combine != "no")
    return tuple(ordered[:1]) + tuple(
        code
        for code in ordered[1:]
        if offered[code].combine != "no"
        and {offered[code].operators, offered[ordered[0]].operators} != {"single", "multi"}
    )
