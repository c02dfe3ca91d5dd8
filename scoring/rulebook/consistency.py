"""Settings that are each allowed, but make no sense together."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from math import prod
from typing import Any

from scoring.bands import band_named
from scoring.rulebook.contents import Contents
from scoring.rulebook.values import BAND_SETTINGS, MODE_SETTINGS, is_set, settings_at

# Names that the results give to the logs that are in no section.
_RESERVED = ("UNASSIGNED", "CHECKLOG")
_MOST_FACTOR = 100_000  # A QSO's points are stored in 32 bits, and it may be 20,017 km long.
_BY_KM = ("min_km", "max_km", "km_steps")


def contradictions(rulebook: Contents) -> Iterator[str]:
    checks = (
        _dangling_names,
        _sections,
        _scaling,
        _groups,
        _home,
        _series,
        _scoring,
        _size,
        _locators,
        _clubs,
    )
    for check in checks:
        yield from check(rulebook)


def idle_names(rulebook: Contents, own: Mapping[str, Any]) -> Iterator[str]:
    """Bands and modes that the contest lacks, and settings with no effect, among valid settings.

    Only a rulebook's `own` text is held to this: what it inherits may speak of a whole family's bands.
    """
    modes = list(dict.fromkeys(mode for band in rulebook.bands for mode in rulebook.operating.modes_on(band)))
    for setting, table, name in settings_at(own, BAND_SETTINGS):
        yield from _unknown(
            setting, "band", (str(band_named(str(band))) for band in table[name]), rulebook.bands
        )
    for setting, table, name in settings_at(own, MODE_SETTINGS):
        yield from _unknown(setting, "mode", (mode.upper() for mode in table[name]), modes)
    for setting, needs in without_effect(rulebook).items():
        if is_set(own, setting):
            yield f"{setting}: this needs {needs}"


def without_effect(rulebook: Contents) -> dict[str, str]:
    """Settings that are given but can do nothing, and what each needs."""
    rules, collected = rulebook.scoring, rulebook.scoring.collected
    needs = {
        "scoring.home_locator_logs": (
            "home_locators" in collected,
            "'home_locators' among the 'multipliers'",
        ),
        "scoring.own_square": (
            collected & {"squares", "home_squares"},
            "squares as multipliers or for a bonus",
        ),
        "scoring.multipliers_once_per": (rules.multipliers, "'multipliers'"),
        "scoring.multiply_over": (rules.multipliers, "'multipliers'"),
        "scoring.bonus_once_per": (rules.bonuses or "squares" in collected, "a bonus"),
        **{f"scoring.{name}": (rules.points_by == "km", "'points_by' to be 'km'") for name in _BY_KM},
        "exchange.extra_values": (
            "exchanges" in collected,
            "'exchanges' among the 'multipliers' or 'bonuses'",
        ),
        "exchange.extra_from": (rulebook.extra != "none", "'extra'"),
        "series.place_step": (rulebook.series.place_points, "'place_points'"),
        "clubs.team_points": (rulebook.clubs.team_size, "'team_size'"),
    }
    idle = {setting: words for setting, (met, words) in needs.items() if not met}
    given = rulebook.model_dump(exclude_defaults=True, include={setting.split(".")[0] for setting in idle})
    return {setting: words for setting, words in idle.items() if is_set(given, setting)}


def _unknown(setting: str, kind: str, names: Iterable[str], known: Iterable[str]) -> Iterator[str]:
    for name in names:
        if name not in known:
            yield f"{setting}: this contest has no {kind} {name!r}. Allowed: {', '.join(known)}"


def _dangling_names(rulebook: Contents) -> Iterator[str]:
    for code, section in rulebook.sections.items():
        yield from _unknown(f"sections.{code}.otherwise", "section", section.otherwise, rulebook.sections)
        for codes in section.best_of.values():
            yield from _unknown(f"sections.{code}.best_of", "section", codes, rulebook.sections)
    for number, award in enumerate(rulebook.awards, 1):
        yield from _unknown(f"awards.{number}.sections", "section", award.sections, rulebook.sections)
    for code, listing in rulebook.lists.items():
        yield from _unknown(f"lists.{code}.sections", "section", listing.sections, rulebook.sections)


def _sections(rulebook: Contents) -> Iterator[str]:
    spellings = Counter(code.upper() for code in rulebook.sections)
    for code in rulebook.sections:
        if (
            "," in code
            or code != code.strip()
            or code.upper() in _RESERVED
            or not any(map(str.isalnum, code))
        ):
            yield f"sections.{code}: use a code such as SO, with no comma, and not {' or '.join(_RESERVED)}"
        elif spellings[code.upper()] > 1:
            yield f"sections.{code}: another section has this code in other capitals. Spell the two alike"
    for band in rulebook.bands:
        sections = rulebook.sections_on(band)
        if not sections:
            yield f"sections: none of them has {band} among its 'bands'"
        if len(defaults := [code for code in sections if sections[code].default]) > 1:
            yield f"sections.{defaults[1]}.default: {band} may have one default, and has {defaults[0]}"
        modes = rulebook.operating.modes_on(band)
        for code, section in sections.items():
            if section.modes and set(section.modes).isdisjoint(modes):
                yield f"sections.{code}.modes: none may be used on {band}. Allowed: {', '.join(modes)}"


def _scaling(rulebook: Contents) -> Iterator[str]:
    overall = rulebook.overall
    scaled = [
        (f"sections.{code}", section.reference_band, section.bands)
        for code, section in rulebook.offered.items()
        if section.combine == "scaled"
    ]
    if overall.method == "scaled":
        scaled.append(("overall", overall.reference_band, overall.bands))
    for setting, reference, own in scaled:
        bands = [band for band in rulebook.bands if not own or band in own]
        if len(bands) > 1 and reference not in bands:
            yield f"{setting}.reference_band: scaling needs one of its bands. Allowed: {', '.join(bands)}"


def _groups(rulebook: Contents) -> Iterator[str]:
    for name, bands in rulebook.band_groups.items():
        if name in rulebook.bands:
            yield f"band_groups.{name}: a group needs a name that is not a band's, such as 'Microwaves'"
        for band in bands:
            if rulebook.ranked_as(band) != name:
                yield f"band_groups.{name}: {band} may be in one group, and is in {rulebook.ranked_as(band)}"


def _home(rulebook: Contents) -> Iterator[str]:
    home = rulebook.home
    needed = (
        home.qsos_to_give_points or home.qsos_to_rank or home.qsos_to_borrow or home.needed_for_table,
        any(kind.startswith("home_") for kind in rulebook.scoring.collected),
        rulebook.extra_from_home_only,
        rulebook.scoring.partner_factors.keys() & {"home", "foreign", "both_foreign"},
        rulebook.entrants.foreign_is_check_log,
        any(section.stations != "any" for section in rulebook.sections.values()),
        any(rules.stations != "any" for rules in rulebook.conditions),
    )
    if any(needed) and not home.countries:
        yield "home.countries: other settings speak of home stations, so list their prefixes, such as ['S5']"


def _series(rulebook: Contents) -> Iterator[str]:
    series = rulebook.series
    kinds = [name for name in ("position_points", "place_points", "leader_points") if getattr(series, name)]
    if len(kinds) > 1:
        yield f"series.{kinds[1]}: a round gives one kind of points. Give this or '{kinds[0]}', not both"
    if not series.rounds and (series.best_of_all or any(award.all_rounds for award in rulebook.awards)):
        yield "series.rounds: other settings speak of all the rounds, so say how many there are: 1 or more"
    for name in ("best", "best_of_all", "min_rounds"):
        if 0 < series.rounds < getattr(series, name):
            yield f"series.{name}: it must be no more than 'rounds': {series.rounds}"


def _scoring(rulebook: Contents) -> Iterator[str]:
    if rulebook.scoring.one_way_percent and rulebook.extra != "code":
        yield "scoring.one_way_percent: it must be 0, unless 'exchange.extra' is 'code'"
    if rulebook.extra != rulebook.exchange.extra != "none":
        yield "exchange.extra: with postcode multipliers it must be 'postcode' or 'none'"
    if "exchanges" in rulebook.scoring.collected and rulebook.extra == "none":
        yield "exchange.extra: with 'exchanges' as multipliers or for a bonus it must be 'text'"
    if rulebook.scoring.square_bonus and "squares" in rulebook.scoring.bonuses:
        yield "scoring.bonuses: 'square_bonus' already gives a bonus for squares. Give one of the two"
    if 0 < rulebook.scoring.max_km < rulebook.scoring.min_km:
        yield f"scoring.max_km: it must be 0, or at least 'min_km': {rulebook.scoring.min_km}"


def _size(rulebook: Contents) -> Iterator[str]:
    rules = rulebook.scoring
    factors = (max(rulebook.bands.values()), max(rules.mode_factors.values(), default=1))
    if prod((*factors, *sorted(filter(None, rules.partner_factors.values()))[-2:])) > _MOST_FACTOR:
        yield f"scoring.partner_factors: times band and mode, they may be {_MOST_FACTOR:,} at most"


def _locators(rulebook: Contents) -> Iterator[str]:
    rules, exchange = rulebook.scoring, rulebook.exchange
    small = sorted(rules.collected & {"locators", "home_locators"})
    small += ["same_locator_points"] * bool(rules.same_locator_points)
    if small and exchange.locator_length == 4:
        yield f"exchange.locator_length: with '{small[0]}' it must be 6 or 10"
    large = rules.collected & {"squares", "home_squares"} or rules.same_square_points
    if not exchange.locator and (small or large or rules.points_by != "qso" or rulebook.checking.rover_km):
        yield (
            "exchange.locator: without it, 'scoring.points_by' must be 'qso', "
            "and no setting may speak of squares, locators or rovers"
        )


def _clubs(rulebook: Contents) -> Iterator[str]:
    for number, award in enumerate(rulebook.awards, 1):
        if "year_club" in award.tables and not (rulebook.clubs.table or rulebook.clubs.team_size):
            yield f"awards.{number}.tables: 'year_club' needs 'table' or 'team_size' under [clubs]"
