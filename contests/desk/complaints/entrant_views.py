"""Behind the private link: one's own report, and the form for a complaint."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from contests.common.guards import posted, private
from contests.common.refusal import RefusedError
from contests.common.voice import voice
from contests.desk.complaints import actions
from contests.desk.complaints.forms import ComplaintForm
from contests.entering.private_page.views import entry_at
from contests.models.complaint import About
from contests.results.reports.qsos import VERDICTS
from contests.results.reports.report import report_of, result_of
from scoring.evidence import qsos_of
from scoring.sentences import explain


@private
def own_report(request: HttpRequest, token: str) -> HttpResponse:
    """The public report, with a Dispute button beside each piece of evidence."""
    entry = entry_at(token)
    contest, publication = entry.contest, entry.contest.publication
    result = result_of(publication, entry.pk) if publication else None
    if publication is None or result is None:
        return redirect(entry.private_path)
    if not actions.complaints_open(contest):
        return redirect("report", contest.slug, publication.number, entry.pk)
    context = {"contest": contest, "entry": entry, "due": actions.complaints_due(contest)}
    report = report_of(publication, result, dispute=reverse("complain", args=[token]))
    return render(request, "desk/complaints/own_report.html", context | report)


@private
def complain(request: HttpRequest, token: str) -> HttpResponse:
    """The query chooses the subject, and the QSOs to begin with."""
    entry = entry_at(token)
    contest, publication = entry.contest, entry.contest.publication
    result = actions.published_result(entry, publication)
    qsos = qsos_of(result.judged()) if result else []
    choices = actions.subjects_in(result) if result else [], [qso.record.line for qso in qsos]
    seen = {"publication": publication and publication.number}
    asked = {"about": request.GET.get("about", About.QSOS), "line": request.GET.getlist("line")}
    form = ComplaintForm(posted(request), *choices, initial=asked | seen)
    if form.is_valid():
        data = form.cleaned_data
        try:
            actions.complain(
                entry, data["line"], data["text"], about=data["about"], number=data["publication"]
            )
            messages.success(
                request,
                _("Your complaint has been sent. You will get the answer by e-mail and on this page."),
            )
            return redirect(entry.private_path)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            form = ComplaintForm(None, *choices, initial=data | seen)
    ticked = {str(line) for line in form["line"].value() or ()}
    rows = [(qso, _(VERDICTS[qso.verdict]), str(qso.record.line) in ticked) for qso in qsos]
    chosen = [row for row in rows if row[2]]
    context = {
        "contest": contest,
        "entry": entry,
        "form": form,
        "open": result is not None and actions.complaints_open(contest),
        "due": actions.complaints_due(contest),
        "chosen": chosen,
        "why": explain(chosen[0][0], result.run.rulebook, voice) if result and len(chosen) == 1 else "",
        "lost": [row for row in rows if not (row[2] or row[0].verdict.counts)],
        "counting": [row for row in rows if not row[2] and row[0].verdict.counts],
    }
    return render(request, "desk/complaints/complain.html", context)
