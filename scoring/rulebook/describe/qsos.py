"""What makes a QSO count."""

from collections.abc import Iterator

from scoring.messages import Voice, _, listed, ngettext
from scoring.rulebook.describe import counting
from scoring.rulebook.describe.wording import Grid, grid, in_contest
from scoring.rulebook.qso_rules import Channels
from scoring.rulebook.schema import Rulebook
from scoring.terms import TERMS

_EXTRAS = {
    "none": "",
    "postcode": _("Stations in {home} also send their postcode area."),
    "code": _("A transmitting station also sends its four-digit code, in the picture."),
    "text": _("Each station also sends the exchange that is in the header of its log."),
}
_LOCATORS = {
    4: _("Four characters of the locator are enough. More characters are ignored."),
    6: _("The locator must have six characters. More characters are ignored."),
    10: _("The locator must have at least six characters. Up to ten are used for the distance."),
}


def exchange(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.exchange
    parts = ["call", *["report"] * rules.report, *["serial"] * rules.serial, *["locator"] * rules.locator]
    yield say(
        _("You must log this correctly for the other station: {parts}."),
        parts=listed(TERMS[part] for part in parts),
    )
    yield say.when(_EXTRAS[rulebook.extra], _EXTRAS[rulebook.extra], home=rulebook.home.label)
    yield say.when(
        rules.extra_from == "home",
        _("A station outside {home} does not have to send that."),
        home=rulebook.home.label,
    )
    if not rules.locator:
        yield say(_("No locator is exchanged."))
    elif rules.short_locators:
        yield say(_("Four characters of the locator are enough. If you log more, they must be correct."))
    else:
        yield say(_LOCATORS[rules.locator_length])
    yield say.when(
        listed(in_contest(rulebook, rules.short_locator_bands)),
        _(
            "On {value}, four characters are enough from a station outside Region 1. "
            "The robot adds MM to them for the distance."
        ),
    )
    yield say.when(
        rules.optional_without_log,
        _("If a station sent no log, you need only its call and locator."),
    )


def operating(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.operating
    yield say(_("Bands: {bands}."), bands=listed(rulebook.bands))
    bands_of: dict[tuple[str, ...], list[str]] = {}
    for band in rulebook.bands:
        bands_of.setdefault(rules.modes_on(band), []).append(band)
    for modes, bands in bands_of.items():
        template = (
            _("Modes allowed on {bands}: {modes}.") if len(bands_of) > 1 else _("Modes allowed: {modes}.")
        )
        yield say(template, bands=listed(bands), modes=listed(modes))
    yield from counting.repeats(rulebook.counting, say)
    yield say.when(
        rulebook.checking.rover_km,
        _(
            "A station that has moved {value} km or more counts as a new station. "
            "Its scores from all places are added up."
        ),
    )
    yield say.when(
        not rules.own_operators, _("A QSO with one of the operators of your own entry does not count.")
    )
    yield say.when(
        rules.shared_station_minutes,
        ngettext(
            "Calls that use the same station must not work each other. "
            "After one of them has worked a station, the others must wait {count} minute to work it.",
            "Calls that use the same station must not work each other. "
            "After one of them has worked a station, the others must wait {count} minutes to work it.",
        ),
    )
    yield say.when(
        rules.mode_change_minutes,
        ngettext(
            "After you change between FM and SSB or CW, you must stay in the new mode for {count} minute.",
            "After you change between FM and SSB or CW, you must stay in the new mode for {count} minutes.",
        ),
    )
    yield say.when(
        rules.relay_minutes,
        ngettext(
            "The limit of QSOs in a row on one FM channel is {qsos}. "
            "Then you must use another channel or wait {count} minute.",
            "The limit of QSOs in a row on one FM channel is {qsos}. "
            "Then you must use another channel or wait {count} minutes.",
        ),
        qsos=rules.relay_qsos,
    )
    plans = {band: rules.channels[band] for band in in_contest(rulebook, rules.channels)}
    yield grid(
        say,
        {
            _("Band"): list(plans),
            _("FM channels"): [_channels(plan, say) for plan in plans.values()],
            _("Frequencies"): [_frequencies(plan, say) for plan in plans.values()],
            _("Except"): [
                ", ".join(f"{plan.prefix}{number}" for number in plan.without) for plan in plans.values()
            ],
        },
    )


def _channels(plan: Channels, say: Voice) -> str:
    return say(_("{first} to {last}"), first=f"{plan.prefix}{plan.first}", last=f"{plan.prefix}{plan.last}")


def _frequencies(plan: Channels, say: Voice) -> str:
    low, high = (
        f"{(plan.zero_khz + plan.step_khz * number) / 1000:.4f}" for number in (plan.first, plan.last)
    )
    return say.when(
        plan.zero_khz, _("{low} to {high} MHz"), low=low.removesuffix("0"), high=high.removesuffix("0")
    )
