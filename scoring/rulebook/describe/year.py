"""How the rounds of a series or cup add up."""

from collections.abc import Iterator

from scoring.messages import Voice, _, ngettext
from scoring.rulebook.describe.wording import weighted
from scoring.rulebook.schema import Rulebook

_BY = {
    "table": "",
    "band": _(
        "Each band has a year table for each section of the series, even if a round uses other section names."
    ),
    "section": _("Each section of the series has one year table, which adds up all bands."),
    "all": _(
        "One year table adds up all bands and sections. "
        "In each round, your place is still the one in your section."
    ),
}


def round_points(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    """What a round brings. Nothing is said where that is its score."""
    rules = rulebook.series
    yield say.when(
        rules.position_points,
        _(
            "A round gives you (N + 1 − position) / N points. "
            "N is the number of entries with points in your section."
        )
        if rules.position_points == 1
        else _(
            "A round gives you (N + 1 − position) × {value} / N points. "
            "N is the number of entries with points in your section."
        ),
    )
    yield say.when(
        ", ".join(map(str, rules.place_points)),
        _(
            "A round gives points for your place in your section. "
            "The points, starting with the first place, are: {value}."
        ),
    )
    yield say.when(
        rules.place_step,
        ngettext(
            "Each further place gets {count} point less, down to 0.",
            "Each further place gets {count} points less, down to 0.",
        ),
    )
    yield say.when(
        rules.leader_points,
        ngettext(
            "In each round, the winner of a table gets {count} point. "
            "The others get points in proportion to their scores.",
            "In each round, the winner of a table gets {count} points. "
            "The others get points in proportion to their scores.",
        ),
    )
    yield say.when(
        weighted(rulebook, rules.band_weights, say),
        _("The points from a round are multiplied by the factor of the band: {value}."),
    )
    yield say.when(
        rules.times_entries,
        _(
            "The points from a round are multiplied by the number of entries with points on the band, in "
            "all sections."
        ),
    )


def year(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.series
    if not rulebook.is_series:
        return
    yield from round_points(rulebook, say)
    yield say.when(_BY[rules.by], _BY[rules.by])
    yield say.when(rules.rounds, ngettext("The series has {count} round.", "The series has {count} rounds."))
    if rules.best:
        yield say(
            ngettext(
                "In each table, your best {count} round counts.",
                "In each table, your best {count} rounds are added up.",
            ),
            count=rules.best,
        )
    else:
        yield say(_("In each table, all your rounds are added up."))
    yield say.when(
        rules.best_of_all,
        ngettext(
            "If you entered every round, your best {count} round counts.",
            "If you entered every round, your best {count} rounds are added up.",
        ),
    )
    yield say.when(
        rules.min_rounds > 1,
        ngettext(
            "You are ranked when you have entered at least {count} round.",
            "You are ranked when you have entered at least {count} rounds.",
        ),
        count=rules.min_rounds,
    )
    yield say.when(rulebook.clubs.table, _("Every round counts for a club."))
