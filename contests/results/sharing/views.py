"""The pictures of results, a log and a station. Like their pages, they read only publications."""

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.common import formatting
from contests.common.caching import cached_file
from contests.common.guards import any_contest_at, contest_at
from contests.common.voice import titled
from contests.models import Publication
from contests.results.digests import catch_up, overview_of
from contests.results.drawing.atlas import Spot, located
from contests.results.drawing.canvas import points_of
from contests.results.drawing.maps import entrants_frame
from contests.results.frozen import publication_of
from contests.results.reports.report import result_of
from contests.results.reports.spots import locator_of
from contests.results.sharing.briefs import status_of
from contests.results.sharing.picture import Card, Scene, png_of
from contests.results.stations.career import Career
from contests.results.stations.history import history_of
from contests.results.tables.reading import run_tables
from contests.results.winners import podiums_of
from scoring.calls import base_call
from scoring.evidence import qsos_of
from scoring.locators import is_locator
from scoring.results import Standing


@require_safe
@cached_file
def results(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    return _picture(_of_results(publication_of(any_contest_at(slug), number)))


@require_safe
@cached_file
def report(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    return _picture(_of_log(publication_of(contest_at(slug), number), entry_id))


@require_safe
@cached_file
def station(request: HttpRequest, call: str) -> HttpResponse:
    catch_up()
    if not (history := history_of(call)):
        raise Http404
    return _picture(_of_station(base_call(call.upper()), Career(history)))


def _picture(card: Card) -> HttpResponse:
    return HttpResponse(png_of(card), content_type="image/png")


def _of_results(publication: Publication) -> Card:
    odx, logs = overview_of(publication).odx, run_tables(publication.run_id).logs.values()
    entrants = located([Spot(log.call, log.locator) for log in logs if log.standing != Standing.BORROWED])
    longest = [(odx.locator, odx.other_locator)] if odx else []
    facts = [
        (
            _("First in %(table)s") % {"table": titled(podium.table.name)},
            ", ".join(row.call for row in podium.winners),
        )
        for podium in podiums_of([publication.run_id])[publication.run_id][: 2 if odx else 3]
    ]
    if odx:
        facts.append((_("Longest confirmed QSO"), f"{formatting.number(odx.km)} km"))
    scene = None
    if entrants:
        frame = entrants_frame(entrants, longest[0] if longest else ())
        scene = Scene(frame=frame, dots=[spot.locator for spot in entrants], longest=longest)
    return Card(
        above="", name=publication.contest.title, facts=facts, below=status_of(publication), scene=scene
    )


def _of_log(publication: Publication, entry_id: int) -> Card:
    if (result := result_of(publication, entry_id)) is None:
        raise Http404
    judged, scene = result.judged(), None
    summary, home = judged.summary, judged.summary.locator
    worked = [
        locator for qso in qsos_of(judged) if qso.verdict.counts and is_locator(locator := locator_of(qso))
    ]
    ranked = summary.standing == Standing.ENTERED
    label = (
        f"{summary.band} {summary.sections[0] if summary.sections else ''}"
        if ranked
        else formatting.standing(summary.standing)
    )
    facts = [
        (_("Score, %(table)s") % {"table": label}, formatting.number(summary.score)),
        (_("QSOs"), formatting.number(summary.qsos)),
    ]
    if odx := summary.odx:
        facts.append((_("ODX, with %(call)s") % {"call": odx.call}, f"{formatting.number(odx.km)} km"))
    if worked and is_locator(home):
        scene = Scene(
            frame=(points_of([home])[:, 0], points_of(worked)),
            home=home,
            dots=worked,
            squares=sorted({locator[:4] for locator in worked}),
            longest=[(home, odx.locator)] if odx and is_locator(odx.locator) else [],
        )
    return Card(
        above=publication.contest.title,
        name=summary.call,
        facts=facts,
        below=status_of(publication),
        scene=scene,
    )


def _of_station(call: str, career: Career) -> Card:
    home, squares, scene = career.locator, career.squares(), None
    facts = [(_("Contests"), formatting.number(career.contests)), (_("QSOs"), formatting.number(career.qsos))]
    if squares and home:
        facts.append((_("Squares worked"), formatting.number(len(squares))))
        scene = Scene(frame=(points_of([home])[:, 0], points_of(squares)), home=home, squares=squares)
    below = _("Simulated") if career.simulated else ""
    return Card(above=career.years, name=call, facts=facts, below=below, scene=scene)
