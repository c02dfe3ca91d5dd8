"""Overall tables: each entrant's bands added up, within a section or an operator class."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from scoring.messages import _
from scoring.results import Remark, Table, TableKind
from scoring.rulebook import Rulebook
from scoring.sections import lists_several_operators
from scoring.tables.ranking import Scored, band_scores, best_scores, by_entrant, competitor, ranked
from scoring.tables.round_points import weight_of

_CLASSES = {"SO": _("Single operator"), "MO": _("Multi operator")}


def overall_tables(rulebook: Rulebook, logs: list[Scored], notes: list[Remark]) -> Iterator[Table]:
    rules = rulebook.overall
    if rules.method == "none" or len({rulebook.ranked_as(band) for band in rulebook.bands}) < 2:
        return
    for code, (title, members) in _classes(
        rulebook, [log for log in logs if log.participant.sections]
    ).items():
        members = [log for log in members if not rules.bands or log.summary.band in rules.bands]
        factors = _factors(rulebook, best_scores(rulebook, members))
        if members and factors is None:
            message = _(
                "There is no overall {code} table, because nobody in {code} has points on {band}.",
                code=code,
                band=rules.reference_band,
            )
            notes.append(Remark("no_table", message))
            continue
        competitors = [competitor(own, band_scores(rulebook, own), factors) for own in by_entrant(members)]
        rows = ranked(item for item in competitors if len(item.parts) >= rules.min_bands)
        # A contest that turns out to have one band needs no second copy of its tables.
        if rows and len({rulebook.ranked_as(log.summary.band) for log in logs}) > 1:
            name = f"Overall {code}".strip()
            yield Table(
                name=name,
                kind=TableKind.OVERALL,
                band="",
                section=code,
                title=title,
                factors=factors or {},
                rows=rows,
            )


def _classes(rulebook: Rulebook, logs: list[Scored]) -> dict[str, tuple[str, list[Scored]]]:
    members = defaultdict(list)
    if rulebook.overall.by == "all":
        return {"": (_("All sections"), logs)}
    if rulebook.overall.by == "section":
        for log in logs:
            members[log.summary.section].append(log)
        return {code: (section.title or code, members[code]) for code, section in rulebook.sections.items()}
    for own in by_entrant(logs):
        members["MO" if any(map(_is_multi, own)) else "SO"] += own
    return {code: (title, members[code]) for code, title in _CLASSES.items()}


def _is_multi(log: Scored) -> bool:
    """By the section; or, where that takes any number of operators, by how many the log lists."""
    kinds = {section.operators for section in log.participant.sections.values()}
    return "multi" in kinds or ("single" not in kinds and lists_several_operators(log.participant.log))


def _factors(rulebook: Rulebook, best: dict[str, Fraction]) -> dict[str, Fraction] | None:
    """Empty for a plain sum, and None if there is nothing to scale to."""
    rules = rulebook.overall
    weights = {
        band: Fraction(weight_of(rulebook, rules.band_weights, band))
        for band in map(rulebook.ranked_as, rulebook.bands)
        if band in best
    }
    if rules.method == "sum":
        return weights if rules.band_weights else {}
    top = (
        best.get(rulebook.ranked_as(rules.reference_band or ""))
        if rules.method == "scaled"
        else rules.leader_points
    )
    if top is None:
        return None
    return {band: weight * top / best[band] for band, weight in weights.items()}
