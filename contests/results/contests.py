"""The home page and the contests' own pages."""

from collections.abc import Iterable

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.common.permissions import may_organise
from contests.models import Contest, Phase
from contests.results.series.standings import one_round_each

_ON_HOME_PAGE = 6
_RECENT = 60


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    contests = Contest.objects.select_related("publication")
    unpublished = list(contests.filter(publication=None).order_by("logs_due"))
    published = contests.exclude(publication=None).order_by("-publication__published_at")

    def some(listed: Iterable[Contest]) -> list[Contest]:
        return one_round_each(listed)[:_ON_HOME_PAGE]

    context = {
        "open": [contest for contest in unpublished if contest.phase == Phase.OPEN],
        "checking": some(contest for contest in reversed(unpublished) if contest.phase == Phase.CHECKING),
        "upcoming": some(contest for contest in unpublished if contest.phase == Phase.UPCOMING),
        "published": some(published[:_RECENT]),
    }
    return render(request, "results/contests/home.html", context)


@require_safe
def contests(request: HttpRequest) -> HttpResponse:
    page = Paginator(Contest.objects.select_related("publication"), 50).get_page(request.GET.get("page"))
    return render(request, "results/contests/contests.html", {"page": page})


@require_safe
def contest(request: HttpRequest, slug: str) -> HttpResponse:
    contest = contest_at(slug)
    context = {
        "contest": contest,
        "logs": contest.entries.filter(current__borrowed=False).count(),
        "borrowed": contest.entries.filter(current__borrowed=True).exists(),
        "publications": contest.publications.all(),
        "may_organise": may_organise(request.user, contest),
    }
    return render(request, "results/contests/contest.html", context)
