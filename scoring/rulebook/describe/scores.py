"""What a log scores."""

from collections.abc import Iterator

from scoring.messages import Voice, _, listed, named, ngettext
from scoring.rulebook.describe.wording import Grid, briefly, grid, in_contest
from scoring.rulebook.schema import Rulebook

_ROUNDING = {
    "truncate_plus_one": _("The distance is rounded down to whole kilometres, and 1 km is added."),
    "commenced": _("The distance is rounded up to whole kilometres."),
}
_KINDS = {
    "postcodes": _("postcode areas"),
    "countries": _("countries"),
    "squares": _("large squares"),
    "home_squares": _("large squares in {home}"),
    "locators": _("six-character locators"),
    "home_locators": _("six-character locators in {home}"),
    "prefixes": _("prefixes"),
    "home_prefixes": _("prefixes in {home}"),
    "exchanges": _("different exchanges"),
}
_PARTNERS = {
    "home": _("A QSO with a station in {home} has its points multiplied by {factor}."),
    "foreign": _("A QSO with a station outside {home} has its points multiplied by {factor}."),
    "both_foreign": _("A QSO between two stations outside {home} has its points multiplied by {factor}."),
    "own_country": _("A QSO within your own country has its points multiplied by {factor}."),
    "other_country": _("A QSO with another country has its points multiplied by {factor}."),
}
_MULTIPLIED = {
    "band": _(
        "The points on a band are multiplied by the number of multipliers worked on it. "
        "The multipliers are: {kinds}."
    ),
    "group": _(
        "The points of a group of bands are added up. The sum is multiplied by the number of multipliers "
        "worked in the group. The multipliers are: {kinds}."
    ),
    "contest": _(
        "The points of all your bands are added up. "
        "The sum is multiplied by the number of multipliers worked. The multipliers are: {kinds}."
    ),
}
_MULTIPLIERS_ONCE = {
    "band": _("A multiplier counts again on each band."),
    "group": _("A multiplier counts once in a group of bands."),
    "contest": _("A multiplier counts only once, even if you work it on several bands."),
}
_BONUS_ONCE = {
    "band": "",
    "group": _("A bonus is given once in a group of bands, on the lowest band that earned it."),
    "contest": _("A bonus is given once for all your bands, on the lowest band that earned it."),
}
_OWN_SQUARE = {
    "if_worked": "",
    "always": _("Your own large square always counts as worked."),
    "never": _("Your own large square does not count as a worked square."),
}


