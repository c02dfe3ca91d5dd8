"""What a log scores."""

from collections.abc import Iterator

from scoring.rulebook.describe.wording import Grid, Voice, _, in_contest
from scoring.rulebook.schema import Rulebook

_ROUNDING = {
    "truncate_plus_one": _("The fraction of a kilometre is dropped, and 1 km is added."),
    "commenced": _("Each kilometre that is begun counts as a whole one."),
}
_MULTIPLIERS = {
    "postcodes": _("postcode areas"),
    "countries": _("countries"),
    "squares": _("large squares"),
    "home_locators": _("six-character locators in {home}"),
}


def points(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.scoring
    bands_of: dict[tuple[int, int], list[str]] = {}
    for band, factor in rulebook.bands.items():
        bands_of.setdefault((factor, rules.bonus_on(band)), []).append(band)
    yield say.grid(
        {
            _("Band"): [", ".join(bands) for bands in bands_of.values()],
            _("Points per km"): [str(factor) for factor, _bonus in bands_of],
            _("Bonus per large square"): [str(bonus or "") for _factor, bonus in bands_of],
        }
    )
    yield say(_("Distance is measured between the centres of the locators, at 111.2 km per degree."))
    yield say(_ROUNDING[rules.rounding])
    yield say.when(rules.min_km > 1, _("Every QSO counts as at least {km} km."), km=rules.min_km)
    yield say.when(rules.same_square_points, _("A QSO within your own large square counts as {value} km."))
    yield say.when(
        say.listed(f"{mode} × {factor}" for mode, factor in rules.mode_factors.items()),
        _(
            "Points depend on the mode: {value}. If a QSO is cross-mode or the logs differ, "
            "the lower rate applies."
        ),
    )
    yield say.when(rules.one_way_percent, _("If only one of you saw the other's code, both score {value}%."))
    if rules.multipliers:
        yield from _multipliers(rulebook, say)
    yield say.when(
        rules.dupe_penalty_percent,
        _("Each unmarked duplicate that you claim points for costs {value}% of the band's score."),
    )
    for name, bands in rulebook.band_groups.items():
        yield say.when(
            say.listed(in_contest(rulebook, bands)),
            _("{name}: {value} are added up and ranked as one band."),
            name=name,
        )


def _multipliers(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.scoring
    yield say(
        _(
            "A band's points are multiplied by the number of {kinds} worked on it. With none, "
            "they are multiplied by 0."
        ),
        kinds=say.listed(say(_MULTIPLIERS[kind], home=rulebook.home.label) for kind in rules.multipliers),
    )
    repeats = rules.postcode_repeats if "postcodes" in rules.multipliers else {}
    for times in sorted(set(repeats.values())):
        areas = ", ".join(area for area in sorted(repeats) if repeats[area] == times)
        yield say(_("Postcode areas that count up to {times} times: {areas}."), times=times, areas=areas)
    yield say.when(
        "home_locators" in rules.multipliers and rules.home_locator_logs,
        _(
            "A station's locator is a multiplier only if that station is in the logs of at "
            "least {value} others."
        ),
    )
