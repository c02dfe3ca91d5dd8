"""How the rounds of a series or cup add up."""

from collections.abc import Iterator

from scoring.rulebook.describe.wording import Voice, _, weighted
from scoring.rulebook.schema import Rulebook

_BY = {
    "table": "",
    "band": _("Each band has a year table for each of the series' sections, whatever a round calls them."),
    "section": _("Each of the series' sections has one year table, which adds up all bands."),
    "all": _("One year table adds up all bands and sections. Places are still taken within a section."),
}


def round_points(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    """What a round brings. Nothing is said where that is its score."""
    rules = rulebook.series
    yield say.when(
        rules.position_points,
        _("A round gives you (N + 1 − position) / N points, where N entries in your section scored.")
        if rules.position_points == 1
        else _(
            "A round gives you (N + 1 − position) × {value} / N points, "
            "where N entries in your section scored."
        ),
    )
    yield say.when(
        ", ".join(map(str, rules.place_points)),
        _("A round gives points for your place in your section. From the first place on, they are: {value}."),
    )
    yield say.when(rules.place_step, _("Each further place gets {value} less, down to 0."))
    yield say.when(
        rules.leader_points,
        _("In each round, a table's leader gets {value} points, and the others get theirs in proportion."),
    )
    yield say.when(
        weighted(rulebook, rules.band_weights, say), _("What a round gives is multiplied by band: {value}.")
    )
    yield say.when(
        rules.times_entries,
        _(
            "What a round gives is multiplied by the number of entries "
            "that scored on the band, in all sections."
        ),
    )


def year(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.series
    if not rulebook.is_series:
        return
    yield from round_points(rulebook, say)
    yield say.when(_BY[rules.by], _BY[rules.by])
    yield say.when(rules.rounds, _("The series has {value} rounds."))
    if rules.best:
        yield say(_("In each table, your best {best} rounds are added up."), best=rules.best)
    else:
        yield say(_("In each table, all your rounds are added up."))
    yield say.when(rules.best_of_all, _("If you entered every round, your best {value} are."))
    yield say.when(
        rules.min_rounds > 1, _("You are ranked once you are in {rounds} of them."), rounds=rules.min_rounds
    )
    yield say.when(rulebook.clubs.table, _("Every round counts for a club."))
