"""Who is ranked where, and for which award."""

from collections.abc import Iterator

from scoring.rulebook.describe import counting
from scoring.rulebook.describe.wording import Grid, Voice, _, in_contest, weighted
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.table_rules import Award, Conditions, Section

_OPERATORS = {"any": "", "single": _("one operator"), "multi": _("several operators")}
_ORIGINS = {"any": "", "home": _("in {home}"), "foreign": _("outside {home}")}
_LICENCES = {
    "full": _("Full licence"),
    "intermediate": _("Intermediate licence"),
    "foundation": _("Foundation licence"),
}
_OVERALL_BY = {
    "section": _("Each section has an overall table."),
    "operators": _(
        "Single and multi operators have an overall table each. An entrant with any multi band is multi."
    ),
    "all": _("All entrants are in one overall table."),
}
_OVERALL_METHODS = {
    "sum": _("It adds up the bands' scores."),
    "scaled": _(
        "Each band's score is multiplied by the winning score on {band}, over that band's winning score."
    ),
    "normalised": _("Each band's leader gets {points} points, and the others get theirs in proportion."),
}
_TABLES = {
    "band": _("band"),
    "multiband": _("multi-band"),
    "overall": _("overall"),
    "list": _("lists"),
    "club": _("club"),
    "year": _("year"),
    "year_list": _("year's lists"),
    "year_club": _("year's club"),
}


