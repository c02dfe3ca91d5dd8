"""Joining different senders' logs, and naming a call's known sender."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_manager, own_entry, posted_id, require, signed_in
from contests.common.permissions import entries_managed_by, may_name_known_sender
from contests.common.refusal import RefusedError
from contests.desk.returning import way_back
from contests.desk.senders.forms import KnownSenderForm
from contests.desk.senders.pooling import leave_apart, to_join
from contests.entering.senders.known import set_known_address
from contests.entering.senders.parties import join_parties, kept_apart
from contests.models import Contest


@for_manager
def pooling(request: HttpRequest, contest: Contest) -> HttpResponse:
    own = entries_managed_by(request.user, contest)
    waiting = {one.entry.pk for one in to_join(own)}
    found = sorted(kept_apart(own), key=lambda one: one.entry.pk not in waiting)
    others = [other.pk for one in found for other in one.others]
    context = {
        "contest": contest,
        "found": found,
        "waiting": waiting,
        "own": set(own.filter(pk__in=others).values_list("pk", flat=True)),
    }
    return render(request, "desk/senders/pooling.html", context)


@for_manager
@require_POST
def pool(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    """Joins the entry to the one named in `join`, or else keeps it apart."""
    entry, other = own_entry(request.user, contest, entry_id), request.POST.get("join", "")
    try:
        if other:
            join_parties(entry, own_entry(request.user, contest, posted_id(other)))
            messages.success(request, _("%s now counts together with the other logs.") % entry)
        else:
            leave_apart(entry, signed_in(request))
            messages.success(request, _("%s counts by itself.") % entry)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect(way_back(request, contest) or reverse("pooling", args=[contest.slug]))


@for_manager
@require_POST
def known_sender(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, form = own_entry(request.user, contest, entry_id), KnownSenderForm(request.POST)
    require(may_name_known_sender(request.user, entry))
    if form.is_valid():
        set_known_address(entry.station, form.cleaned_data["address"], signed_in(request))
        messages.success(request, _("The known sender of %s has been saved.") % entry.station)
    else:
        messages.error(request, _("That is not an e-mail address, so nothing was changed."))
    return redirect("entry-versions", contest.slug, entry.pk)
