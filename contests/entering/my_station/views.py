"""My station, the link that opens it, and leaving it. Nothing here changes on a GET."""

from collections.abc import Callable

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from contests.common.guards import posted, private
from contests.common.refusal import RefusedError
from contests.entering.my_station import listing
from contests.entering.my_station.forms import AddressForm, OpenLinkForm
from contests.entering.private_page.actions import put_forward, withdraw_held
from contests.entering.senders import proving
from contests.entering.senders.devices import Browser, unmark
from contests.entering.senders.keys import Keys
from contests.entering.senders.mailing import LINK_DAYS
from contests.models import Version

_CONTESTS_A_PAGE = 15


@private
@require_http_methods(["GET", "HEAD", "POST"])
def my_station(request: HttpRequest) -> HttpResponse:
    browser = Browser.of(request)
    keys = Keys(browser.sender)
    last = keys.sender.versions.exclude(email="").only("email", "sender").last() if keys.sender else None
    form = AddressForm(posted(request), initial={"email": last.email if last else ""})
    if form.is_valid():
        address = form.cleaned_data["email"]
        if proving.mail_station_link(address, request.META["REMOTE_ADDR"]):
            message = _("We are sending the link to %(address)s. We send it only once in ten minutes.")
            messages.success(request, message % {"address": address})
            return redirect("my-station")
        form.add_error(None, _("Too many e-mails were requested from your network. Try again in an hour."))
    contests = listing.contests_of(keys)
    page = Paginator(contests, _CONTESTS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "device": browser.device,
        "address": keys.address,
        "form": form,
        "page": page,
        "rounds": listing.rounds_of(keys, list(page)),
        "due": listing.due_next(contests) if browser.device and page.number == 1 else [],
    }
    response = render(request, "entering/my_station/my_station.html", context)
    return browser.mark(response) if browser.device else response


@private
@require_http_methods(["GET", "HEAD", "POST"])
def open_link(request: HttpRequest, secret: str) -> HttpResponse:
    if not (address := proving.address_of_link(secret)):
        context = {"form": AddressForm(), "days": LINK_DAYS}
        return render(request, "entering/my_station/link_ended.html", context, status=404)
    browser, form = Browser.of(request), OpenLinkForm(posted(request))
    if form.is_valid():
        proving.prove(browser, address, shared=form.cleaned_data["shared"])
        return browser.mark(redirect("my-station"))
    if Keys(browser.sender).address == address:
        return redirect("my-station")
    return render(request, "entering/my_station/open_link.html", {"address": address, "form": form})


@private
@require_POST
def forget(request: HttpRequest) -> HttpResponse:
    browser = Browser.of(request)
    if browser.sender and "everywhere" in request.POST:
        proving.forget_everywhere(browser.sender)
        messages.success(
            request, _("All your devices have been forgotten. Your logs stay in their contests.")
        )
    else:
        browser.forget()
        messages.success(request, _("This browser has been forgotten. Your logs stay in their contests."))
    return unmark(redirect("my-station"))


@private
@require_POST
def use_held(request: HttpRequest, version_id: int) -> HttpResponse:
    return _act(request, version_id, put_forward, _("Your log for %(entry)s is now in use."))


@private
@require_POST
def take_back(request: HttpRequest, version_id: int) -> HttpResponse:
    done = _("The waiting log for %(entry)s has been withdrawn.")
    return _act(request, version_id, lambda version, _keys: withdraw_held(version), done)


def _act(
    request: HttpRequest, version_id: int, action: Callable[[Version, Keys], None], done: str
) -> HttpResponse:
    keys = Keys(Browser.of(request).sender)
    version = get_object_or_404(Version.objects.filter(keys.own_versions()), pk=version_id)
    try:
        action(version, keys)
        messages.success(request, done % {"entry": version.entry})
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("my-station")
