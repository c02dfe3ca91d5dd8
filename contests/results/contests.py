"""The home page and the contests' own pages."""

from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db.models import Case, Count, Q, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from contests.common.guards import any_contest_at
from contests.common.permissions import may_organise
from contests.models import Contest, Phase
from contests.models.run import IMPORTED
from contests.results.digests import overview_at_hand
from contests.results.editions import other_years
from contests.results.received.claims import claims_have_begun
from contests.results.series.standings import one_round_each
from contests.results.soapbox.actions import public_soapboxes
from contests.results.tables.choosing import page_number, typed
from contests.results.tables.views import results
from contests.results.winners import WINNERS_SHOWN, Podium, podiums_of

_ON_HOME_PAGE = 5
_RECENT = 60
_A_PAGE = 50


def _current() -> dict[str, list[Contest]]:
    """What is open, and a few of each other phase, with one round of each series."""
    contests = Contest.objects.select_related("publication").defer("rulebook_text")
    unpublished = list(contests.filter(publication=None, closed_at=None).order_by("logs_due"))
    # Old results do not become the latest by being imported.
    newest = Case(When(IMPORTED, then="ends_at"), default="publication__published_at").desc()
    published = contests.exclude(publication=None).order_by(newest)

    def some(listed: Iterable[Contest]) -> list[Contest]:
        return one_round_each(listed)[:_ON_HOME_PAGE]

    return {
        "open": [contest for contest in unpublished if contest.phase == Phase.OPEN],
        "checking": some(contest for contest in reversed(unpublished) if contest.phase == Phase.CHECKING),
        "upcoming": some(contest for contest in unpublished if contest.phase == Phase.UPCOMING),
        "published": some(published[:_RECENT]),
    }


def _with_winners(contests: Iterable[Contest]) -> list[tuple[Contest, list[Podium]]]:
    runs = {contest: contest.publication.run_id if contest.publication else 0 for contest in contests}
    podiums = podiums_of(runs.values())
    return [(contest, podiums[run]) for contest, run in runs.items()]


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    current = _current()
    latest = _with_winners(current["published"])
    context: dict[str, Any] = {**current, "latest": latest}
    contest, podiums = next((pair for pair in latest if pair[1]), (None, []))
    if contest and contest.publication:
        context |= {
            "featured": contest,
            "podiums": podiums,
            "overview": overview_at_hand(contest.publication),
        }
    return render(request, "results/contests/home.html", context)


@require_safe
def contests(request: HttpRequest) -> HttpResponse:
    """Those that have not begun are listed only for a search or a year."""
    words, number = typed(request.GET, "q"), page_number(request.GET)
    years = [str(day.year) for day in Contest.objects.datetimes("starts_at", "year", "DESC")]
    year = typed(request.GET, "year")
    found = Contest.objects.select_related("publication").defer("rulebook_text")
    for word in words.split():
        found = found.filter(Q(title__icontains=word) | Q(slug__icontains=word))
    if year:
        found = found.filter(starts_at__year=year) if year in years else found.none()
    wanted = {name: value for name, value in (("q", words), ("year", year)) if value}
    context: dict[str, Any] = {"words": words, "year": year, "years": years, "query": urlencode(wanted)}
    if not wanted:
        now = timezone.now()
        still_open = Q(publication=None, closed_at=None, logs_due__gte=now)
        found = found.filter(starts_at__lte=now).exclude(still_open)
        context |= _current() if number == 1 else {}
    page = Paginator(found, _A_PAGE).get_page(number)
    return render(
        request, "results/contests/contests.html", context | {"page": page, "listed": _with_winners(page)}
    )


@require_safe
def contest(request: HttpRequest, slug: str) -> HttpResponse:
    contest = any_contest_at(slug)
    if contest.publication and contest.publication.source:
        return results(request, slug)  # The tables are all that there is.
    context = {
        "contest": contest,
        **contest.entries.aggregate(
            logs=Count("pk", filter=Q(current__borrowed=False)),
            borrowed=Count("pk", filter=Q(current__borrowed=True)),
        ),
        "claims": claims_have_begun(contest),
        "soapboxes": public_soapboxes(contest).count(),
        "publications": contest.publications.all(),
        "other_years": other_years(contest),
        "may_organise": may_organise(request.user, contest),
    }
    if publication := contest.publication:
        podiums = podiums_of([publication.run_id])[publication.run_id][:WINNERS_SHOWN]
        context |= {"publication": publication, "podiums": podiums, "overview": overview_at_hand(publication)}
    return render(request, "results/contests/contest.html", context)
