"""Complaints: the entrant's form behind the private link, and the manager's pages."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_manager, own_entry, posted, private, signed_in
from contests.common.permissions import entries_managed_by
from contests.common.refusal import RefusedError
from contests.desk.complaints import actions
from contests.desk.complaints.forms import AnswerForm, ComplaintForm
from contests.models import Complaint, Contest, Entry, LogResult
from contests.results.reports.qsos import VERDICTS
from contests.runs.working import working_run
from scoring.evidence import Qso, qsos_of
from scoring.rulings import QsoRef
from scoring.sentences import explain


@private
def complain(request: HttpRequest, token: str) -> HttpResponse:
    entry = get_object_or_404(Entry.objects.exclude(current=None), token=token)
    contest, publication = entry.contest, entry.contest.publication
    result = actions.published_result(entry, publication)
    initial = {"line": request.GET.get("line"), "publication": publication and publication.number}
    form = ComplaintForm(posted(request), _choices(result), initial=initial)
    if form.is_valid():
        data = form.cleaned_data
        try:
            actions.complain(entry, data["line"], data["text"], number=data["publication"])
            messages.success(
                request, _("Your complaint has been sent. The answer will come by e-mail, and here.")
            )
            return redirect(entry.private_path)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            form = ComplaintForm(
                None, _choices(result), initial=data | {"publication": initial["publication"]}
            )
    context = {
        "contest": contest,
        "entry": entry,
        "form": form,
        "open": result is not None and actions.complaints_open(contest),
        "due": actions.complaints_due(contest),
    }
    return render(request, "desk/complaints/complain.html", context)


def _choices(result: LogResult | None) -> list[tuple[str, list[tuple[int, str]]]]:
    qsos = qsos_of(result.judged()) if result else []
    groups = [
        (title, [(qso.record.line, _label(qso)) for qso in qsos if qso.verdict.counts == counts])
        for title, counts in ((_("QSOs that do not count"), False), (_("QSOs that count"), True))
    ]
    return [group for group in groups if group[1]]


def _label(qso: Qso) -> str:
    record = qso.record
    time = f"{record.time:%H:%M}" if record.time else "–"
    return _("%(call)s at %(time)s: %(verdict)s (line %(line)s)") % {
        "verdict": _(VERDICTS[qso.verdict]),
        "call": record.call,
        "time": time,
        "line": record.line,
    }


@for_manager
def complaints(request: HttpRequest, contest: Contest) -> HttpResponse:
    own = Complaint.objects.filter(entry__in=entries_managed_by(request.user, contest)).select_related(
        "entry"
    )
    page = Paginator(own.order_by(F("answered_at").desc(nulls_first=True), "pk"), 50).get_page(
        request.GET.get("page")
    )
    context = {"contest": contest, "page": page, "due": actions.complaints_due(contest)}
    return render(request, "desk/complaints/complaints.html", context)


@for_manager
def complaint(request: HttpRequest, contest: Contest, complaint_id: int) -> HttpResponse:
    complaint = get_object_or_404(Complaint, pk=complaint_id, entry__contest=contest)
    entry, form = own_entry(request.user, contest, complaint.entry_id), AnswerForm(posted(request))
    if form.is_valid():
        try:
            actions.answer_complaint(complaint, signed_in(request), form.cleaned_data["answer"])
            messages.success(request, _("Your answer has been sent."))
            return redirect("complaints", contest.slug)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
    published = entry.results.get(run=complaint.publication.run_id)
    then, now = (
        actions.qso_at(published, complaint.line or 0),
        _as_it_stands(published, complaint.line or 0, contest),
    )
    context = {
        "contest": contest,
        "entry": entry,
        "complaint": complaint,
        "form": form,
        "qso": then,
        "summary": published.summary,
        "verdict": then and explain(then, published.run.rulebook, _),
        "now": now,
        "verdict_now": now and explain(now, contest.rulebook, _),
    }
    return render(request, "desk/complaints/complaint.html", context)


def _as_it_stands(published: LogResult, line: int, contest: Contest) -> Qso | None:
    """The same QSO in the working results, where the log may be a newer one."""
    run = working_run(contest)
    result = run.logs.filter(entry=published.entry_id).first() if run else None
    if result is None or result.version_id == published.version_id:
        return actions.qso_at(result, line)
    row = QsoRef.at_line(published.version.log, line).row_in(result.version.log)
    return None if row is None else qsos_of(result.judged())[row]
