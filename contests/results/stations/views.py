"""A station's results over the years, and its log rebuilt where it sent none."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from contests.common.caching import cached_page
from contests.common.country_names import COUNTRY_NAMES
from contests.common.formatting import number
from contests.models import ResultRow
from contests.results import digests
from contests.results.drawing.maps import Spot, log_map, squares_map
from contests.results.drawing.steps import Steps
from contests.results.reports.qsos import rebuilt_rows
from contests.results.stations.career import Career
from contests.results.stations.history import Absence, absences_of, history_of, rebuilt_log
from contests.results.stations.honours import certificates_held, series_entered, year_places
from contests.results.tables.choosing import Choice, typed
from scoring.calls import base_call
from scoring.countries import country_of
from scoring.locators import is_locator
from scoring.readers.fields import is_station
from scoring.results import Odx

_A_PAGE = 120


@require_safe
@cached_page
def find(request: HttpRequest) -> HttpResponse:
    choice = Choice.read(request.GET)
    if choice.station:
        return redirect("station", choice.station)
    context: dict[str, Any] = {"call": choice.call}
    if choice.call:
        context["complete"] = digests.catch_up()
        logs = digests.published_traces().filter(station__startswith=choice.call)
        stations = (
            logs.values("station").annotate(contests=Count("digest", distinct=True)).order_by("station")
        )
        context["page"] = Paginator(stations, _A_PAGE).get_page(choice.page)
    return render(request, "results/stations/stations.html", context)


@require_safe
@cached_page
def station(request: HttpRequest, call: str) -> HttpResponse:
    if is_station(call.upper()) and call != (base := base_call(call.upper())):
        return redirect(reverse("station", args=[base], query=request.GET))
    complete, history = digests.catch_up(), history_of(call)
    if not (history or is_station(call)):
        return _group_named(call)
    absences, slug, band = absences_of(call), typed(request.GET, "contest"), typed(request.GET, "band")
    asked = [one for one in absences if one.publication.contest.slug == slug and band in ("", one.band)]
    chosen = next(iter(asked or absences), None)
    context = {
        "call": call,
        "country": (country := country_of(call)) and country._replace(name=COUNTRY_NAMES[country.prefix]),
        "complete": complete,
        "absences": absences,
        "rebuilt": chosen and (asked or not history) and _rebuilt(call, chosen),
    }
    if history:
        context |= _career(call, Career(history), "" if slug else band)
    return render(request, "results/stations/station.html", context)


def _group_named(name: str) -> HttpResponse:
    """Stations that entered as a group are in the tables under its name. That leads to its last results."""
    rows = ResultRow.objects.filter(station=name.upper(), run__in=digests.newest_publications().values("run"))
    row = rows.select_related("run__contest").last() if name.isprintable() else None
    if row is None:
        raise Http404
    return redirect(reverse("results", args=[row.run.contest.slug], query={"call": row.call}))


def _career(call: str, career: Career, band: str) -> dict[str, Any]:
    band = band if band in career.bands else ""
    years, squares = series_entered(career.history), career.squares(band)
    certificates, station = certificates_held(career.history, years), digests.station_key(call)
    figures = {"years": career.years, "contests": number(career.contests), "qsos": number(career.qsos)}
    return {
        "career": career,
        "station": station or call,
        "description": _("Contest results, %(years)s. Contests: %(contests)s. QSOs: %(qsos)s.") % figures,
        "odx": max((one.odx for one in career.counted if one.odx), key=lambda odx: odx.km, default=None),
        "awards": [one for one in certificates if one.award],
        "certificates": [one for one in certificates if not one.award],
        "years": year_places(years, station),
        "band": band,
        "trend": career.trend(band),
        "squares": squares,
        "map": squares_map(Spot(call, career.locator), squares),
    }


def _rebuilt(call: str, absence: Absence) -> dict[str, Any]:
    heard = rebuilt_log(absence.publication, call, absence.band)
    votes = Counter(qso.locator for qso in heard if is_locator(qso.locator))
    locator = max(votes, key=votes.__getitem__, default="")
    sure = [qso for qso in heard if qso.locator == locator and qso.verdict.counts]
    far = max(sure, key=lambda qso: qso.km, default=None)
    odx = Odx(far.partner, far.partner_locator, far.km) if far else None
    contest, reports = absence.publication.contest, f"{absence.publication.get_absolute_url()}logs/"
    worked = [
        Spot(
            qso.partner,
            qso.partner_locator,
            f"· {qso.km} km",
            f"{reports}{qso.entry}/#line-{qso.line}",
            qso.time,
        )
        for qso in heard
    ]
    return {
        "absence": absence,
        "locator": locator,
        "odx": odx,
        "rows": rebuilt_rows(heard, absence.publication.get_absolute_url(), locator),
        "map": log_map(Spot(call, locator), worked, [], odx, Steps.over(contest.period)),
    }
