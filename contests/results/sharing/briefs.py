"""A page in a line of text."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from contests.common.formatting import days, number
from contests.common.voice import titled
from contests.models import Publication
from contests.results.overview.figures import Overview
from contests.results.winners import Podium
from scoring.results import Summary


def status_of(publication: Publication) -> str:
    contest = publication.contest
    simulated = [_("Simulated")] if contest.simulated else []
    imported = [_("Imported")] if publication.source else []
    return " · ".join([*simulated, *imported, str(publication.get_kind_display()), days(contest)])


def results_in_brief(publication: Publication, overview: Overview | None, podiums: Sequence[Podium]) -> str:
    parts = [f"{status_of(publication)}."]
    for podium in podiums[:3]:
        calls = ", ".join(row.call for row in podium.winners)
        parts.append(
            _("First in %(table)s: %(calls)s.") % {"table": titled(podium.table.name), "calls": calls}
        )
    if overview and overview.odx:
        parts.append(_("Longest confirmed QSO: %(km)s km.") % {"km": number(overview.odx.km)})
    return " ".join(parts)


def log_in_brief(publication: Publication, summary: Summary) -> str:
    figures = {"score": number(summary.score), "qsos": number(summary.qsos)}
    parts = [f"{status_of(publication)}.", _("Score: %(score)s. QSOs: %(qsos)s.") % figures]
    if odx := summary.odx:
        parts.append(_("ODX: %(call)s, %(km)s km.") % {"call": odx.call, "km": number(odx.km)})
    return " ".join(parts)
