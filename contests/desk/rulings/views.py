"""Drafting, previewing and applying rulings; their history; and proposed penalties."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import HiddenInput
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.common.guards import for_manager, for_organiser, own_entry, posted, signed_in
from contests.common.permissions import entries_managed_by, may_manage_entry, may_rule, may_see_cross_check
from contests.common.refusal import RefusedError
from contests.desk.returning import way_back, with_way_back
from contests.desk.rulings import actions
from contests.desk.rulings.batches import into_section, preview_together, ready_corrections, unplaced
from contests.desk.rulings.forms import ApplyForm, DeclineForm, RulingForm
from contests.desk.rulings.history import with_states
from contests.desk.validation.reviewing import judged_for, queue_for
from contests.models import Contest, Entry, Preview, Proposal, Ruling
from contests.models.ruling import KIND_LABELS
from contests.models.society import society_of
from contests.runs.changes import Change
from contests.runs.working import working_run
from scoring.evidence import qsos_of
from scoring.rulings import RulingKind
from scoring.sentences import explain
from scoring.storage import from_json

_LONGEST_MESSAGE = 900  # Messages travel in a cookie.


@for_manager
def draft(request: HttpRequest, contest: Contest, entry_id: int, kind: str) -> HttpResponse:
    """The query fills the form in."""
    entry, back = own_entry(request.user, contest, entry_id), way_back(request, contest)
    if kind not in KIND_LABELS or entry.current is None:
        raise Http404
    form = RulingForm(posted(request), entry, entry.current, RulingKind(kind), initial=request.GET.dict())
    if form.is_valid():
        try:
            preview = actions.start_preview(form.draft(), signed_in(request))
            return redirect(with_way_back(preview.get_absolute_url(), back))
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    context = {
        "contest": contest,
        "entry": entry,
        "form": form,
        "kind": kind,
        "label": KIND_LABELS[form.kind],
        "decides": may_rule(request.user, entry, kind),
        "back": back,
    }
    if "line" in form.fields and (shown := _qso_at(request, entry, form["line"].value())):
        form.fields["line"].widget = HiddenInput()
        context |= shown | {"line_errors": form.errors.get("line")}
    if "revokes" in form.fields and (ruling := _ruling_at(entry, form["revokes"].value())):
        form.fields["revokes"].widget = HiddenInput()
        context["revoked"] = ruling
    return render(request, "desk/rulings/ruling.html", context)


def _qso_at(request: HttpRequest, entry: Entry, line: object) -> dict[str, Any]:
    judged = judged_for(request.user, entry)
    qsos = qsos_of(judged) if judged else []
    qso = next((qso for qso in qsos if str(qso.record.line) == str(line)), None)
    if judged is None or qso is None:
        return {}
    why = explain(qso, entry.contest.rulebook, _) if may_see_cross_check(request.user, entry.contest) else ""
    return {"qso": qso, "summary": judged.summary, "why": why}


def _ruling_at(entry: Entry, number: object) -> Ruling | None:
    return next((ruling for ruling in entry.rulings.all() if str(ruling.pk) == str(number)), None)


@for_manager
@require_POST
def batch(request: HttpRequest, contest: Contest) -> HttpResponse:
    """One preview for all ready corrections, or for a section for all logs that say the same."""
    cases = queue_for(request.user, contest, request.POST.get("society", ""))
    if "says" in request.POST:
        groups = unplaced(cases, contest.rulebook)
        requests = into_section(groups, request.POST["says"], request.POST.getlist("sections"))
    else:
        requests = ready_corrections(cases)
    back = way_back(request, contest) or reverse("queue", args=[contest.slug])
    return _to_preview(request, lambda: preview_together(requests, signed_in(request)), back)


def _to_preview(
    request: HttpRequest, start: Callable[[], tuple[Preview, list[str]]], back: str
) -> HttpResponse:
    try:
        preview, left_out = start()
    except RefusedError as refusal:
        messages.error(request, Truncator(str(refusal)).chars(_LONGEST_MESSAGE))
        return redirect(back)
    if left_out:
        words = _("Left out: %(count)s. %(why)s") % {"count": len(left_out), "why": " ".join(left_out)}
        messages.warning(request, Truncator(words).chars(_LONGEST_MESSAGE))
    return redirect(with_way_back(preview.get_absolute_url(), back))


@for_manager
def preview(request: HttpRequest, contest: Contest, preview_id: int) -> HttpResponse:
    preview = get_object_or_404(contest.previews, pk=preview_id, author=request.user, part_of=None)
    entry, parts = own_entry(request.user, contest, preview.entry_id), preview.batch
    own_page = reverse("entry-versions", args=[contest.slug, entry.pk])
    back = way_back(request, contest) or (reverse("queue", args=[contest.slug]) if parts[1:] else own_page)
    if "without" in request.POST:
        rest = [Preview(**part.terms()) for part in parts if str(part.pk) != request.POST["without"]]
        return _to_preview(request, lambda: actions.start_batch(rest, signed_in(request)), back)
    form = ApplyForm(posted(request), initial={"reason": preview.reason, "revision": preview.revision or 0})
    if parts[1:]:
        del form.fields["reason"]
    if form.is_valid():
        try:
            done = actions.apply_preview(preview, **form.cleaned_data)
            messages.success(request, _applied(done, len(parts)))
            if not may_manage_entry(request.user, entry):  # It has followed its call to another society.
                return redirect("queue", contest.slug)
            return redirect(back)
        except actions.StalePreviewError:
            # In the address, since a message would be gone after the page's first refresh.
            return redirect(with_way_back(f"{preview.get_absolute_url()}?again", way_back(request, contest)))
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    decides, shown = may_rule(request.user, entry, preview.kind), may_see_cross_check(request.user, contest)
    rows = [from_json(Change, change) for change in preview.changes] if shown else []
    disqualifies = preview.kind == RulingKind.YELLOW_CARD and any(row.rank_after is None for row in rows)
    context = {
        "contest": contest,
        "entry": entry,
        "preview": preview,
        "parts": [(part, _new_keeper(part.entry, part)) for part in parts] if parts[1:] else [],
        "form": form,
        "decides": decides,
        "done": preview.ruling_id or (preview.proposal_id and not decides),
        "pending": shown and preview.state == "pending",
        "failed": shown and preview.failed,
        "shown": shown,
        "rows": rows,
        "moves_to": _new_keeper(entry, preview),
        "disqualifies": disqualifies,
        "back": back,
    }
    return render(request, "desk/rulings/preview.html", context)


def _applied(done: Ruling | Proposal, count: int) -> str:
    if isinstance(done, Proposal):
        return _("The organiser has your proposal.")
    return _("The ruling has been applied.") if count == 1 else _("Rulings applied: %s.") % count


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
            address = actions.preview_proposal(proposal, signed_in(request)).get_absolute_url()
            return redirect(with_way_back(address, reverse("rulings", args=[contest.slug])))
        if not form.is_valid():
            raise RefusedError(_("Tell the manager why you decline, in at most 500 characters."))
        actions.decline_proposal(proposal, signed_in(request), form.cleaned_data["note"])
        messages.success(request, _("The proposal has been declined."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("rulings", contest.slug)
