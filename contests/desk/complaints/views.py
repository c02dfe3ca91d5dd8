"""The manager's pages for complaints."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_manager, own_entry, posted, signed_in
from contests.common.permissions import Visitor, entries_managed_by
from contests.common.refusal import RefusedError
from contests.common.voice import voice
from contests.desk.complaints import actions
from contests.desk.complaints.forms import AnswerForm
from contests.desk.returning import on_this_desk, with_way_back
from contests.desk.rulings.history import awaits_run, with_states
from contests.desk.validation.cases import cases_of
from contests.models import Complaint, Contest, LogResult
from contests.runs.working import working_run
from scoring.evidence import qsos_of
from scoring.rulings import QsoRef
from scoring.sentences import describe_fault, explain

_DRAFTS = "half-typed answers"  # In the session, by complaint.


def complaints_for(user: Visitor, contest: Contest) -> QuerySet[Complaint]:
    """Unanswered ones first."""
    own = Complaint.objects.filter(entry__in=entries_managed_by(user, contest))
    return own.select_related("entry", "publication").order_by(F("answered_at").desc(nulls_first=True), "pk")


@for_manager
def complaints(request: HttpRequest, contest: Contest) -> HttpResponse:
    page = Paginator(complaints_for(request.user, contest), 50).get_page(request.GET.get("page"))
    context = {"contest": contest, "page": page, "due": actions.complaints_due(contest)}
    return render(request, "desk/complaints/complaints.html", context)


@for_manager
def complaint(request: HttpRequest, contest: Contest, complaint_id: int) -> HttpResponse:
    complaint = get_object_or_404(Complaint, pk=complaint_id, entry__contest=contest)
    entry = own_entry(request.user, contest, complaint.entry_id)
    drafts, key = request.session.get(_DRAFTS, {}), str(complaint.pk)
    if ruling := on_this_desk(contest, request.POST.get("rule", "")):
        request.session[_DRAFTS] = drafts | {key: request.POST.get("answer", "").replace("\0", "")[:8000]}
        return redirect(with_way_back(ruling, request.path))
    form = AnswerForm(posted(request), initial={"answer": drafts.get(key, "")})
    if form.is_valid():
        try:
            actions.answer_complaint(complaint, signed_in(request), form.cleaned_data["answer"])
            request.session[_DRAFTS] = {other: text for other, text in drafts.items() if other != key}
            messages.success(request, _("Your answer has been sent."))
            following = complaints_for(request.user, contest).filter(answered_at=None).first()
            return redirect(following) if following else redirect("complaints", contest.slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    published, run = entry.results.get(run=complaint.publication.run_id), working_run(contest)
    working = run.logs.filter(entry=entry, version=entry.current_id or 0).first() if run else None
    context = {
        "contest": contest,
        "entry": entry,
        "complaint": complaint,
        "form": form,
        "summary": published.summary,
        "disputed": _disputed(complaint, published, working),
        "faults": [describe_fault(fault, voice) for fault in published.summary.faults],
        "case": next(iter(cases_of(contest.entries.filter(pk=entry.pk), run)), None),
        "history": with_states(entry.rulings.select_related("author", "entry").reverse(), run),
        "outdated": awaits_run(contest, signed_in(request), entry),
    }
    return render(request, "desk/complaints/complaint.html", context)


def _disputed(complaint: Complaint, published: LogResult, working: LogResult | None) -> list[dict[str, Any]]:
    """Each QSO as published, and in the working results, where the log may be a newer one."""
    newest, found = qsos_of(working.judged()) if working and complaint.lines else [], []
    for qso in actions.qsos_at(published, complaint.lines):
        line = qso.record.line
        if working is None or working.version_id == published.version_id:
            now = next((one for one in newest if one.record.line == line), None)
        else:
            row = QsoRef.at_line(published.version.log, line).row_in(working.version.log)
            now = None if row is None else newest[row]
        found.append(
            {
                "then": qso,
                "why": explain(qso, published.run.rulebook, voice),
                "now": now,
                "why_now": explain(now, working.run.rulebook, voice) if now and working else "",
            }
        )
    return found
