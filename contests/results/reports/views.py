"""A log's report in one publication."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.results.frozen import frozen_page, publication_of
from contests.results.reports.report import report_of, result_of
from contests.results.soapbox.actions import public_soapboxes


@require_safe
def report(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    soapbox = public_soapboxes(contest).filter(entry=entry_id).first()

    def context() -> dict[str, Any]:
        result = result_of(publication, entry_id)
        if result is None:
            raise Http404
        newest = contest.publication
        newer = newest and newest != publication and result.entry.results.filter(run=newest.run_id).exists()
        return report_of(publication, result) | {"has_newer": newer, "soapbox": soapbox}

    return frozen_page(request, contest, "results/reports/report.html", context, soapbox and soapbox.stamp)
