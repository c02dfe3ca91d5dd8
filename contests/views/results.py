"""Published results. They are read through a publication and in no other way: that is the embargo."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.drawing.charts import by_hour
from contests.drawing.maps import entrants_map
from contests.models import Publication
from contests.public.digests import overview_of
from contests.reports import report as reporting
from contests.reports.qsos import VERDICTS
from contests.tables.choosing import Choice
from contests.tables.reading import COUNTRY_NAMES
from contests.views.frozen import frozen_page, publication_of
from contests.views.guards import contest_at
from contests.views.tables import tables_html
from scoring.verdicts import Verdict

_LONGEST_A_BAND = 3  # Where there are several bands.


@require_safe
def results(
    request: HttpRequest, slug: str, number: int | None = None, table: str | None = None
) -> HttpResponse:
    """Without a number, the newest publication."""
    contest = contest_at(slug)
    if number is None:
        if contest.publication is None:
            return render(request, "results/unpublished.html", {"contest": contest})
        number = contest.publication.number
    publication, choice = publication_of(contest, number), Choice.read(request.GET)

    def context() -> dict[str, Any]:
        base = publication.get_absolute_url()
        return {
            "publication": publication,
            "whole": table is None and choice == Choice(),
            "tables": tables_html(request, publication.run_id, base, table, reports=f"{base}logs/"),
        }

    return frozen_page(request, contest, "results/publication.html", context, choice)


@require_safe
def report(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)

    def context() -> dict[str, Any]:
        result = reporting.result_of(publication, entry_id)
        if result is None:
            raise Http404
        newest = contest.publication
        newer = newest and newest != publication and result.entry.results.filter(run=newest.run_id).exists()
        return reporting.report(publication, result) | {"has_newer": newer}

    return frozen_page(request, contest, "results/report.html", context)


@require_safe
def overview(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    return frozen_page(request, contest, "results/overview.html", lambda: _overview(publication))


def _overview(publication: Publication) -> dict[str, Any]:
    overview = overview_of(publication)
    each = _LONGEST_A_BAND if sum(map(bool, overview.longest.values())) > 1 else None
    longest = [qso for qsos in overview.longest.values() for qso in qsos[:each]]
    drawn = sorted(longest, key=lambda qso: -qso.km)[:3]
    countries = sorted(overview.countries.items(), key=lambda pair: -pair[1].qsos)
    records = sum(overview.verdicts.values())
    verdicts = [
        {"name": _(VERDICTS[Verdict(code)]), "count": count, "share": 100 * count / records}
        | {"counts": Verdict(code).counts, "deleted": Verdict(code).deleted}
        for code, count in sorted(overview.verdicts.items(), key=lambda pair: -pair[1])
    ]
    return {
        "publication": publication,
        "total": overview.total,
        "bands": overview.bands.items(),
        "countries": [(COUNTRY_NAMES.get(prefix, _("Other")), activity) for prefix, activity in countries],
        "country_count": len(overview.countries.keys() - {""}),
        "longest": longest,
        "each": each,
        "odx": drawn[0] if drawn else None,
        "verdicts": verdicts,
        "map": entrants_map(overview.locators, [(qso.locator, qso.other_locator) for qso in drawn]),
        "hours": by_hour(overview.hours, publication.run.period),
    }
