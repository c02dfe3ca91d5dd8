"""The page that copies a year."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.common.guards import for_any_organiser, posted, signed_in
from contests.common.permissions import contests_organised_by
from contests.common.refusal import RefusedError
from contests.organising.next_year.actions import Copier
from contests.organising.next_year.forms import NextYearForm


@for_any_organiser
def next_year(request: HttpRequest) -> HttpResponse:
    """Copies the `year` in the query, or else the latest that has begun."""
    user, now = signed_in(request), timezone.now().year
    years = [day.year for day in contests_organised_by(user).datetimes("starts_at", "year")]
    latest = max((year for year in years if year <= now), default=min(years, default=now))
    year = next((year for year in years if str(year) == request.GET.get("year")), latest)
    form = NextYearForm(posted(request), user, year)
    if form.is_valid():
        data = form.cleaned_data
        try:
            Copier(user, data.get("take_up", False)).copy(data.get("series", ()), data.get("contests", ()))
            messages.success(request, _("The calendar for %s is ready. Check its dates.") % (year + 1))
            return redirect(f"{reverse('next-year')}?year={year}")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {"form": form, "year": str(year), "next": str(year + 1), "years": list(map(str, years))}
    return render(request, "organising/next_year/next_year.html", context)
