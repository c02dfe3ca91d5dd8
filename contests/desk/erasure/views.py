"""The organiser's pages for an entrant's personal data, and the entrant's own."""

from tempfile import SpooledTemporaryFile
from typing import cast

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from contests.common.guards import for_organiser, posted, private, signed_in
from contests.common.refusal import RefusedError
from contests.desk.erasure import redacting
from contests.desk.erasure.actions import erase_own_data, erase_personal_data, own_versions
from contests.desk.erasure.export import write_own_data
from contests.desk.erasure.forms import RedactionForm
from contests.entering.senders.devices import Browser, unmark
from contests.entering.senders.keys import Keys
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


@for_organiser
def redact(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(contest.entries, pk=entry_id)
    form = RedactionForm(posted(request), redacting.public_texts(entry))
    if form.is_valid():
        try:
            redacting.redact(entry, form.struck(), signed_in(request))
            messages.success(request, _("The text has been struck from the logs of %s.") % entry.station)
            return redirect("entry-versions", contest.slug, entry.pk)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {"contest": contest, "entry": entry, "form": form, "clubs": redacting.clubs_count(contest)}
    return render(request, "desk/erasure/redact.html", context)


@private
@require_safe
def download_own(request: HttpRequest) -> HttpResponse:
    if (sender := Browser.of(request).sender) is None:
        return redirect("my-station")
    stream = SpooledTemporaryFile(8 << 20)  # noqa: SIM115  The response closes it.
    write_own_data(Keys(sender), stream)
    stream.seek(0)
    return cast(HttpResponse, FileResponse(stream, as_attachment=True, filename="my-station.zip"))


@private
@require_http_methods(["GET", "HEAD", "POST"])
def erase_own(request: HttpRequest) -> HttpResponse:
    if (sender := Browser.of(request).sender) is None:
        return redirect("my-station")
    keys = Keys(sender)
    if request.method == "POST":
        try:
            erase_own_data(keys)
            messages.success(request, _("Your personal data has been erased."))
            return unmark(redirect("my-station"))
        except RefusedError as refusal:
            messages.error(request, _("Some data could not be erased yet. %(reason)s") % {"reason": refusal})
    contests = Contest.objects.filter(pk__in=own_versions(keys).values("entry__contest"))
    return render(request, "desk/erasure/erase_own.html", {"contests": contests, "address": keys.address})
