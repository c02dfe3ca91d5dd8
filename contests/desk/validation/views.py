"""The validation queue, and a manager's view of one entry."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from contests.common.guards import for_manager, for_organiser, own_entry, posted, signed_in
from contests.common.permissions import entries_managed_by, may_rule
from contests.desk.validation.actions import (
    change_address,
    move_entry,
    validate_versions,
    withdraw_validation,
)
from contests.desk.validation.forms import AddressForm, MoveForm
from contests.desk.validation.reviewing import entrants_among, of_society, queue_of, with_states
from contests.entering.originals import original_readings
from contests.models import Contest, Society, Version
from contests.models.ruling import KIND_LABELS, ON_A_QSO
from contests.runs.working import working_run
from scoring.evidence import qsos_of
from scoring.rulings import RulingKind
from scoring.sentences import explain

_PERSONAL = (
    (gettext_lazy("Name"), ["RName"]),
    (gettext_lazy("Address"), ["RAdr1", "RAdr2", "RPoCo", "RCity", "RCoun"]),
    (gettext_lazy("Phone"), ["RPhon"]),
    (gettext_lazy("Contact"), ["RHBBS"]),
    (gettext_lazy("Contest site"), ["PAdr1", "PAdr2"]),
)


@for_manager
def queue(request: HttpRequest, contest: Contest) -> HttpResponse:
    own = entrants_among(entries_managed_by(request.user, contest))
    code = request.GET.get("society", "")
    here = reverse("queue", args=[contest.slug]) + (f"?{urlencode({'society': code})}" if code else "")
    if request.method == "POST":
        _validate(request, contest)
        return redirect(here)
    run = working_run(contest)
    cases = queue_of(of_society(own, code), run)
    waiting = [case for case in cases if case.entry.current and not case.entry.is_validated]
    context = {
        "contest": contest,
        "run": run,
        "page": Paginator(cases, 100).get_page(request.GET.get("page")),
        "societies": Society.objects.filter(pk__in=own.values("society")),
        "code": code,
        "waiting": len(waiting),
        "doubtful": sum(bool(case.doubts) for case in waiting),
        "versions": ",".join(str(case.entry.current_id) for case in waiting),
    }
    return render(request, "desk/validation/queue.html", context)


def _validate(request: HttpRequest, contest: Contest) -> None:
    """The form names the logs that were on show, so one that has just arrived is not validated unseen."""
    words = request.POST.get("versions", "").split(",")
    versions = {int(word) for word in words if word.isascii() and word.isdigit() and len(word) < 18}
    done = validate_versions(contest, signed_in(request), versions)
    if done:
        messages.success(request, _("Entries validated: %s.") % done)
    if left := len(versions) - done:
        messages.warning(request, _("Not validated, since the log has changed or is not yours: %s.") % left)


@for_manager
def entry(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry = own_entry(request.user, contest, entry_id)
    if data := posted(request):
        if "withdraw" in data:
            withdraw_validation(entry)
        else:
            _validate(request, contest)
        return redirect("entry-versions", contest.slug, entry.pk)
    run = working_run(contest)
    result = run.logs.filter(entry=entry, version=entry.current_id or 0).first() if run else None
    qsos = [(qso, explain(qso, result.run.rulebook, _)) for qso in qsos_of(result.judged())] if result else []
    kinds = [kind for kind in RulingKind if kind not in {*ON_A_QSO, RulingKind.REVOKE}]
    if not contest.rulebook.entrants.yellow_cards:
        kinds.remove(RulingKind.YELLOW_CARD)
    versions = entry.versions.defer("records").order_by("-number")
    context = {
        "contest": contest,
        "entry": entry,
        "case": next(iter(queue_of(contest.entries.filter(pk=entry.pk), run)), None),
        "qsos": qsos,
        "personal": _personal_data(entry.current) if entry.current else [],
        "kinds": [(kind.value, KIND_LABELS[kind], may_rule(request.user, entry, kind)) for kind in kinds],
        "history": with_states(entry.rulings.select_related("author", "entry").reverse(), run),
        "proposals": entry.proposals.select_related("author", "entry"),
        "complaints": entry.complaints.all(),
        "versions": [(version, version.originals().defer("data")) for version in versions],
        "address": AddressForm(initial={"email": entry.email}),
        "move": MoveForm(initial={"society": entry.society}),
    }
    return render(request, "desk/validation/entry.html", context)


def _personal_data(version: Version) -> list[tuple[str, str]]:
    """It is kept nowhere but in the file as it was sent."""
    readings = original_readings(version)
    own = [reading for reading in readings if reading.log.call in ("", version.header["call"])]
    if not own:
        return []
    private = own[0].private
    rows = [(str(label), ", ".join(filter(None, map(private.get, keys)))) for label, keys in _PERSONAL]
    return [(label, text) for label, text in (*rows, (_("Remarks"), own[0].remarks)) if text]


@for_manager
@require_POST
def address(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, form = own_entry(request.user, contest, entry_id), AddressForm(request.POST)
    if form.is_valid():
        change_address(entry, signed_in(request), form.cleaned_data["email"])
        messages.success(request, _("The address has been saved."))
    else:
        messages.error(request, _("That is not an e-mail address, so nothing was changed."))
    return redirect("entry-versions", contest.slug, entry.pk)


@for_organiser
@require_POST
def move(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry, form = own_entry(request.user, contest, entry_id), MoveForm(request.POST)
    if form.is_valid():
        move_entry(entry, form.cleaned_data["society"])
        messages.success(request, _("The entry's society has been saved."))
    else:
        messages.error(request, _("There is no such society."))
    return redirect("entry-versions", contest.slug, entry.pk)
