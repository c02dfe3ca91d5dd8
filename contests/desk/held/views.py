"""A held or earlier log beside the one in use, and the decision on it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_manager, posted_id, require, signed_in
from contests.common.permissions import entries_managed_by, may_manage_entry
from contests.common.refusal import RefusedError
from contests.desk.held.actions import carry_out
from contests.desk.held.comparing import compare
from contests.desk.held.forms import DecisionForm
from contests.desk.progress import held_uploads
from contests.desk.rulings.history import with_states
from contests.entering.senders.known import known_address
from contests.models import Contest, Status, Version
from contests.runs.working import working_run

_OTHERS_SHOWN = 100


@for_manager
def held(request: HttpRequest, contest: Contest) -> HttpResponse:
    """It opens at the oldest, or at one of the `entry` in the query."""
    waiting = held_uploads(entries_managed_by(request.user, contest))
    asked = waiting.filter(entry=posted_id(request.GET.get("entry", ""))).first()
    return _page(request, contest, asked or waiting.first())


@for_manager
def decide(request: HttpRequest, contest: Contest, version_id: int) -> HttpResponse:
    version = get_object_or_404(Version, pk=version_id, entry__contest=contest)
    entry = version.entry
    require(may_manage_entry(request.user, entry))
    if request.method != "POST":
        if version.pk == entry.current_id:
            return redirect("entry-versions", contest.slug, entry.pk)
        return _page(request, contest, version)
    form = DecisionForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(_("Choose whether to accept the upload, and keep the note short."))
        carry_out(version, signed_in(request), **form.cleaned_data)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("decide", contest.slug, version.pk)
    decision = form.cleaned_data["decision"]
    words = {
        "refuse": _("The upload for %s has been refused."),
        "restore": _("The earlier log for %s is in use again."),
    }
    messages.success(request, words.get(decision, _("The upload for %s has been accepted.")) % entry)
    if decision == "restore" and may_manage_entry(request.user, entry):
        return redirect("entry-versions", contest.slug, entry.pk)
    later = held_uploads(entries_managed_by(request.user, contest)).filter(pk__gt=version.pk).first()
    return redirect("decide", contest.slug, later.pk) if later else redirect("held", contest.slug)


def _page(request: HttpRequest, contest: Contest, version: Version | None) -> HttpResponse:
    if version is None:
        return render(request, "desk/held/held.html", {"contest": contest})
    entry = version.entry
    waiting = held_uploads(entries_managed_by(request.user, contest)).select_related("entry")
    history = with_states(entry.rulings.select_related("author", "entry").reverse(), working_run(contest))
    context = {
        "contest": contest,
        "entry": entry,
        "version": version,
        "found": compare(version, signed_in(request)),
        "form": DecisionForm(initial={"in_use": entry.current_id or 0}),
        "waiting": waiting.defer("records", "findings")[:_OTHERS_SHOWN]
        if version.status == Status.HELD
        else [],
        "known": known_address(entry.station),
        "history": [(ruling, state) for ruling, state in history if state == "in_force"],
    }
    return render(request, "desk/held/held.html", context)
