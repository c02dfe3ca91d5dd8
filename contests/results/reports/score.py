"""The sum that leads from a log's QSOs to its score."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contests.common.formatting import number
from contests.common.voice import voice
from contests.results.reports.qsos import VERDICTS
from scoring.evidence import Qso
from scoring.results import Summary, deleted_percent
from scoring.rulebook import Rulebook
from scoring.rulebook.describe import sums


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
    total = summary.qsos + summary.deleted_qsos
    words = ngettext("%(qsos)s QSO without duplicates", "%(qsos)s QSOs without duplicates", total)
    details = [words % {"qsos": number(total)}, *sums.rates(rulebook, summary.band, voice)]
    if one_way := sum(qso.one_way and qso.verdict.counts for qso in qsos):
        words = ngettext(
            "%(qsos)s QSO one-way, at %(percent)s%%", "%(qsos)s QSOs one-way, at %(percent)s%%", one_way
        )
        details.append(words % {"qsos": number(one_way), "percent": rulebook.scoring.one_way_percent})
    logged = " · ".join(details)
    lines = [Line(_("Points logged"), logged, number(summary.points + summary.deleted_points))]
    for verdict, points in worth.most_common():
        amount = f"−{number(points)}" if points else "0"
        lines.append(Line(_(VERDICTS[verdict]), _qsos(counts[verdict]), amount, "loss"))
    steps = [_line(step) for step in sums.steps(rulebook, summary, voice, number)]
    if steps and counts:
        lines.append(Line(_("Points that count"), _qsos(summary.qsos), number(summary.points), "sum"))
    return [*lines, *steps, Line(_("Score"), "", number(summary.score), "sum")]


def collections(summary: Summary, rulebook: Rulebook) -> list[tuple[str, list[tuple[str, tuple[str, ...]]]]]:
    """The multipliers and the bonuses: each kind in words, with what was worked."""
    both = ((_("Multipliers"), summary.multipliers), (_("Bonuses"), summary.bonuses))
    return [(title, sums.collected(rulebook, worked, voice)) for title, worked in both if worked]


def lost_from_claim(summary: Summary) -> float:
    """In percent. Unlike the deleted points, it leaves out what the claim itself does."""
    lost = max(summary.claimed_score - summary.score, 0)
    return deleted_percent(lost, summary.claimed_score - lost)


def _qsos(count: int) -> str:
    return ngettext("%(qsos)s QSO", "%(qsos)s QSOs", count) % {"qsos": number(count)}


def _line(step: sums.Step) -> Line:
    sign = "×\u00a0" if step.sign == "×" else step.sign
    return Line(step.label, step.detail, sign + number(step.amount), "loss" if sign == "−" else "")
