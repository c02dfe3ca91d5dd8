"""Clubs, as published logs name them. Spellings that differ only in case, spaces and signs are one club."""

from collections import defaultdict
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db.models import Aggregate, Count, F, Q, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from contests.common.caching import cached_page
from contests.common.memory import Memory
from contests.models import Publication, ResultRow
from contests.results import digests
from contests.results.stations.career import Career
from contests.results.stations.history import Appearance, appearances
from contests.results.tables.choosing import page_number, typed
from scoring.results import Standing, TableKind
from scoring.tables.clubs import club_key, club_name

_A_PAGE, _CONTESTS_A_PAGE = 60, 20
_OWN = Q(standing__in=(Standing.ENTERED, Standing.CHECK_LOG))
CLUBS: Memory[list[Any]] = Memory(2, lambda _clubs: 1)


class Commonest(Aggregate):
    template = "mode() WITHIN GROUP (ORDER BY %(expressions)s)"


class Outing(NamedTuple):
    publication: Publication
    logs: list[Appearance]
    places: list[ResultRow]  # In the contest's club table, if it has one.


@require_safe
@cached_page
def clubs(request: HttpRequest) -> HttpResponse:
    complete, wanted = digests.catch_up(), typed(request.GET, "name")
    runs = tuple(
        digests.newest_publications().filter(run__digest__isnull=False).order_by("pk").values_list("run")
    )
    logs = digests.published_traces().filter(_OWN).exclude(club_key="").values("club_key")
    every = logs.annotate(name=Commonest("club"), members=Count("station", distinct=True), total=Sum("qsos"))
    listed = CLUBS.get(runs, lambda: list(every.order_by(F("total").desc(nulls_last=True), "club_key")))
    found = [club for club in listed if club_key(wanted) in club["club_key"]]
    page = Paginator(found, _A_PAGE).get_page(page_number(request.GET))
    context = {
        "complete": complete,
        "page": page,
        "name": wanted,
        "query": urlencode({"name": wanted} if wanted else {}),
    }
    return render(request, "results/clubs/clubs.html", context)


@require_safe
@cached_page
def club(request: HttpRequest, name: str) -> HttpResponse:
    key = club_key(name)
    complete, logs = digests.catch_up(), appearances(_OWN & Q(club_key=key)) if key else []
    if not logs:
        raise Http404
    if name != key:
        return redirect("club", key)
    by_station, by_publication = defaultdict(list), defaultdict(list)
    for log in logs:
        by_station[log.station].append(log)
        by_publication[log.publication].append(log)
    page = Paginator(list(by_publication), _CONTESTS_A_PAGE).get_page(page_number(request.GET))
    rows = ResultRow.objects.filter(
        station=key, table__kind=TableKind.CLUB, run__in=[one.run_id for one in page]
    )
    places = list(rows.select_related("table"))
    members = [(station, Career(own)) for station, own in by_station.items()]
    context = {
        "complete": complete,
        "name": club_name(log.club for log in logs),
        "career": Career(logs),
        "members": sorted(members, key=lambda member: -(member[1].qsos or 0)),
        "page": page,
        "outings": [
            Outing(one, by_publication[one], [row for row in places if row.run_id == one.run_id])
            for one in page
        ],
    }
    return render(request, "results/clubs/club.html", context)
