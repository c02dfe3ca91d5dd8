"""Erasing an entrant's personal data, after one more question."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_organiser, signed_in
from contests.common.refusal import RefusedError
from contests.desk.erasure.actions import erase_personal_data
from contests.models import Contest


@for_organiser
def erase(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(contest.entries, pk=entry_id)
    if request.method != "POST":
        return render(request, "desk/erasure/erase.html", {"contest": contest, "entry": entry})
    try:
        erase_personal_data(entry, signed_in(request))
        messages.success(request, _("The personal data of %s has been erased.") % entry.station)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("entry-versions", contest.slug, entry.pk)
