"""The page that shows what would be published, and publishes it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from contests.common.guards import for_organiser, posted, signed_in
from contests.common.refusal import RefusedError
from contests.desk.progress import warnings_before_final
from contests.desk.unsettled import awards_at_stake, warning_of
from contests.models import Contest, Publication, PublicationKind
from contests.organising.autopilot.plan import due_step
from contests.organising.publishing import actions
from contests.organising.publishing.forms import PublishForm
from contests.results.decisions.published import changes_since
from contests.runs.working import working_run


@for_organiser
def publish(request: HttpRequest, contest: Contest) -> HttpResponse:
    kinds, due = actions.kinds_to_publish(contest), due_step(contest)
    form = PublishForm(posted(request), kinds, contest.revision, due)
    if form.is_valid():
        try:
            mail = "mail" in request.POST
            publication = actions.publish(contest, signed_in(request), mail=mail, **form.cleaned_data)
            return _after(request, publication, mail)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            form = PublishForm(None, kinds, contest.revision, due)
            form.initial.update(note=request.POST.get("note", ""), kind=request.POST["kind"])
    run = working_run(contest)
    warnings = warnings_before_final(contest) if PublicationKind.FINAL in kinds else {}
    if not warnings:
        del form.fields["despite_warnings"]
    context = {
        "contest": contest,
        "form": form,
        "run": run,
        "obstacle": actions.why_not_publish(contest),
        "may_close": actions.may_close(contest),
        "awards_at_stake": awards_at_stake(contest).values(),
        "warnings": warnings.values(),
        "unsettled": "" if PublicationKind.FINAL in kinds else warning_of(contest),
        "changes": changes_since(contest.publication, run) if contest.publication and run else None,
    }
    return render(request, "organising/publishing/publish.html", context)


def _after(request: HttpRequest, publication: Publication, mailed: bool) -> HttpResponse:
    if not mailed:
        messages.success(
            request, _("The results have been published. You can mail them under Mailings on your desk.")
        )
        return redirect(publication)
    count = publication.mailing.mails.count()
    message = ngettext(
        "The results have been published, and %d mail is being sent.",
        "The results have been published, and %d mails are being sent.",
        count,
    )
    messages.success(request, message % count)
    return redirect("organise", publication.contest.slug)


@for_organiser
@require_POST
def close(request: HttpRequest, contest: Contest) -> HttpResponse:
    try:
        actions.close_contest(contest, signed_in(request))
        messages.success(request, _("The contest has been closed without results."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("organise", contest.slug)
