"""Published results. They are read through a publication and in no other way: that is the embargo."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from contests.views.guards import contest_at
from contests.views.tables import tables_html


@require_safe
def results(
    request: HttpRequest, slug: str, number: int | None = None, table: str | None = None
) -> HttpResponse:
    """Without a number, the newest publication."""
    contest = contest_at(slug)
    publication = contest.publication
    if number is not None and (publication is None or publication.number != number):
        publication = get_object_or_404(contest.publications, number=number)
    if publication is None:
        return render(request, "results/unpublished.html", {"contest": contest})
    publication.contest = contest
    context = {
        "contest": contest,
        "publication": publication,
        "tables": tables_html(request, publication.run_id, publication.get_absolute_url(), table),
    }
    return render(request, "results/publication.html", context)
