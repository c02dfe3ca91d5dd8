"""Published results. They are read through a publication and in no other way: that is the embargo."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from contests.common.caching import cached_page
from contests.common.guards import any_contest_at
from contests.results.digests import overview_at_hand
from contests.results.frozen import publication_of
from contests.results.tables.choosing import Choice
from contests.results.tables.html import tables_html
from contests.results.winners import WINNERS_SHOWN, podiums_of


@require_safe
@cached_page
def results(
    request: HttpRequest, slug: str, number: int | None = None, table: str | None = None
) -> HttpResponse:
    """Without a number, the newest publication."""
    contest = any_contest_at(slug)
    if number is None:
        if contest.publication is None:
            waiting = render(request, "results/tables/unpublished.html", {"contest": contest})
            waiting["Cache-Control"] = "no-cache"  # Its dates change with the clock.
            return waiting
        number = contest.publication.number
    if contest.publication and contest.publication.source and number < contest.publication.number:
        return redirect("results", slug)  # An import that was replaced is not kept.
    publication, choice = publication_of(contest, number), Choice.read(request.GET)
    base = publication.get_absolute_url()
    context = {
        "contest": contest,
        "publication": publication,
        "podiums": podiums_of([publication.run_id])[publication.run_id][:WINNERS_SHOWN],
        "overview": overview_at_hand(publication),
        "country": choice.country_name,
        "whole": table is None and choice == Choice(),
        "tables": tables_html(request, publication.run_id, base, table, reports=f"{base}logs/"),
    }
    return render(request, "results/tables/publication.html", context)
