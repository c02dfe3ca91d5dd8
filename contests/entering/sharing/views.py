"""The choices behind an entry's private link: whether its claim shows, and its soapbox."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from contests.common.guards import private
from contests.entering.private_page.views import entry_at
from contests.entering.sharing.forms import SoapboxForm
from contests.entering.sharing.own_log import own_soapbox
from contests.models import Entry
from contests.results.received.claims import show_claim
from contests.results.soapbox.actions import NO_PHOTO, write


@private
@require_http_methods(["GET", "HEAD", "POST"])
def share(request: HttpRequest, token: str) -> HttpResponse:
    entry = entry_at(token)
    if "claim" in request.POST:
        return _choose(request, entry, request.POST["claim"] == "show")
    if "remove" in request.POST:
        write(entry, "", NO_PHOTO)
        messages.success(request, _("Your soapbox comment has been removed."))
        return redirect(entry.private_path)
    form = SoapboxForm(request.POST, request.FILES) if request.method == "POST" else None
    if form and form.is_valid():
        write(entry, form.cleaned_data["text"], form.new_photo)
        messages.success(request, _("Thank you, your soapbox comment is saved."))
        return redirect(request.path)
    context = {"contest": entry.contest} | own_soapbox(entry.contest, entry, form)
    return render(request, "entering/sharing/soapbox.html", context)


def _choose(request: HttpRequest, entry: Entry, shown: bool) -> HttpResponse:
    show_claim(entry, shown)
    if shown:
        messages.success(request, _("Your claimed score will be shown, with its totals only."))
    else:
        messages.success(request, _("Your claimed score stays hidden until the deadline."))
    return redirect(entry.private_path)
