"""The page that lists them."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.results.received.listing import claims_are_public, logs_received
from contests.results.tables.choosing import Choice

_LOGS_A_PAGE = 200


@require_safe
def received(request: HttpRequest, slug: str) -> HttpResponse:
    contest, choice = contest_at(slug), Choice.read(request.GET)
    logs = logs_received(contest)
    part = choice.station or choice.call
    found = [log for log in logs if part in log.call and choice.band in ("", log.band)]
    context = {
        "contest": contest,
        "choice": choice,
        "query": choice.query,
        "count": len(logs),
        "bands": list(dict.fromkeys(log.band for log in logs)),
        "borrowed": any(log.borrowed for log in logs),
        "claims": claims_are_public(contest),
        "page": Paginator(found, _LOGS_A_PAGE).get_page(choice.page),
    }
    return render(request, "results/received/received.html", context)
