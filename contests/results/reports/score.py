"""The sum that leads from a log's QSOs to its score."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contests.common.formatting import number
from contests.results.reports.qsos import VERDICTS
from scoring.evidence import Qso
from scoring.results import Summary
from scoring.rulebook import Rulebook


class Line(NamedTuple):
    label: str
    detail: str
    amount: str
    kind: str = ""  # loss or sum


def sum_of(summary: Summary, qsos: Sequence[Qso], rulebook: Rulebook) -> list[Line]:
    counts = Counter(qso.verdict for qso in qsos if qso.verdict.deleted)
    worth = Counter(dict.fromkeys(counts, 0))
    for qso in qsos:
        if qso.verdict in counts:
            worth[qso.verdict] += qso.worth
    details = [
        _("%s without dupes") % _qsos(summary.qsos + summary.deleted_qsos),
        *_rates(summary.band, rulebook),
    ]
    if one_way := sum(qso.one_way and qso.verdict.counts for qso in qsos):
        words = _("%(qsos)s one-way, at %(percent)s%%")
        details.append(words % {"qsos": _qsos(one_way), "percent": rulebook.scoring.one_way_percent})
    logged = " · ".join(details)
    lines = [Line(_("Points logged"), logged, number(summary.points + summary.deleted_points))]
    for verdict, points in worth.most_common():
        amount = f"−{number(points)}" if points else "0"
        lines.append(Line(_(VERDICTS[verdict]), _qsos(counts[verdict]), amount, "loss"))
    steps = list(_after_points(summary, rulebook))
    if steps and counts:
        lines.append(Line(_("Points that count"), _qsos(summary.qsos), number(summary.points), "sum"))
    return [*lines, *steps, Line(_("Score"), "", number(summary.score), "sum")]


def multipliers(summary: Summary) -> list[tuple[str, tuple[str, ...]]]:
    """Each kind in words, with what was worked."""
    names = {
        "postcodes": _("Postcode areas"),
        "countries": _("Countries"),
        "squares": _("Squares"),
        "home_locators": _("Locators"),
    }
    return [(names.get(kind, kind), worked) for kind, worked in summary.multipliers.items()]


def _qsos(count: int) -> str:
    return ngettext("%s QSO", "%s QSOs", count) % number(count)


def _rates(band: str, rulebook: Rulebook) -> Iterator[str]:
    rules, rate = rulebook.scoring, rulebook.bands[band]
    yield ngettext("%s point a km", "%s points a km", rate) % rate
    for mode, factor in rules.mode_factors.items():
        yield f"{mode} ×\u00a0{factor}"
    if rules.min_km > 1:
        yield _("at least %s km a QSO") % rules.min_km
    if rules.same_square_points:
        yield _("%s km for a QSO in the own square") % rules.same_square_points


def _after_points(summary: Summary, rulebook: Rulebook) -> Iterator[Line]:
    if summary.multipliers:
        kinds = (f"{name}:\u00a0{len(worked)}" for name, worked in multipliers(summary))
        yield Line(_("Multipliers"), " · ".join(kinds), f"×\u00a0{number(summary.multiplier)}")
    if each := rulebook.scoring.bonus_on(summary.band):
        yield Line(_("Bonus for squares"), f"{summary.squares} × {number(each)}", f"+{number(summary.bonus)}")
    for penalty in summary.penalties:
        yield Line(_("Penalty"), penalty.message, f"−{number(penalty.points)}", "loss")
