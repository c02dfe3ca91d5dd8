"""Settings that are each allowed, but make no sense together."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from scoring.bands import band_named
from scoring.rulebook.contents import Contents
from scoring.rulebook.values import is_set

# Names that the results give to the logs that are in no section.
_RESERVED = ("UNASSIGNED", "CHECKLOG")
_BAND_SETTINGS = {
    "exchange": ("short_locator_bands",),
    "operating": ("band_modes", "channels"),
    "scoring": ("band_square_bonus",),
    "overall": ("bands",),
}


def contradictions(rulebook: Contents) -> Iterator[str]:
    for check in (_dangling_names, _sections, _scaling, _groups, _home, _series, _scoring):
        yield from check(rulebook)


def idle_names(rulebook: Contents, own: Mapping[str, Any]) -> Iterator[str]:
    """Bands and modes that the contest lacks, among valid settings.

    Only a rulebook's `own` text is held to this: what it inherits may speak of a whole family's bands.
    """
    modes = list(dict.fromkeys(mode for band in rulebook.bands for mode in rulebook.operating.modes_on(band)))
    sections = own.get("sections", {})
    band_lists = {
        **{
            f"{table}.{name}": own.get(table, {}).get(name, ())
            for table, names in _BAND_SETTINGS.items()
            for name in names
        },
        **{f"band_groups.{name}": bands for name, bands in own.get("band_groups", {}).items()},
        **{
            f"sections.{code}.{name}": sections[code].get(name, ())
            for code in sections
            for name in ("bands", "best_of")
        },
    }
    mode_lists = {
        "scoring.mode_factors": own.get("scoring", {}).get("mode_factors", ()),
        **{f"sections.{code}.modes": sections[code].get("modes", ()) for code in sections},
    }
    for setting, names in band_lists.items():
        yield from _unknown(setting, "band", (str(band_named(str(name))) for name in names), rulebook.bands)
    for setting, names in mode_lists.items():
        yield from _unknown(setting, "mode", (name.upper() for name in names), modes)
    if is_set(own, "scoring.home_locator_logs") and "home_locators" not in rulebook.scoring.multipliers:
        yield "scoring.home_locator_logs: this needs 'home_locators' among the 'multipliers'"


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
        "home_locators" in rulebook.scoring.multipliers or rulebook.extra == "postcode",
        any(section.stations != "any" for section in rulebook.sections.values()),
        any(award.stations != "any" for award in rulebook.awards),
    )
    if any(needed) and not home.countries:
        yield "home.countries: other settings speak of home stations, so list their prefixes, such as ['S5']"


def _series(rulebook: Contents) -> Iterator[str]:
    series = rulebook.series
    if not series.best and (series.best_of_all or any("year" in award.tables for award in rulebook.awards)):
        yield "series.best: other settings speak of a year table, so say how many rounds count: 1 or more"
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
    if "home_locators" in rulebook.scoring.multipliers and rulebook.exchange.locator_length == 4:
        yield "exchange.locator_length: with 'home_locators' as multipliers it must be 6 or 10"
