"""The sections and lists, and who may be in them."""

from collections.abc import Iterator

from scoring.messages import Voice, _, listed, named, ngettext, pgettext
from scoring.rulebook.describe.wording import Grid, grid, in_contest
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.table_rules import Conditions, Section

_OPERATORS = {"any": "", "single": _("one operator"), "multi": _("several operators")}
_ORIGINS = {"any": "", "home": _("in {home}"), "foreign": _("outside {home}")}
_LICENCES = {
    "full": _("Full licence"),
    "intermediate": _("Intermediate licence"),
    "foundation": _("Foundation licence"),
}


def sections(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    offered = rulebook.offered
    some = {code: in_contest(rulebook, section.bands) for code, section in offered.items()}
    bands = [", ".join(bands) if len(bands) < len(rulebook.bands) else "" for bands in some.values()]
    yield grid(
        say,
        {
            pgettext("of a section", "Code"): list(offered),
            _("Section"): [named(section.title) for section in offered.values()],
            _("Bands"): [names or say(pgettext("bands", "All")) for names in bands] if any(bands) else [],
            _("Conditions"): [_conditions(rulebook, section, say) for section in offered.values()],
            _("Other names"): [", ".join(section.aliases) for section in offered.values()],
        },
    )
    if any(section.six_hours for section in offered.values()):
        rules = rulebook.six_hours
        yield say(
            ngettext(
                "With limited time, QSOs count for {count} minute from your first QSO. "
                "Later QSOs count only for the other stations.",
                "With limited time, QSOs count for {count} minutes from your first QSO. "
                "Later QSOs count only for the other stations.",
            ),
            count=rules.minutes,
        )
        yield say.when(
            rules.pause_minutes,
            ngettext(
                "The first break of {count} minute or more is not counted as operating time.",
                "The first break of {count} minutes or more is not counted as operating time.",
            ),
        )
        yield say.when(rules.across_bands, _("The operating time is the same for all your bands."))
    for code, section in offered.items():
        yield say.when(section.default, _("A log that gives no section enters {code}."), code=code)
        yield from _combination(rulebook, code, say)
    yield say.when(
        "; ".join(
            f"{code} → {', '.join(item.otherwise)}" for code, item in offered.items() if item.otherwise
        ),
        _("If you are not allowed in your section, you enter the first of these that allows you: {value}."),
    )
    yield from _finding_a_section(rulebook, say)
    yield from _lists(rulebook, say)


def _finding_a_section(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.entrants
    yield say.when(
        rules.sections_by_power,
        _(
            "If sections differ only in power, the power in your log chooses the section. "
            "A log that gives no power enters the highest."
        ),
    )
    yield say.when(
        rules.section_from_file_name,
        _(
            "If your log gives no section, the robot reads it from the file name: your call, then a "
            "number, then the section."
        ),
    )
    yield say.when(
        not rules.ignore_extra_words,
        _("Your log must give its section without extra words that the robot does not know."),
    )
    yield say.when(
        rules.one_section_per_group
        and len(rulebook.offered) > 1
        and any(in_contest(rulebook, bands) for bands in rulebook.band_groups.values()),
        _(
            "In a group of bands you have one section. "
            "If your logs give several, you enter the one with the fewest limits."
        ),
    )


def _lists(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    lists = {
        code: own for code, own in rulebook.lists.items() if in_contest(rulebook, own.bands or rulebook.bands)
    }
    bands = [", ".join(in_contest(rulebook, own.bands)) for own in lists.values()]
    yield grid(
        say,
        {
            pgettext("of a section", "Code"): list(lists),
            _("List"): [named(own.title) for own in lists.values()],
            _("Bands"): [names or say(pgettext("bands", "All")) for names in bands] if any(bands) else [],
            _("Conditions"): ["; ".join(filter(None, entrant(rulebook, own, say))) for own in lists.values()],
        },
    )
    yield say.when(
        lists,
        _("You are also ranked in a list of your section if your log shows that you meet its conditions."),
    )


def _conditions(rulebook: Rulebook, section: Section, say: Voice) -> str:
    parts = (
        say.when(section.operators != "any", _OPERATORS[section.operators]),
        *_station(rulebook, section, say),
        say.when(section.fixed, _("fixed station")),
        say.when(section.six_hours, _("limited time")),
        say.when(listed(section.modes), _("{value} only")),
        say.when(section.receive_only, _("receive only")),
        say.when(not section.club_calls, _("no club calls")),
        say.when(section.novices, _("novices, in addition to their other section")),
    )
    return "; ".join(filter(None, parts))


def _station(rulebook: Rulebook, rules: Section | Conditions, say: Voice) -> Iterator[str]:
    yield say.when(rules.stations != "any", _ORIGINS[rules.stations], home=rulebook.home.label)
    yield say.when(rules.max_power, _("up to {value} W"))
    for band in in_contest(rulebook, rules.band_max_power):
        limit = rules.band_max_power[band]
        yield say(
            _("up to {watts} W on {band}") if limit else _("any power on {band}"), watts=limit, band=band
        )
    yield say.when(rules.single_antenna, _("one antenna"))


def _combination(rulebook: Rulebook, code: str, say: Voice) -> Iterator[str]:
    section = rulebook.sections[code]
    yield say.when(
        section.combine == "sum", _("Section {code} has one table, which adds up its bands."), code=code
    )
    if section.combine == "scaled":
        yield say(
            _(
                "Section {code} has one table. Each band's score is multiplied by the best score on "
                "{band}, and divided by the best score on its own band."
            ),
            code=code,
            band=section.reference_band,
        )
        yield say.when(
            "; ".join(f"{band}: {', '.join(codes)}" for band, codes in section.best_of.items()),
            _("For {code}, the best scores are taken from these sections: {value}."),
            code=code,
        )


def entrant(rulebook: Rulebook, rules: Conditions, say: Voice) -> Iterator[str]:
    yield say.when(", ".join(rules.sections), _("section {value}"))
    yield from _station(rulebook, rules, say)
    yield say.when(rules.single_operator, _("one operator"))
    yield say(_LICENCES[rules.licence_class]) if rules.licence_class else ""
    yield say.when(rules.youth, _("young entrants"))
