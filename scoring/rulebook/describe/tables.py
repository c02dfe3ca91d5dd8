"""Who is ranked where, and for which award."""

from collections.abc import Iterator

from scoring.messages import Voice, _, listed, named, ngettext, pgettext
from scoring.rulebook.describe import counting
from scoring.rulebook.describe.sections import entrant
from scoring.rulebook.describe.sections import sections as sections
from scoring.rulebook.describe.wording import Grid, grid, weighted
from scoring.rulebook.schema import Rulebook
from scoring.rulebook.table_rules import Award

_OVERALL_BY = {
    "section": _("Each section has an overall table."),
    "operators": _(
        "Single operators and multi operators have separate overall tables. "
        "An entrant who is multi operator on any band is in the multi operator table."
    ),
    "all": _("All entrants are in one overall table."),
}
_OVERALL_METHODS = {
    "sum": _("The overall table adds up the scores of the bands."),
    "scaled": _(
        "Each band's score is multiplied by the best score on {band}, and divided by the best score on "
        "its own band."
    ),
    "normalised": ngettext(
        "The winner of each band gets {count} point. The others get points in proportion to their scores.",
        "The winner of each band gets {count} points. The others get points in proportion to their scores.",
    ),
}
_TABLES = {
    "band": pgettext("kind of table", "band"),
    "multiband": pgettext("kind of table", "multi-band"),
    "overall": pgettext("kind of table", "overall"),
    "list": pgettext("kind of table", "lists"),
    "club": pgettext("kind of table", "club"),
    "year": pgettext("kind of table", "year"),
    "year_list": pgettext("kind of table", "lists of the year"),
    "year_club": pgettext("kind of table", "clubs of the year"),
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
        ngettext(
            "An entrant and its listed operators are disqualified after {count} yellow card. "
            "The number of contests in a row in which cards are counted is {contests}.",
            "An entrant and its listed operators are disqualified after {count} yellow cards. "
            "The number of contests in a row in which cards are counted is {contests}.",
        ),
        contests=rules.yellow_card_contests,
    )
    yield say.when(
        home.name and ", ".join(home.countries),
        _("Stations in {home} are those in these countries: {value}."),
        home=home.label,
    )
    for needed, template in (
        (
            home.qsos_to_give_points,
            ngettext(
                "A log gives points to others only if it has at least {count} station in {home}.",
                "A log gives points to others only if it has at least {count} stations in {home}.",
            ),
        ),
        (
            home.qsos_to_rank,
            ngettext(
                "An entry is ranked only if it has at least {count} station in {home}.",
                "An entry is ranked only if it has at least {count} stations in {home}.",
            ),
        ),
        (
            home.qsos_to_borrow,
            ngettext(
                "A log from another contest is used only if it has at least {count} station in {home}.",
                "A log from another contest is used only if it has at least {count} stations in {home}.",
            ),
        ),
        (home.needed_for_table, _("A section has a table only if a station in {home} entered it.")),
    ):
        yield say.when(needed, template, home=home.label)
    serials = {"serials_from_one": rulebook.counting.serials_from_one and rulebook.exchange.serial}
    yield from counting.conditions(rulebook.counting.model_copy(update=serials), say)


def rankings(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    yield say(
        _(
            "Scores are calculated exactly and rounded once, at the end. A half is rounded up. "
            "Equal scores have the same rank."
        )
    )
    rules = rulebook.overall
    if rules.method != "none" and len(set(map(rulebook.ranked_as, rulebook.bands))) > 1:
        yield say(_OVERALL_BY[rules.by])
        yield say(_OVERALL_METHODS[rules.method], band=rules.reference_band, count=rules.leader_points)
        yield say.when(
            weighted(rulebook, rules.band_weights, say),
            _("Then the score on each band is multiplied by its factor: {value}."),
        )
        left_out = [band for band in rulebook.bands if rules.bands and band not in rules.bands]
        yield say.when(listed(left_out), _("These bands are not in the overall table: {value}."))
        yield say.when(
            rules.min_bands > 1,
            ngettext(
                "You need at least {count} band to be in the overall table.",
                "You need at least {count} bands to be in the overall table.",
            ),
            count=rules.min_bands,
        )
    clubs = rulebook.clubs
    yield say.when(
        clubs.table, _("The club table adds up the results of all entries that give the same club.")
    )
    yield say.when(
        clubs.team_size,
        _("For the team table, the stations of a club are put into teams of {value}, best score first."),
    )
    yield say.when(
        clubs.team_points,
        ngettext(
            "The first stations of all teams are compared. "
            "The best gets {count} point, and the others get points in proportion. "
            "The same is done for the second stations, and so on. A team gets the sum.",
            "The first stations of all teams are compared. "
            "The best gets {count} points, and the others get points in proportion. "
            "The same is done for the second stations, and so on. A team gets the sum.",
        ),
    )
    yield say.when(
        (clubs.table or clubs.team_size) and clubs.calls_per_station,
        ngettext(
            "If several calls use the same station, only the first {count} call on the air counts for "
            "the club.",
            "If several calls use the same station, only the first {count} calls on the air count for "
            "the club.",
        ),
    )


def awards(rulebook: Rulebook, say: Voice) -> Iterator[Grid]:
    given = rulebook.awards
    yield grid(
        say,
        {
            _("Award"): [named(award.title) for award in given],
            pgettext("ranks that win", "Places"): [_places(award, say) for award in given],
            _("Tables"): [", ".join(say(_TABLES[kind]) for kind in award.tables) for award in given],
            _("Conditions"): [_award_conditions(rulebook, award, say) for award in given],
        },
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
        say.when(
            award.min_entries,
            ngettext("at least {count} entry in the table", "at least {count} entries in the table"),
        ),
        say.when(
            award.max_entries,
            ngettext("at most {count} entry in the table", "at most {count} entries in the table"),
        ),
    )
    return "; ".join(filter(None, parts))
