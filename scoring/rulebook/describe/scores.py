"""What a log scores."""

from collections.abc import Iterator

from scoring.rulebook.describe.wording import Grid, Voice, _, briefly, in_contest
from scoring.rulebook.schema import Rulebook

_ROUNDING = {
    "truncate_plus_one": _("The fraction of a kilometre is dropped, and 1 km is added."),
    "commenced": _("Each kilometre that is begun counts as a whole one."),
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
    "band": _("A band's points are multiplied by the number of {kinds} worked on it."),
    "group": _(
        "The points of a group of bands are added up, and multiplied by the number of {kinds} worked in it."
    ),
    "contest": _(
        "The points of all your bands are added up, and multiplied by the number of {kinds} worked."
    ),
}
_MULTIPLIERS_ONCE = {
    "band": _("A multiplier counts again on each band."),
    "group": _("A multiplier counts once in a group of bands."),
    "contest": _("A multiplier counts once, on however many bands you work it."),
}
_BONUS_ONCE = {
    "band": "",
    "group": _("A bonus is given once in a group of bands, on the lowest band that earned it."),
    "contest": _("A bonus is given once for all your bands, on the lowest band that earned it."),
}
_OWN_SQUARE = {
    "if_worked": "",
    "always": _("Your own large square always counts as worked."),
    "never": _("Your own large square does not count among the squares worked."),
}


def points(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.scoring
    bands_of: dict[tuple[int, int], list[str]] = {}
    for band, factor in rulebook.bands.items():
        bands_of.setdefault((factor, rules.bonus_on(band)), []).append(band)
    plain = rules.points_by == "qso" or (rules.points_by == "km" and not rules.km_steps)
    heading = _("Points per QSO") if rules.points_by == "qso" else _("Points per km")
    if plain or list(bands_of) != [(1, 0)]:
        yield say.grid(
            {
                _("Band"): [briefly(rulebook, bands, say) for bands in bands_of.values()],
                heading if plain else _("Points multiplied by"): [str(factor) for factor, _bonus in bands_of],
                _("Bonus per large square"): [str(bonus or "") for _factor, bonus in bands_of],
            }
        )
    yield from _by_km(rulebook, say) if rules.points_by == "km" else _otherwise(rulebook, say)
    yield say.when(
        say.listed(f"{mode} × {factor}" for mode, factor in rules.mode_factors.items()),
        _(
            "Points depend on the mode: {value}. If a QSO is cross-mode or the logs differ, "
            "the lower rate applies."
        ),
    )
    for partner, factor in rules.partner_factors.items():
        yield say(_PARTNERS[partner], home=rulebook.home.label, factor=factor)
    yield say.when(rules.one_way_percent, _("If only one of you saw the other's code, both score {value}%."))
    yield from _collected(rulebook, say)
    yield say.when(
        rules.dupe_penalty_percent,
        _("Each unmarked duplicate that you claim points for costs {value}% of the band's score."),
    )
    yield say.when(
        rules.dupe_penalty_times,
        _("Each unmarked duplicate that you claim points for costs {value} times its points."),
    )
    for name, bands in rulebook.band_groups.items():
        yield say.when(
            say.listed(in_contest(rulebook, bands)),
            _("{name}: {value} are added up and ranked as one band."),
            name=name,
        )


def _by_km(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.scoring
    yield say.grid(
        {
            _("From km"): [str(km) for km, _points in rules.km_steps],
            _("Points"): [str(points) for _km, points in rules.km_steps],
        }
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
                "A QSO within your own large square scores {own}, one in the eight squares around it {next}, "
                "and one in each further ring of squares 1 more."
            ),
            own=rules.same_square_points or 1,
            next=(rules.same_square_points or 1) + 1,
        )
    else:
        yield say.when(rules.points_by == "qso", _("Distance does not matter."))
        yield say.when(rules.same_square_points, _("A QSO within your own large square scores {value}."))
    yield say.when(rules.same_locator_points, _("A QSO within your own locator scores {value}."))


def _collected(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    """Multipliers and bonuses."""
    rules, collected = rulebook.scoring, rulebook.scoring.collected
    names = {kind: say(words, home=rulebook.home.label) for kind, words in _KINDS.items()}
    if rules.multipliers:
        yield say(
            _MULTIPLIED[rules.multiplied_over], kinds=say.listed(names[kind] for kind in rules.multipliers)
        )
        yield say.when(rules.multiplied_over != "band", _MULTIPLIERS_ONCE[rules.multipliers_once_per])
        yield say.when(rules.own_square != "always", _("With no multiplier, the points are multiplied by 0."))
    for kind, each in rules.bonuses.items():
        yield say(
            _("Each of the {kinds} worked adds a bonus of {points} points."), kinds=names[kind], points=each
        )
    yield say.when(_BONUS_ONCE[rules.bonus_once_per], _BONUS_ONCE[rules.bonus_once_per])
    yield say.when(_OWN_SQUARE[rules.own_square], _OWN_SQUARE[rules.own_square])
    yield say.when(
        collected & {"prefixes", "home_prefixes"},
        _("A prefix is a call up to its last digit: IK2 for IK2ABC, IK4 for IK2ABC/4, DL0 for DL/IK2ABC."),
    )
    yield say.when(", ".join(rulebook.exchange.extra_values), _("Only these exchanges are counted: {value}."))
    repeats = rules.postcode_repeats if "postcodes" in collected else {}
    for times in sorted(set(repeats.values())):
        areas = ", ".join(area for area in sorted(repeats) if repeats[area] == times)
        yield say(_("Postcode areas that count up to {times} times: {areas}."), times=times, areas=areas)
    yield say.when(
        "home_locators" in collected and rules.home_locator_logs,
        _(
            "A station's locator is a multiplier only if that station is in the logs of at "
            "least {value} others."
        ),
    )
