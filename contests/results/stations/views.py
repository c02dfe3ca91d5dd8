"""A station's results over the years, and its log rebuilt where it sent none."""

from collections import Counter
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import conditional_page, require_safe

from contests.results.drawing.maps import Spot, log_map
from contests.results.reports.qsos import rebuilt_rows
from contests.results.stations.history import Absence, absences_of, history_of, rebuilt_log
from contests.results.tables.choosing import Choice, typed
from scoring.calls import base_call, is_call
from scoring.countries import country_of
from scoring.locators import is_locator
from scoring.results import Odx


@require_safe
def find(request: HttpRequest) -> HttpResponse:
    choice = Choice.read(request.GET)
    if choice.station:
        return redirect("station", choice.station)
    error = _("That does not look like a call. Type a whole one, such as S50AAA.") if choice.call else ""
    return render(request, "results/stations/stations.html", {"call": choice.call, "error": error})


@require_safe
@conditional_page
def station(request: HttpRequest, call: str) -> HttpResponse:
    if not is_call(call.upper()):
        raise Http404
    if call != base_call(call.upper()):
        return redirect("station", base_call(call.upper()))
    history, absences = history_of(call), absences_of(call)
    slug, band = typed(request.GET, "contest"), typed(request.GET, "band")
    asked = [one for one in absences if one.publication.contest.slug == slug and band in ("", one.band)]
    chosen = next(iter(asked or absences), None)
    context = {
        "call": call,
        "country": country_of(call),
        "history": history,
        "contests": len({one.publication.pk for one in history}),
        "qsos": sum(one.qsos for one in history),
        "odx": max((one.odx for one in history if one.odx), key=lambda odx: odx.km, default=None),
        "absences": absences,
        "rebuilt": chosen and _rebuilt(call, chosen),
    }
    response = render(request, "results/stations/station.html", context)
    response["Cache-Control"] = "private, no-cache"
    return response


def _rebuilt(call: str, absence: Absence) -> dict[str, Any]:
    heard = rebuilt_log(absence.publication, call, absence.band)
    votes = Counter(qso.locator for qso in heard if is_locator(qso.locator))
    locator = max(votes, key=votes.__getitem__, default="")
    sure = [qso for qso in heard if qso.locator == locator and qso.verdict.counts]
    far = max(sure, key=lambda qso: qso.km, default=None)
    odx = Odx(far.partner, far.partner_locator, far.km) if far else None
    return {
        "absence": absence,
        "locator": locator,
        "odx": odx,
        "rows": rebuilt_rows(heard, absence.publication.get_absolute_url(), locator),
        "map": log_map(
            Spot(call, locator), [Spot(qso.partner, qso.partner_locator) for qso in heard], [], odx
        ),
    }
