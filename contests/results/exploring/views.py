from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.common.caching import cached_page
from contests.common.guards import contest_at
from contests.models import Publication
from contests.results.digests import station_key
from contests.results.drawing.maps import Spot, layered_map
from contests.results.drawing.steps import Steps
from contests.results.exploring.comparing import comparison, rivals_of
from contests.results.exploring.reach import NEAR_KM, neighbours_of, within_reach
from contests.results.exploring.worked import worked_by
from contests.results.frozen import publication_of
from contests.results.tables.choosing import typed
from contests.results.tables.reading import LogLine, RunTables, run_tables

_LISTED = 200


def _own(publication: Publication, entry_id: int) -> tuple[RunTables, LogLine]:
    run = run_tables(publication.run_id)
    if entry_id not in run.logs:
        raise Http404
    return run, run.logs[entry_id]


def _named(run: RunTables, own: LogLine, wanted: str) -> LogLine | None:
    """By its call or, as a rover has several logs under one, its entry's number."""
    others = (log for log in run.logs.values() if log.band == own.band and log.entry != own.entry)
    station = station_key(wanted) or wanted
    return next(
        (log for log in others if wanted and station in (station_key(log.call), str(log.entry))), None
    )


@require_safe
@cached_page
def compare(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    wanted = typed(request.GET, "with").upper().replace("Ø", "0")
    run, own = _own(publication, entry_id)
    context = {
        "contest": contest,
        "publication": publication,
        "summary": own,
        "wanted": wanted,
        "rivals": rivals_of(run, own),
    }
    if rival := _named(run, own, wanted):
        logs = worked_by(publication, [own.entry, rival.entry])
        context |= comparison(logs[own.entry], logs[rival.entry], Steps.over(publication.run.period))
    return render(request, "results/exploring/compare.html", context)


@require_safe
@cached_page
def reach(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    contest = contest_at(slug)
    publication = publication_of(contest, number)
    run, own = _own(publication, entry_id)
    neighbours = neighbours_of(run, own)
    logs = worked_by(publication, [own.entry, *(log.entry for log, _km in neighbours)])
    found = within_reach(logs[own.entry], [logs[log.entry] for log, _km in neighbours])
    layers = {
        "shared": [
            Spot(log.call, log.locator, f"· {km} km", logs[log.entry].address) for log, km in neighbours
        ],
        "dots": [Spot(one.station, one.locator, f"· {one.km} km", one.witnesses[0].address) for one in found],
    }
    description = _("Map of the stations that %(call)s did not work.") % {"call": own.call}
    context = {
        "contest": contest,
        "publication": publication,
        "summary": own,
        "near_km": NEAR_KM,
        "neighbours": neighbours,
        "count": len(found),
        "found": found[:_LISTED],
        "map": found and layered_map([Spot(own.call, own.locator)], layers, description),
    }
    return render(request, "results/exploring/reach.html", context)