def sections(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    offered = rulebook.offered
    some = {code: in_contest(rulebook, section.bands) for code, section in offered.items()}
    bands = [", ".join(bands) if len(bands) < len(rulebook.bands) else "" for bands in some.values()]
    yield say.grid(
        {
            _("Code"): list(offered),
            _("Section"): [section.title for section in offered.values()],
            _("Bands"): [names or say(_("All")) for names in bands] if any(bands) else [],
            _("Conditions"): [_conditions(rulebook, section, say) for section in offered.values()],
            _("Also written"): [", ".join(section.aliases) for section in offered.values()],
        }
    )
    if any(section.six_hours for section in offered.values()):
        rules = rulebook.six_hours
        yield say(
            _(
                "With limited time, QSOs count for {minutes} minutes from your first. "
                "Later ones only confirm others."
            ),
            minutes=rules.minutes,
        )
        yield say.when(rules.pause_minutes, _("The first gap of {value} minutes or more stops the clock."))
        yield say.when(rules.across_bands, _("The same period applies to all your bands."))
    for code, section in offered.items():
        yield say.when(section.default, _("A log that names no section enters {code}."), code=code)
        yield from _combination(rulebook, code, say)
    yield say.when(
        "; ".join(
            f"{code} → {', '.join(item.otherwise)}" for code, item in offered.items() if item.otherwise
        ),
        _("If your section is closed to you, you enter the first that is open of these: {value}."),
    )
    yield from _finding_a_section(rulebook, say)
    yield from _lists(rulebook, say)


def _finding_a_section(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.entrants
    yield say.when(
        rules.sections_by_power,
        _(
            "The power in your log decides between sections that differ only in power. "
            "No figure means the highest."
        ),
    )
    yield say.when(
        rules.section_from_file_name,
        _(
            "If your log names no section, the end of its file's name does: "
            "your call, a number, and the section."
        ),
    )
    yield say.when(
        not rules.ignore_extra_words,
        _("Your log must name its section without any words that we do not know."),
    )
    yield say.when(
        rules.one_section_per_group
        and len(rulebook.offered) > 1
        and any(in_contest(rulebook, bands) for bands in rulebook.band_groups.values()),
        _("In a group of bands you have one section. If your logs name several, it is the widest of them."),
    )


def _lists(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    lists = {
        code: own for code, own in rulebook.lists.items() if in_contest(rulebook, own.bands or rulebook.bands)
    }
    bands = [", ".join(in_contest(rulebook, own.bands)) for own in lists.values()]
    yield say.grid(
        {
            _("Code"): list(lists),
            _("List"): [own.title for own in lists.values()],
            _("Bands"): [names or say(_("All")) for names in bands] if any(bands) else [],
            _("Conditions"): [
                "; ".join(filter(None, _entrant(rulebook, own, say))) for own in lists.values()
            ],
        }
    )
    yield say.when(
        lists,
        _("You are also ranked in each list of your section whose conditions your log shows that you meet."),
    )


def _conditions(rulebook: Rulebook, section: Section, say: Voice) -> str:
    parts = (
        say.when(section.operators != "any", _OPERATORS[section.operators]),
        *_station(rulebook, section, say),
        say.when(section.fixed, _("fixed station")),
        say.when(section.six_hours, _("limited time")),
        say.when(say.listed(section.modes), _("{value} only")),
        say.when(section.receive_only, _("receive only")),
        say.when(not section.club_calls, _("no club calls")),
        say.when(section.novices, _("novices, besides their other section")),
    )
    return "; ".join(filter(None, parts))


def _station(rulebook: Rulebook, rules: Section | Conditions, say: Voice) -> Iterator[str]:
    yield say.when(rules.stations != "any", _ORIGINS[rules.stations], home=rulebook.home.label)
    yield say.when(rules.max_power, _("up to {value:g} W"))
    for band in in_contest(rulebook, rules.band_max_power):
        limit = rules.band_max_power[band]
        yield say(
            _("up to {watts:g} W on {band}") if limit else _("any power on {band}"), watts=limit, band=band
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
                "Section {code} has one table. Each band's score is multiplied by the best score on {band}, "
                "over that band's best score."
            ),
            code=code,
            band=section.reference_band,
        )
        yield say.when(
            "; ".join(f"{band}: {', '.join(codes)}" for band, codes in section.best_of.items()),
            _("For {code}, the best scores are those of these sections. {value}."),
            code=code,
        )


def entries(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules, home = rulebook.entrants, rulebook.home
    yield say.when(
        rules.power_permit_is_check_log, _("A station with a special power permit enters as a check log.")
    )
    yield say.when(
        rules.foreign_is_check_log,
        _("Only stations in {home} are ranked. Other logs are check logs."),
        home=home.label,
    )
    yield say.when(rules.groups, _("A team may use a different call on each band, under one group name."))
    yield say.when(
        rules.yellow_cards,
        _(
            "{value} yellow cards in {contests} consecutive contests disqualify an entrant and "
            "its listed operators."
        ),
        contests=rules.yellow_card_contests,
    )
    yield say.when(
        home.name and ", ".join(home.countries),
        _("Stations in {home} are those in these countries: {value}."),
        home=home.name,
    )
    for needed, template in (
        (
            home.qsos_to_give_points,
            _("Stations in {home} that a log must hold to give others points: {value}."),
        ),
        (home.qsos_to_rank, _("Stations in {home} that an entry must hold to be ranked: {value}.")),
        (
            home.qsos_to_borrow,
            _("Stations in {home} that another contest's log must hold to be used: {value}."),
        ),
        (home.needed_for_table, _("A section that no station in {home} entered has no table.")),
    ):
        yield say.when(needed, template, home=home.label)
    yield from counting.conditions(rulebook.counting, say)


def rankings(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    yield say(_("Scores are worked out exactly and rounded once, half up. Equal scores share a rank."))
    rules = rulebook.overall
    if rules.method != "none" and len(set(map(rulebook.ranked_as, rulebook.bands))) > 1:
        yield say(_OVERALL_BY[rules.by])
        yield say(_OVERALL_METHODS[rules.method], band=rules.reference_band, points=rules.leader_points)
        yield say.when(weighted(rulebook, rules.band_weights), _("It then weights the bands: {value}."))
        left_out = [band for band in rulebook.bands if rules.bands and band not in rules.bands]
        yield say.when(say.listed(left_out), _("It leaves out {value}."))
        yield say.when(
            rules.min_bands > 1, _("You need at least {bands} bands to be in it."), bands=rules.min_bands
        )
    clubs = rulebook.clubs
    yield say.when(clubs.table, _("The club table adds up the results of the entries that name each club."))
    yield say.when(
        clubs.team_size,
        _("A club's stations fill its teams of {value} in order of score, for the team table."),
    )
    yield say.when(
        clubs.team_points,
        _(
            "The best of all the teams' first stations gets {value} points, and the others get theirs in "
            "proportion. So do the second stations, and so on. A team has the sum."
        ),
    )
    yield say.when(
        (clubs.table or clubs.team_size) and clubs.calls_per_station,
        _("Of the calls that share a station, the first {value} on the air count for their club."),
    )


def awards(rulebook: Rulebook, say: Voice) -> Iterator[Grid]:
    given = rulebook.awards
    yield say.grid(
        {
            _("Award"): [award.title for award in given],
            _("Places"): [_places(award, say) for award in given],
            _("Tables"): [", ".join(say(_TABLES[kind]) for kind in award.tables) for award in given],
            _("Conditions"): [_award_conditions(rulebook, award, say) for award in given],
        }
    )


def _places(award: Award, say: Voice) -> str:
    if award.all_rounds:
        return say(_("All who entered every round"))
    if award.from_place == award.places:
        return str(award.places)
    return say(_("{first} to {last}"), first=award.from_place, last=award.places)


def _entrant(rulebook: Rulebook, rules: Conditions, say: Voice) -> Iterator[str]:
    yield say.when(", ".join(rules.sections), _("section {value}"))
    yield from _station(rulebook, rules, say)
    yield say.when(rules.single_operator, _("one operator"))
    yield say(_LICENCES[rules.licence_class]) if rules.licence_class else ""
    yield say.when(rules.youth, _("young entrants"))


def _award_conditions(rulebook: Rulebook, award: Award, say: Voice) -> str:
    parts = (
        *_entrant(rulebook, award, say),
        say.when(award.min_entries, _("at least {value} entries in the table")),
        say.when(award.max_entries, _("at most {value} entries in the table")),
    )
    return "; ".join(filter(None, parts))
