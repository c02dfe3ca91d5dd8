"""A log's report in one publication."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.common.caching import cached_page
from contests.common.guards import contest_at
from contests.results.frozen import publication_of
from contests.results.reports.report import report_of, result_of
from contests.results.soapbox.actions import public_soapboxes


@require_safe
@cached_page
def report(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    if (result := result_of(publication, entry_id)) is None:
        raise Http404
    newest = contest.publication
    newer = newest and newest != publication and result.entry.results.filter(run=newest.run_id).exists()
    soapbox = public_soapboxes(contest).filter(entry=entry_id).first()
    context = {"contest": contest, "has_newer": newer, "soapbox": soapbox}
    return render(request, "results/reports/report.html", report_of(publication, result) | context)
