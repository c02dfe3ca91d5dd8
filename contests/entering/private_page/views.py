"""The page behind an entry's private link, and how to get the link again."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from contests.common.guards import contest_at, private
from contests.common.refusal import RefusedError
from contests.entering.private_page.actions import mail_private_links, may_withdraw, withdraw_log
from contests.entering.private_page.forms import LostLinkForm
from contests.entering.uploads.views import receive_files
from contests.models import Entry, LogResult, ResultRow, Status


def entry_at(token: str) -> Entry:
    entries = Entry.objects.select_related("contest__publication", "current").exclude(current=None)
    return get_object_or_404(entries, token=token)


@private
@require_http_methods(["GET", "HEAD", "POST"])
def entry(request: HttpRequest, token: str) -> HttpResponse:
    entry = entry_at(token)
    contest = entry.contest
    if request.method == "POST":
        return receive_files(request, entry.private_path, contest, entry)
    own = Q(pk=entry.current_id) | Q(entry_token=entry.token)
    result = entry.results.filter(run=contest.publication.run_id).first() if contest.publication else None
    context = {
        "contest": contest,
        "entry": entry,
        "version": entry.current,
        "versions": entry.versions.filter(own).defer("records").order_by("-number"),
        "others_wait": entry.versions.filter(status=Status.HELD).exclude(own).exists(),
        "result": result.summary if result else None,
        "places": _places(result) if result else [],
        "may_withdraw": may_withdraw(contest, entry),
    }
    return render(request, "entering/private_page/entry.html", context)


def _places(result: LogResult) -> list[ResultRow]:
    return list(ResultRow.holding(result.run_id, [result.entry_id]).filter(station=result.summary.station))


@private
@require_POST
def withdraw(request: HttpRequest, token: str) -> HttpResponse:
    entry = entry_at(token)
    try:
        withdraw_log(entry, request.META["REMOTE_ADDR"])
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(entry.private_path)
    messages.success(request, _("The log for %s has been withdrawn.") % entry)
    return redirect(entry.contest)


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
