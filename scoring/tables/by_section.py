"""A table for each band and section, and one for each multi-band section."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from scoring.messages import _, ngettext
from scoring.results import UNASSIGNED, Remark, Table, TableKind
from scoring.rulebook import Rulebook
from scoring.rulebook.table_rules import Section
from scoring.sections import is_home
from scoring.tables.ranking import Scored, band_scores, best_scores, by_entrant, competitor, ranked

_NO_SECTION = Section(title=_("No section"))


def section_tables(rulebook: Rulebook, logs: list[Scored], notes: list[Remark]) -> Iterator[Table]:
    """By band, each in the rulebook's order of sections; then the multi-band sections."""
    members = defaultdict(list)
    for log in logs:
        for code, section in (log.participant.sections or {UNASSIGNED: _NO_SECTION}).items():
            members[rulebook.ranked_as(log.summary.band) if section.combine == "no" else "", code].append(log)
    for band in (*dict.fromkeys(map(rulebook.ranked_as, rulebook.bands)), ""):
        for code, section in (*rulebook.sections.items(), (UNASSIGNED, _NO_SECTION)):
            name = f"{band} {code}" if band else code
            entrants = (
                _qualified(rulebook, name, members[band, code], notes)
                if code != UNASSIGNED
                else by_entrant(members[band, code])
            )
            if not entrants:
                continue
            factors = _factors(rulebook, code, logs, notes) if section.combine == "scaled" else {}
            competitors = [
                competitor(
                    own,
                    band_scores(rulebook, own, grouped=not band),
                    factors,
                    itemised=band not in rulebook.bands,
                )
                for own in entrants
            ]
            yield Table(
                name=name,
                kind=TableKind.BAND if band else TableKind.MULTIBAND,
                band=band,
                section=code,
                title=section.title or code,
                factors=factors,
                rows=ranked(competitors),
            )


def _qualified(rulebook: Rulebook, name: str, logs: list[Scored], notes: list[Remark]) -> list[list[Scored]]:
    home = rulebook.home
    where = home.label
    if logs and home.needed_for_table and not any(is_home(rulebook, log.summary.call) for log in logs):
        notes.append(
            Remark(
                "no_table",
                _(
                    "There is no table {name}, because no station in {home} entered it.",
                    name=name,
                    home=where,
                ),
            )
        )
        return []
    entrants = []
    for own in by_entrant(logs):
        # Over all bands, each log already has its entrant's total.
        together = max if rulebook.counting.home_over_all_bands else sum
        held = together([log.home_stations for log in own])
        if held >= home.qsos_to_rank:
            entrants.append(own)
        else:
            message = ngettext(
                "{call} is not ranked in {name}. It needs {count} station in {home}, and it logged {held}.",
                "{call} is not ranked in {name}. It needs {count} stations in {home}, and it logged {held}.",
                call=own[0].summary.call,
                name=name,
                count=home.qsos_to_rank,
                home=where,
                held=held,
            )
            notes.append(Remark("not_ranked", message))
    return entrants


def _factors(rulebook: Rulebook, code: str, logs: list[Scored], notes: list[Remark]) -> dict[str, Fraction]:
    """What brings each band's best score level with the reference band's."""
    section = rulebook.sections[code]

    def best_in(codes: tuple[str, ...]) -> dict[str, Fraction]:
        return best_scores(
            rulebook, (log for log in logs if not log.participant.sections.keys().isdisjoint(codes))
        )

    # Where the sections named for a band have no score on it, the section's own best stands in.
    best = best_in((code,))
    for band, codes in section.best_of.items():
        best |= {name: score for name, score in best_in(codes).items() if name == rulebook.ranked_as(band)}
    reference = best.get(rulebook.ranked_as(section.reference_band or ""))
    if reference is None:
        message = _(
            "In section {code}, the scores are added without factors, because the section has no score "
            "on {band}.",
            code=code,
            band=section.reference_band,
        )
        notes.append(Remark("not_scaled", message))
        return {}
    return {band: reference / best[band] for band in map(rulebook.ranked_as, rulebook.bands) if band in best}
