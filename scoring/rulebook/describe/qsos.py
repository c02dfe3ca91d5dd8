"""What makes a QSO count."""

from collections.abc import Iterator

from scoring.rulebook.describe import counting
from scoring.rulebook.describe.wording import Grid, Voice, _, in_contest
from scoring.rulebook.qso_rules import Channels
from scoring.rulebook.schema import Rulebook

_EXTRAS = {
    "none": "",
    "postcode": _("Stations in {home} also send their postcode area."),
    "code": _("A transmitting station also sends its four-digit code, by vision."),
    "text": _("Each station also sends the exchange that its log's header gives."),
}
_LOCATORS = {
    4: _("Four characters of the locator are enough, and any more are ignored."),
    6: _("The locator must have six characters, and any more are ignored."),
    10: _("The locator must have at least six characters. Up to ten are used for the distance."),
}


def exchange(rulebook: Rulebook, say: Voice) -> Iterator[str]:
    rules = rulebook.exchange
    parts = [_("call"), *[_("report")] * rules.report, *[_("serial")] * rules.serial]
    parts += [_("locator")] * rules.locator
    yield say(_("You must log the other station's {parts} correctly."), parts=say.listed(map(say, parts)))
    yield say.when(_EXTRAS[rulebook.extra], _EXTRAS[rulebook.extra], home=rulebook.home.label)
    yield say.when(
        rules.extra_from == "home",
        _("A station outside {home} need not send that."),
        home=rulebook.home.label,
    )
    if not rules.locator:
        yield say(_("No locator is exchanged."))
    elif rules.short_locators:
        yield say(_("Four characters of the locator will do. Where you log more, they must be right."))
    else:
        yield say(_LOCATORS[rules.locator_length])
    yield say.when(
        say.listed(in_contest(rulebook, rules.short_locator_bands)),
        _(
            "On {value}, four characters will do from a station outside Region 1. "
            "They are scored with MM added."
        ),
    )
    yield say.when(
        rules.optional_without_log,
        _("If a station sent no log, its call and locator are all that you need."),
    )


def operating(rulebook: Rulebook, say: Voice) -> Iterator[str | Grid]:
    rules = rulebook.operating
    yield say(_("Bands: {bands}."), bands=say.listed(rulebook.bands))
    bands_of: dict[tuple[str, ...], list[str]] = {}
    for band in rulebook.bands:
        bands_of.setdefault(rules.modes_on(band), []).append(band)
    for modes, bands in bands_of.items():
        template = (
            _("Modes allowed on {bands}: {modes}.") if len(bands_of) > 1 else _("Modes allowed: {modes}.")
        )
        yield say(template, bands=say.listed(bands), modes=say.listed(modes))
    yield from counting.repeats(rulebook.counting, say)
    yield say.when(
        rulebook.checking.rover_km,
        _(
            "A station that has moved {value} km or more is a new one. "
            "Its scores from all places are added up."
        ),
    )
    yield say.when(not rules.own_operators, _("A QSO with one of your entry's own operators does not count."))
    yield say.when(
        rules.shared_station_minutes,
        _(
            "Calls that share a station may not work each other. Once one of them has worked a station, "
            "the others must wait {value} minutes to work it."
        ),
    )
    yield say.when(
        rules.mode_change_minutes,
        _("After changing between FM and SSB or CW, you must stay in the new mode for {value} minutes."),
    )
    yield say.when(
        rules.relay_minutes,
        _(
            "After {qsos} QSOs in a row on an FM channel, "
            "you must use another channel or wait {value} minutes."
        ),
        qsos=rules.relay_qsos,
    )
    plans = {band: rules.channels[band] for band in in_contest(rulebook, rules.channels)}
    yield say.grid(
        {
            _("Band"): list(plans),
            _("FM channels"): [_channels(plan, say) for plan in plans.values()],
            _("Frequencies"): [_frequencies(plan, say) for plan in plans.values()],
            _("Except"): [
                ", ".join(f"{plan.prefix}{number}" for number in plan.without) for plan in plans.values()
            ],
        }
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
