"""The autopilot's switch."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_organiser
from contests.models import Contest, Series
from contests.organising.autopilot.actions import set_autopilot, set_series_autopilot
from contests.organising.series.guards import for_series_organiser


@for_organiser
@require_POST
def switch(request: HttpRequest, contest: Contest) -> HttpResponse:
    on = "on" in request.POST
    set_autopilot(Contest.objects.filter(pk=contest.pk), on)
    messages.success(request, _("The autopilot is on.") if on else _("The autopilot is off."))
    return redirect("organise", contest.slug)


@for_series_organiser
@require_POST
def switch_series(request: HttpRequest, series: Series) -> HttpResponse:
    on = "on" in request.POST
    set_series_autopilot(series, on)
    messages.success(
        request,
        _("The autopilot is on for every round.") if on else _("The autopilot is off for every round."),
    )
    return redirect("organise-series", series.slug)
