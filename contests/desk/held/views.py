"""The list of held logs, and deciding on one."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_manager, require, signed_in
from contests.common.permissions import entries_managed_by, may_manage_entry
from contests.common.refusal import RefusedError
from contests.desk.held.actions import accept_version, refuse_version
from contests.desk.held.forms import DecisionForm
from contests.desk.progress import held_uploads
from contests.models import Contest, Version


@for_manager
def held(request: HttpRequest, contest: Contest) -> HttpResponse:
    versions = held_uploads(entries_managed_by(request.user, contest))
    versions = versions.select_related("entry__current", "upload__sent_by")
    page = Paginator(versions.defer("records", "entry__current__records"), 25).get_page(
        request.GET.get("page")
    )
    cards = [(version, DecisionForm(auto_id=f"held{version.pk}-%s")) for version in page]
    return render(request, "desk/held/held.html", {"contest": contest, "page": page, "cards": cards})


@for_manager
@require_POST
def decide(request: HttpRequest, contest: Contest, version_id: int) -> HttpResponse:
    version = get_object_or_404(Version, pk=version_id, entry__contest=contest)
    require(may_manage_entry(request.user, version.entry))
    form = DecisionForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(_("Choose whether to accept the upload, and keep the note short."))
        data, by = form.cleaned_data, signed_in(request)
        if data["decision"] == "refuse":
            refuse_version(version, by, note=data["note"])
            messages.success(request, _("The upload for %s has been refused.") % version.entry)
        else:
            as_check_log = data["decision"] == "check_log"
            accept_version(
                version, by, as_check_log=as_check_log, hand_over=data["hand_over"], note=data["note"]
            )
            messages.success(request, _("The upload for %s has been accepted.") % version.entry)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("held", contest.slug)
