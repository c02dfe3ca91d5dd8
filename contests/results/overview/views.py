"""A publication's overview page."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.common import formatting
from contests.common.caching import cached_page
from contests.common.guards import contest_at
from contests.models import Publication
from contests.results.digests import digest_of, overview_of
from contests.results.drawing.atlas import Hop
from contests.results.drawing.charts import by_hour
from contests.results.drawing.maps import Spot, entrants_map
from contests.results.drawing.steps import Steps
from contests.results.frozen import publication_of
from contests.results.overview.figures import LongQso
from contests.results.reports.qsos import verdict_sign
from contests.results.tables.reading import COUNTRY_NAMES, run_tables
from contests.results.winners import podiums_of
from scoring.results import Standing
from scoring.verdicts import Verdict

_LONGEST_A_BAND = 3  # Where there are several bands.


@require_safe
@cached_page
def overview(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    return render(request, "results/overview/overview.html", {"contest": contest} | _overview(publication))


def _overview(publication: Publication) -> dict[str, Any]:
    overview = overview_of(publication)
    each = _LONGEST_A_BAND if sum(map(bool, overview.longest.values())) > 1 else None
    longest = [qso for qsos in overview.longest.values() for qso in qsos[:each]]
    drawn = sorted(longest, key=lambda qso: -qso.km)[:3]
    countries = sorted(overview.countries.items(), key=lambda pair: -pair[1].qsos)
    records = sum(overview.verdicts.values())
    verdicts = [
        {"sign": verdict_sign(Verdict(code)), "count": count, "share": 100 * count / records}
        for code, count in sorted(overview.verdicts.items(), key=lambda pair: -pair[1])
    ]
    return {
        "publication": publication,
        "total": overview.total,
        "bands": overview.bands.items(),
        "countries": [
            (COUNTRY_NAMES.get(prefix, _("Other countries")), activity) for prefix, activity in countries
        ],
        "country_count": len(overview.countries.keys() - {""}),
        "longest": longest,
        "each": each,
        "overview": overview,
        "podiums": podiums_of([publication.run_id])[publication.run_id],
        "verdicts": verdicts,
        "map": _map(publication, drawn),
        "hours": by_hour(overview.hours, publication.run.period),
    }


def _map(publication: Publication, longest: list[LongQso]) -> SafeString | None:
    steps, reports = Steps.over(publication.run.period), f"{publication.get_absolute_url()}logs/"
    entrants = [
        Spot(
            log.call, log.locator, f"· {log.band} · {formatting.number(log.score)}", f"{reports}{log.entry}/"
        )
        for log in run_tables(publication.run_id).logs.values()
        if log.standing != Standing.BORROWED
    ]
    hops = [Hop(*hop) for hop in digest_of(publication.run_id).replay]
    best = {hop.step: hop for hop in reversed(hops)}
    words = _("The longest QSOs, up to %(km)s km: %(call)s to %(other_call)s")
    notes = [
        words % best[step]._asdict() if step in best else _("No QSO") for step in range(len(steps.hours))
    ]
    return entrants_map(entrants, [(qso.locator, qso.other_locator) for qso in longest], steps, hops, notes)
