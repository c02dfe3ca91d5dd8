"""Drafting, previewing and applying rulings; their history; and proposed penalties."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_manager, for_organiser, own_entry, posted, signed_in
from contests.common.permissions import entries_managed_by, may_manage_entry, may_rule
from contests.common.refusal import RefusedError
from contests.desk.rulings import actions
from contests.desk.rulings.forms import ApplyForm, DeclineForm, RulingForm
from contests.desk.validation.reviewing import with_states
from contests.models import Contest, Entry, Preview, Ruling
from contests.models.ruling import KIND_LABELS
from contests.models.society import society_of
from contests.runs.changes import Change
from contests.runs.working import working_run
from scoring.rulings import RulingKind
from scoring.storage import from_json


@for_manager
def draft(request: HttpRequest, contest: Contest, entry_id: int, kind: str) -> HttpResponse:
    """The query fills the form in."""
    entry = own_entry(request.user, contest, entry_id)
    if kind not in KIND_LABELS or entry.current is None:
        raise Http404
    form = RulingForm(posted(request), entry, entry.current, RulingKind(kind), initial=request.GET.dict())
    if form.is_valid():
        try:
            return redirect(actions.start_preview(form.draft(), signed_in(request)))
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {
        "contest": contest,
        "entry": entry,
        "form": form,
        "kind": kind,
        "label": KIND_LABELS[form.kind],
        "decides": may_rule(request.user, entry, kind),
    }
    return render(request, "desk/rulings/ruling.html", context)


@for_manager
def preview(request: HttpRequest, contest: Contest, preview_id: int) -> HttpResponse:
    preview = get_object_or_404(contest.previews, pk=preview_id, author=request.user)
    entry = own_entry(request.user, contest, preview.entry_id)
    form = ApplyForm(posted(request), initial={"reason": preview.reason, "revision": preview.revision or 0})
    if form.is_valid():
        try:
            done = actions.apply_preview(preview, **form.cleaned_data)
            applied = isinstance(done, Ruling)
            messages.success(
                request,
                _("The ruling has been applied.") if applied else _("The organiser has your proposal."),
            )
            if not may_manage_entry(request.user, entry):  # It has followed its call to another society.
                return redirect("queue", contest.slug)
            return redirect("entry-versions", contest.slug, entry.pk)
        except actions.StalePreviewError:
            # In the address, since a message would be gone after the page's first refresh.
            return redirect(f"{preview.get_absolute_url()}?again")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    decides = may_rule(request.user, entry, preview.kind)
    rows = [from_json(Change, change) for change in preview.changes]
    disqualifies = preview.kind == RulingKind.YELLOW_CARD and any(row.rank_after is None for row in rows)
    context = {
        "contest": contest,
        "entry": entry,
        "preview": preview,
        "form": form,
        "decides": decides,
        "done": preview.ruling_id or (preview.proposal_id and not decides),
        "pending": preview.state == "pending",
        "rows": rows,
        "moves_to": _new_keeper(entry, preview),
        "disqualifies": disqualifies,
    }
    return render(request, "desk/rulings/preview.html", context)


def _new_keeper(entry: Entry, preview: Preview) -> str:
    """Who would look after the entry under its new call; empty if that stays as it is."""
    if preview.kind != RulingKind.SET_CALL or preview.stretch or entry.moved:
        return ""
    society = society_of(preview.text)
    return "" if society == entry.society else str(society or _("the organisers"))


@for_manager
def history(request: HttpRequest, contest: Contest) -> HttpResponse:
    own, run = entries_managed_by(request.user, contest), working_run(contest)
    rulings = contest.rulings.filter(entry__in=own).select_related("author", "entry").reverse()
    page = Paginator(rulings, 100).get_page(request.GET.get("page"))
    proposals = contest.proposals.filter(entry__in=own).select_related("author", "entry")
    context = {
        "contest": contest,
        "page": page,
        "history": with_states(page, run),
        "proposals": sorted(proposals, key=lambda proposal: proposal.decided_at is not None),
    }
    return render(request, "desk/rulings/rulings.html", context)


@for_organiser
@require_POST
def decide_proposal(request: HttpRequest, contest: Contest, proposal_id: int) -> HttpResponse:
    proposal, form = get_object_or_404(contest.proposals, pk=proposal_id), DeclineForm(request.POST)
    try:
        if "accept" in request.POST:
            return redirect(actions.preview_proposal(proposal, signed_in(request)))
        if not form.is_valid():
            raise RefusedError(_("Tell the manager why you decline, in at most 500 characters."))
        actions.decline_proposal(proposal, signed_in(request), form.cleaned_data["note"])
        messages.success(request, _("The proposal has been declined."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("rulings", contest.slug)
