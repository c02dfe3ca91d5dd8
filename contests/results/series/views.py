"""The public pages of series."""

from collections import defaultdict
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, F, Max, Min, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext
from django.views.decorators.http import require_safe

from contests.common.memory import local_cache
from contests.common.permissions import series_organised_by
from contests.common.voice import voice
from contests.models import User
from contests.models.series import Series
from contests.results.series.standings import Standings, standings_of
from scoring.results import TableKind
from scoring.rulebook.describe.year import year
from scoring.series import YearRow, YearTable

_CACHE_SECONDS = 3600


def listed(series: QuerySet[Series]) -> QuerySet[Series]:
    """With what a list shows of each, the latest first."""
    return series.annotate(
        round_count=Count("contests"), first=Min("contests__starts_at"), last=Max("contests__starts_at")
    ).order_by(F("last").desc(nulls_last=True), "-id")


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    page = Paginator(listed(Series.objects.all()), 50).get_page(request.GET.get("page"))
    return render(request, "results/series/index.html", {"page": page})


@require_safe
def series(request: HttpRequest, slug: str) -> HttpResponse:
    series, user = get_object_or_404(Series, slug=slug), request.user
    standings = standings_of(series)
    if "of" in request.GET:
        return _sums(request, standings, request.GET["of"])
    context = {
        "series": series,
        "standings": standings,
        "tables": _tables_html(standings),
        "may_organise": isinstance(user, User) and series_organised_by(user).filter(pk=series.pk).exists(),
    }
    return render(request, "results/series/series.html", context)


def _tables_html(standings: Standings) -> SafeString:
    key = f"series:{standings.version}:{get_language()}"
    html: SafeString | None = local_cache.get(key)
    if html is None:
        awards = defaultdict(list)
        for award in standings.awards:
            awards[award.table].append(award)
        context = {
            "standings": standings,
            "sentences": _in_words(standings),
            "tables": [_shown(standings, table) for table in standings.tables],
            "awards": list(awards.items()),
        }
        html = render_to_string("results/series/_tables.html", context)
        local_cache.set(key, html, _CACHE_SECONDS)
    return html


def _shown(standings: Standings, table: YearTable) -> dict[str, Any]:
    held, rules = standings.columns_of(table), standings.rulebook.series
    rounds = [standings.rounds[at] for at in held]
    return {
        "table": table,
        "rounds": rounds,
        "rows": [(row, [row.cells[at] for at in held]) for row in table.rows],
        "has_sums": rules.gives_points or rules.by != "table" or table.kind == TableKind.CLUB,
    }


def _sums(request: HttpRequest, standings: Standings, station: str) -> HttpResponse:
    """Each result behind the totals of one station or club."""
    rows = local_cache.get_or_set(f"year-rows:{standings.version}", lambda: _rows(standings), _CACHE_SECONDS)
    if not rows or station not in rows:
        raise Http404
    own = [
        (
            name,
            row,
            [(contest, cell) for contest, cell in zip(standings.rounds, row.cells, strict=True) if cell],
        )
        for name, row in rows[station]
    ]
    context = {"series": standings.series, "call": own[0][1].call, "rows": own, "rules": _in_words(standings)}
    return render(request, "results/series/sums.html", context)


def _rows(standings: Standings) -> dict[str, list[tuple[str, YearRow]]]:
    by_station = defaultdict(list)
    for table in standings.tables:
        for row in table.rows:
            by_station[row.station].append((table.name, row))
    return dict(by_station)


def _in_words(standings: Standings) -> list[str]:
    rules, say = standings.rulebook.series, voice
    sentences = [
        *year(standings.rulebook, say),
        gettext("Rounds that are not counted are in brackets and crossed out.") if rules.best else "",
        gettext("The points shown are rounded. The totals use the exact values.")
        if rules.gives_points
        else "",
    ]
    return list(filter(None, sentences))
