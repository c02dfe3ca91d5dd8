"""The pages that list them, and rank their claims."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.results.received.claims import claimed_tables, claims_have_begun, may_choose
from contests.results.received.listing import claims_are_public, logs_received
from contests.results.tables.choosing import Choice

_LOGS_A_PAGE = 200
_LEADERS = 20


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
        "begun": claims_have_begun(contest),
        "claims": claims_are_public(contest),
        "page": Paginator(found, _LOGS_A_PAGE).get_page(choice.page),
    }
    return render(request, "results/received/received.html", context)


@require_safe
def claimed(request: HttpRequest, slug: str) -> HttpResponse:
    contest, choice = contest_at(slug), Choice.read(request.GET)
    tables, part = claimed_tables(contest), choice.station or choice.call
    found = {
        (band, section): rows
        for (band, section), claims in tables.items()
        if choice.band in ("", band) and choice.section.upper() in ("", section.upper())
        if (rows := [claim for claim in claims if part in claim.call])
    }
    page = (
        Paginator(next(iter(found.values())), _LOGS_A_PAGE).get_page(choice.page) if len(found) == 1 else None
    )
    titles = {code: section.title for code, section in contest.rulebook.sections.items()}
    context = {
        "contest": contest,
        "publication": contest.publication,
        "choice": choice,
        "query": choice.query,
        "begun": claims_have_begun(contest),
        "by_choice": may_choose(contest),
        "count": sum(map(len, tables.values())),
        "bands": list(dict.fromkeys(band for band, _section in tables)),
        "sections": list(dict.fromkeys(section for _band, section in tables)),
        "page": page,
        "tables": [
            {"band": band, "section": section, "title": titles.get(section, ""), "size": len(rows)}
            | {"rows": page or rows[:_LEADERS], "best": tables[band, section][0].claimed_score}
            for (band, section), rows in found.items()
        ],
    }
    return render(request, "results/received/claimed.html", context)
