"""The decorator for a series' own pages."""

from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from contests.common.guards import View, private, require, signed_in
from contests.common.permissions import series_organised_by
from contests.models import Series


def own_series(request: HttpRequest, slug: str) -> Series:
    series = get_object_or_404(Series, slug=slug)
    require(series_organised_by(signed_in(request)).filter(pk=series.pk).exists())
    return series


def for_series_organiser(view: View) -> View:
    """Gives the view the series in place of its slug, if the visitor is one of its organisers."""

    @wraps(view)
    def guarded(request: HttpRequest, slug: str, **kwargs: Any) -> HttpResponse:
        return view(request, own_series(request, slug), **kwargs)

    return private(login_required(guarded))
