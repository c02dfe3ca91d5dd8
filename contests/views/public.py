"""The home page and the contests' own pages."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.models import Contest, Phase
from contests.permissions import may_organise
from contests.views.guards import contest_at

_ON_HOME_PAGE = 6


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    contests = Contest.objects.select_related("publication")
    unpublished = list(contests.filter(publication=None).order_by("logs_due"))
    context = {
        "open": [contest for contest in unpublished if contest.phase == Phase.OPEN],
        "checking": [contest for contest in unpublished if contest.phase == Phase.CHECKING][::-1][
            :_ON_HOME_PAGE
        ],
        "upcoming": [contest for contest in unpublished if contest.phase == Phase.UPCOMING][:_ON_HOME_PAGE],
        "published": contests.exclude(publication=None).order_by("-publication__published_at")[
            :_ON_HOME_PAGE
        ],
    }
    return render(request, "public/home.html", context)


@require_safe
def contests(request: HttpRequest) -> HttpResponse:
    page = Paginator(Contest.objects.select_related("publication"), 50).get_page(request.GET.get("page"))
    return render(request, "public/contests.html", {"page": page})


@require_safe
def contest(request: HttpRequest, slug: str) -> HttpResponse:
    contest = contest_at(slug)
    context = {
        "contest": contest,
        "logs": contest.entries.filter(current__borrowed=False).count(),
        "publications": contest.publications.all(),
        "may_organise": may_organise(request.user, contest),
    }
    return render(request, "public/contest.html", context)