def points(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.scoring
    bands_of: dict[tuple[int, int], list[str]] = {}
    for band, factor in rulebook.bands.items():
        bands_of.setdefault((factor, rules.bonus_on(band)), []).append(band)
    plain = rules.points_by == "qso" or (rules.points_by == "km" and not rules.km_steps)
    heading = _("Points per QSO") if rules.points_by == "qso" else _("Points per km")
    if plain or list(bands_of) != [(1, 0)]:
        yield grid(
            say,
            {
                _("Band"): [briefly(rulebook, bands, say) for bands in bands_of.values()],
                heading if plain else _("Points multiplied by"): [str(factor) for factor, _bonus in bands_of],
                _("Bonus per large square"): [str(bonus or "") for _factor, bonus in bands_of],
            },
        )
    yield from _by_km(rulebook, say) if rules.points_by == "km" else _otherwise(rulebook, say)
    yield say.when(
        listed(f"{mode} × {factor}" for mode, factor in rules.mode_factors.items()),
        _(
            "Points depend on the mode: {value}. "
            "If a QSO uses two modes, or the two logs give different modes, the lower factor is used."
        ),
    )
    for partner, factor in rules.partner_factors.items():
        yield say(_PARTNERS[partner], home=rulebook.home.label, factor=factor)
    yield say.when(
        rules.one_way_percent, _("If only one station saw the other's code, both get {value}% of the points.")
    )
    yield from _collected(rulebook, say)
    yield say.when(
        rules.dupe_penalty_percent,
        _(
            "If you claim points for a duplicate and do not mark it, you lose {value}% of the band's "
            "score each time."
        ),
    )
    yield say.when(
        rules.dupe_penalty_times,
        _("If you claim points for a duplicate and do not mark it, you lose {value} × its points."),
    )
    for name, bands in rulebook.band_groups.items():
        yield say.when(
            listed(in_contest(rulebook, bands)),
            _("{name}: {value} are added up and ranked as one band."),
            name=named(name),
        )


def _by_km(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.scoring
    yield grid(
        say,
        {
            _("From km"): [str(km) for km, _points in rules.km_steps],
            _("Points"): [str(points) for _km, points in rules.km_steps],
        },
    )
    yield say(_("Distance is measured between the centres of the locators, at 111.2 km per degree."))
    yield say(_ROUNDING[rules.rounding])
    yield say.when(rules.min_km > 1, _("Every QSO counts as at least {km} km."), km=rules.min_km)
    yield say.when(rules.max_km, _("No QSO counts as more than {value} km."))
    if rules.km_steps:
        yield from _otherwise(rulebook, say)
        return
    yield say.when(rules.same_square_points, _("A QSO within your own large square counts as {value} km."))
    yield say.when(rules.same_locator_points, _("A QSO within your own locator counts as {value} km."))


def _otherwise(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.scoring
    if rules.points_by == "ring":
        yield say(
            _(
                "Points for a QSO: {own} in your own large square, and {next} in the eight squares "
                "around it. Each further ring of squares gives 1 more."
            ),
            own=rules.same_square_points or 1,
            next=(rules.same_square_points or 1) + 1,
        )
    else:
        yield say.when(rules.points_by == "qso", _("Distance does not matter."))
        yield say.when(
            rules.same_square_points,
            ngettext(
                "A QSO within your own large square gives {count} point.",
                "A QSO within your own large square gives {count} points.",
            ),
        )
    yield say.when(
        rules.same_locator_points,
        ngettext(
            "A QSO within your own locator gives {count} point.",
            "A QSO within your own locator gives {count} points.",
        ),
    )


def _collected(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    """Multipliers and bonuses."""
    rules, collected = rulebook.scoring, rulebook.scoring.collected
    names = {kind: say(words, home=rulebook.home.label) for kind, words in _KINDS.items()}
    if rules.multipliers:
        yield say(_MULTIPLIED[rules.multiplied_over], kinds=listed(names[kind] for kind in rules.multipliers))
        yield say.when(rules.multiplied_over != "band", _MULTIPLIERS_ONCE[rules.multipliers_once_per])
        yield say.when(rules.own_square != "always", _("With no multiplier, the points are multiplied by 0."))
    for kind, each in rules.bonuses.items():
        yield say(
            ngettext(
                "You get a bonus of {count} point for each of these that you work: {kinds}.",
                "You get a bonus of {count} points for each of these that you work: {kinds}.",
            ),
            kinds=names[kind],
            count=each,
        )
    yield say.when(_BONUS_ONCE[rules.bonus_once_per], _BONUS_ONCE[rules.bonus_once_per])
    yield say.when(_OWN_SQUARE[rules.own_square], _OWN_SQUARE[rules.own_square])
    yield say.when(
        collected & {"prefixes", "home_prefixes"},
        _(
            "A prefix is the start of a call, up to its last digit: IK2 for IK2ABC, IK4 for IK2ABC/4, "
            "DL0 for DL/IK2ABC."
        ),
    )
    yield say.when(", ".join(rulebook.exchange.extra_values), _("Only these exchanges are counted: {value}."))
    repeats = rules.postcode_repeats if "postcodes" in collected else {}
    for times in sorted(set(repeats.values())):
        areas = ", ".join(area for area in sorted(repeats) if repeats[area] == times)
        yield say(
            ngettext(
                "These postcode areas count up to {count} time: {areas}.",
                "These postcode areas count up to {count} times: {areas}.",
            ),
            count=times,
            areas=areas,
        )
    yield say.when(
        "home_locators" in collected and rules.home_locator_logs,
        ngettext(
            "A station's locator is a multiplier only if that station is in the logs of at least {count} "
            "other station.",
            "A station's locator is a multiplier only if that station is in the logs of at least {count} "
            "other stations.",
        ),
    )
