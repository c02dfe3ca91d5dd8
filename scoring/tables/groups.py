"""An entrant has one row for a group of bands, even if its logs name different sections."""

from collections import defaultdict
from dataclasses import replace

from scoring.messages import _
from scoring.results import Remark
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section
from scoring.tables.ranking import Scored


def in_one_section(rulebook: Rulebook, logs: list[Scored], notes: list[Remark]) -> list[Scored]:
    """The logs, each in the section in which it is ranked."""
    if not (rulebook.entrants.one_section_per_group and rulebook.band_groups):
        return logs
    groups = defaultdict(list)
    for log in logs:
        if (group := rulebook.ranked_as(log.summary.band)) in rulebook.band_groups:
            groups[log.participant.entrant, group].append(log)
    moved: dict[int, Scored] = {}
    for (_entrant, group), own in groups.items():
        named = {code: rulebook.sections[code] for log in own for code in _band_section(log)}
        # A section that one of these bands lacks cannot take them all.
        fitting = [code for code in named if all(named[code].on(log.summary.band) for log in own)]
        if not fitting:
            continue
        code = min(fitting, key=lambda code: _narrowness(named[code]))
        strays = [log for log in own if _band_section(log) != [code] and not _multiband_only(log)]
        moved |= {log.summary.entry: _moved(log, code, named[code]) for log in strays}
        if strays:
            message = _(
                "{call} is ranked in {table} with all its bands, but some of its logs give another "
                "section or none.",
                call=own[0].summary.call,
                table=f"{group} {code}",
            )
            notes.append(Remark("one_section", message))
    return [moved.get(log.summary.entry, log) for log in logs]


def _band_section(log: Scored) -> list[str]:
    return [code for code, section in log.participant.sections.items() if section.combine == "no"]


def _multiband_only(log: Scored) -> bool:
    return bool(log.participant.sections) and not _band_section(log)


def _narrowness(section: Section) -> tuple[int, ...]:
    """The widest section takes them, so that no band's score enters one whose limits it did not keep."""
    power = section.max_power or float("inf")
    return (
        *(section.operators == "single", section.six_hours, bool(section.modes)),
        *(-int(min(power, 1e9)), section.single_antenna, section.fixed),
    )


def _moved(log: Scored, code: str, section: Section) -> Scored:
    others = {name: own for name, own in log.participant.sections.items() if own.combine != "no"}
    sections = {code: section, **others}
    return replace(
        log,
        participant=replace(log.participant, sections=sections),
        summary=replace(log.summary, sections=tuple(sections)),
    )
