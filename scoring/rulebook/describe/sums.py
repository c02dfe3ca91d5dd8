"""The sum that leads from one log's QSOs to its score, for its report."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from scoring.messages import ENGLISH, Translate, Voice, _, ngettext
from scoring.results import Summary
from scoring.rulebook.schema import Rulebook

_KINDS = {
    "postcodes": _("Postcode areas"),
    "countries": _("Countries"),
    "squares": _("Squares"),
    "home_squares": _("Squares in {home}"),
    "locators": _("Locators"),
    "home_locators": _("Locators"),
    "prefixes": _("Prefixes"),
    "home_prefixes": _("Prefixes in {home}"),
    "exchanges": _("Exchanges"),
}
_PARTNERS = {
    "home": _("with {home} ×\u00a0{factor}"),
    "foreign": _("with stations outside {home} ×\u00a0{factor}"),
    "both_foreign": _("between stations outside {home} ×\u00a0{factor}"),
    "own_country": _("within the own country ×\u00a0{factor}"),
    "other_country": _("with other countries ×\u00a0{factor}"),
}


class Step(NamedTuple):
    """A line of the sum after the points: it multiplies them, adds to them or takes from them."""

    label: str
    detail: str
    sign: str  # ×, + or −
    amount: int


def rates(rulebook: Rulebook, band: str, translate: Translate = ENGLISH) -> list[str]:
    """How a QSO on this band gets its points, in short phrases."""
    return list(filter(None, _rates(rulebook, band, Voice.of(translate))))


def collected(
    rulebook: Rulebook, worked: dict[str, tuple[str, ...]], translate: Translate = ENGLISH
) -> list[tuple[str, tuple[str, ...]]]:
    """A summary's `multipliers` or `bonuses`, with each kind in words."""
    say = Voice.of(translate)
    return [(say(_KINDS.get(kind, kind), home=rulebook.home.label), found) for kind, found in worked.items()]


def steps(
    rulebook: Rulebook,
    summary: Summary,
    translate: Translate = ENGLISH,
    number: Callable[[int], str] = "{:,}".format,
) -> list[Step]:
    """From the points that count to the score."""
    say = Voice.of(translate)
    penalties = [Step(say(_("Penalty")), say(item.message), "−", item.points) for item in summary.penalties]
    return [*_multiplier(rulebook, summary, say), *_bonuses(rulebook, summary, say, number), *penalties]


def _rates(rulebook: Rulebook, band: str, say: Voice) -> Iterator[str]:
    rules, factor = rulebook.scoring, rulebook.bands[band]
    by_km = rules.points_by == "km"
    linear = by_km and not rules.km_steps
    if rules.points_by == "ring":
        yield say(
            ngettext(
                "{count} point in the own square and 1 more for each ring",
                "{count} points in the own square and 1 more for each ring",
            ),
            count=rules.same_square_points or 1,
        )
    elif not by_km:
        yield say(ngettext("{count} point per QSO", "{count} points per QSO"), count=factor)
    elif linear:
        yield say(ngettext("{count} point per km", "{count} points per km"), count=factor)
    else:
        yield ", ".join(
            say(ngettext("{count} point from {km} km", "{count} points from {km} km"), km=km, count=points)
            for km, points in rules.km_steps
        )
    if factor > 1 and not linear and rules.points_by != "qso":
        yield f"{band} ×\u00a0{factor}"
    yield from (f"{mode} ×\u00a0{factor}" for mode, factor in rules.mode_factors.items())
    for partner, times in rules.partner_factors.items():
        yield say(_PARTNERS[partner], home=rulebook.home.label, factor=times)
    yield say.when(by_km and rules.min_km > 1, _("at least {km} km per QSO"), km=rules.min_km)
    yield say.when(by_km and rules.max_km, _("at most {value} km per QSO"))
    yield say.when(
        rules.points_by != "ring" and rules.same_square_points,
        _("{value} km for a QSO in the own square")
        if linear
        else ngettext("{count} point in the own square", "{count} points in the own square"),
    )
    yield say.when(
        rules.same_locator_points,
        _("{value} km for a QSO in the own locator")
        if linear
        else ngettext("{count} point in the own locator", "{count} points in the own locator"),
    )


def _multiplier(rulebook: Rulebook, summary: Summary, say: Voice) -> Iterator[Step]:
    if not summary.multipliers:
        return
    kinds = collected(rulebook, summary.multipliers, say)
    elsewhere = summary.multiplier - sum(len(found) for _name, found in kinds)
    details = (
        *(f"{name}:\u00a0{len(found)}" for name, found in kinds),
        _own_square(rulebook, summary, summary.multipliers, say),
        say.when(elsewhere, _("On this station's other bands:\u00a0{value}")),
    )
    yield Step(say(_("Multipliers")), " · ".join(filter(None, details)), "×", summary.multiplier)


def _bonuses(
    rulebook: Rulebook, summary: Summary, say: Voice, number: Callable[[int], str]
) -> Iterator[Step]:
    rules = rulebook.scoring
    for kind, each in rules.bonuses_on(summary.band).items():
        # A result that was stored before bonuses were listed has only its number of squares.
        count = len(summary.bonuses[kind]) if kind in summary.bonuses else summary.squares
        name = say(_KINDS[kind], home=rulebook.home.label)
        details = (
            f"{count} × {number(each)}",
            _own_square(rulebook, summary, {kind: summary.bonuses.get(kind, ())}, say),
            say.when(rules.bonus_once_per != "band", _("without those already counted on a lower band")),
        )
        label = say(_("Bonus for squares")) if kind == "squares" else say(_("Bonus: {kind}"), kind=name)
        yield Step(label, " · ".join(filter(None, details)), "+", count * each)


def _own_square(rulebook: Rulebook, summary: Summary, worked: dict[str, tuple[str, ...]], say: Voice) -> str:
    squares = [found for kind, found in worked.items() if kind.endswith("squares")]
    own, rule = summary.locator[:4], rulebook.scoring.own_square
    if rule == "never":
        return say.when(squares, _("the own square {own} does not count"), own=own)
    included = rule == "always" and any(own in found for found in squares)
    return say.when(included, _("the own square {own} always counts"), own=own)
