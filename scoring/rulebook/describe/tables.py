"""Who is ranked where, and for which award."""

from collections.abc import Iterator

from scoring.rulebook.describe import counting
from scoring.rulebook.describe.sections import entrant
from scoring.rulebook.describe.sections import sections as sections
from scoring.rulebook.describe.wording import Grid, Voice, _, weighted
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.table_rules import Award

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
    serials = {"serials_from_one": rulebook.counting.serials_from_one and rulebook.exchange.serial}
    yield from counting.conditions(rulebook.counting.model_copy(update=serials), say)


def rankings(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    yield say(_("Scores are worked out exactly and rounded once, half up. Equal scores share a rank."))
    rules = rulebook.overall
    if rules.method != "none" and len(set(map(rulebook.ranked_as, rulebook.bands))) > 1:
        yield say(_OVERALL_BY[rules.by])
        yield say(_OVERALL_METHODS[rules.method], band=rules.reference_band, points=rules.leader_points)
        yield say.when(weighted(rulebook, rules.band_weights, say), _("It then weights the bands: {value}."))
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


def _award_conditions(rulebook: Rulebook, award: Award, say: Voice) -> str:
    parts = (
        *entrant(rulebook, award, say),
        say.when(award.min_entries, _("at least {value} entries in the table")),
        say.when(award.max_entries, _("at most {value} entries in the table")),
    )
    return "; ".join(filter(None, parts))
