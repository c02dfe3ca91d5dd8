"""Published results. They are read through a publication and in no other way: that is the embargo."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from contests.common.guards import any_contest_at
from contests.results.digests import is_at_hand, overview_of
from contests.results.frozen import frozen_page, publication_of
from contests.results.tables.choosing import Choice
from contests.results.tables.html import tables_html
from contests.results.winners import WINNERS_SHOWN, podiums_of


@require_safe
def results(
    request: HttpRequest, slug: str, number: int | None = None, table: str | None = None
) -> HttpResponse:
    """Without a number, the newest publication."""
    contest = any_contest_at(slug)
    if number is None:
        if contest.publication is None:
            return render(request, "results/tables/unpublished.html", {"contest": contest})
        number = contest.publication.number
    if contest.publication and contest.publication.source and number < contest.publication.number:
        return redirect("results", slug)  # An import that was replaced is not kept.
    publication, choice = publication_of(contest, number), Choice.read(request.GET)
    with_odx = is_at_hand(publication.run_id)

    def context() -> dict[str, Any]:
        base = publication.get_absolute_url()
        return {
            "publication": publication,
            "podiums": podiums_of([publication.run_id])[publication.run_id][:WINNERS_SHOWN],
            "overview": overview_of(publication) if with_odx else None,
            "country": choice.country_name,
            "whole": table is None and choice == Choice(),
            "tables": tables_html(request, publication.run_id, base, table, reports=f"{base}logs/"),
        }

    return frozen_page(request, contest, "results/tables/publication.html", context, (choice, with_odx))
