"""The page behind an entry's private link, and how to get the link again."""

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from contests.common.guards import contest_at, private
from contests.common.refusal import RefusedError
from contests.entering.my_station.listing import places_of
from contests.entering.private_page.actions import mail_private_links, may_withdraw, withdraw_log
from contests.entering.private_page.forms import LostLinkForm
from contests.entering.senders.devices import Browser
from contests.entering.senders.keys import Keys
from contests.entering.senders.notices import tell_namesake
from contests.entering.senders.parties import agree_to_join, strangers_beside
from contests.entering.standing import rivals_of
from contests.entering.uploads.shifts import offers_for, shifted_file
from contests.entering.uploads.views import dropped, receive
from contests.models import Entry


def entry_at(token: str) -> Entry:
    """Its standing log is always the link's to read: another sender's log would have brought a new link."""
    entries = Entry.objects.select_related("contest__publication", "current").exclude(current=None)
    return get_object_or_404(entries, token=token)


@private
@require_http_methods(["GET", "HEAD", "POST"])
def entry(request: HttpRequest, token: str) -> HttpResponse:
    try:
        entry = entry_at(token)
    except Http404:
        return render(request, "entering/private_page/gone.html", status=404)
    contest, version = entry.contest, entry.current
    assert version is not None
    if request.method == "POST":
        try:
            shift = request.POST.get("shift")
            files = [shifted_file(version, shift)] if shift else dropped(request)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect(entry.private_path)
        return receive(request, files, entry.private_path, contest, entry)
    own = Q(pk=version.pk) | Q(entry_token=entry.token)
    result = entry.results.filter(run=contest.publication.run_id).first() if contest.publication else None
    context = {
        "contest": contest,
        "entry": entry,
        "version": version,
        "versions": entry.versions.filter(own).defer("records").order_by("-number"),
        "others_wait": rivals_of(entry).exists(),
        "strangers": [] if contest.publication else strangers_beside(entry),
        "result": result.summary if result else None,
        "places": places_of(result) if result else [],
        "may_withdraw": may_withdraw(contest, entry),
        "offers": [] if result else offers_for(contest, version.log),
    }
    return render(request, "entering/private_page/entry.html", context)


@private
@require_POST
def withdraw(request: HttpRequest, token: str) -> HttpResponse:
    entry = entry_at(token)
    try:
        withdraw_log(entry, request.META["REMOTE_ADDR"])
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(entry.private_path)
    messages.success(request, _("The log for %(entry)s has been withdrawn.") % {"entry": entry})
    return redirect(entry.contest)


@private
@require_POST
def join(request: HttpRequest, token: str, other_id: int) -> HttpResponse:
    entry = entry_at(token)
    other = get_object_or_404(entry.contest.entries, pk=other_id)
    try:
        if agree_to_join(entry, other, Keys(Browser.of(request).sender, token)):
            messages.success(request, _("These logs now count together."))
        else:
            tell_namesake(entry, other, request.META["REMOTE_ADDR"])
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect(entry.private_path)


@require_http_methods(["GET", "HEAD", "POST"])
def lost_link(request: HttpRequest, slug: str) -> HttpResponse:
    contest = contest_at(slug)
    form = LostLinkForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        mail_private_links(contest, form.cleaned_data["call"], request.META["REMOTE_ADDR"])
    return render(
        request,
        "entering/private_page/lost_link.html",
        {"contest": contest, "form": form, "sent": form.is_valid()},
    )
