"""The page that shows what would be published, and publishes it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_organiser, posted, signed_in
from contests.common.refusal import RefusedError
from contests.desk.progress import warnings_before_final
from contests.models import Contest, PublicationKind
from contests.organising.publishing import actions
from contests.organising.publishing.forms import PublishForm
from contests.results.decisions.published import changes_since
from contests.runs.working import working_run


@for_organiser
def publish(request: HttpRequest, contest: Contest) -> HttpResponse:
    kinds = actions.kinds_to_publish(contest)
    form = PublishForm(posted(request), kinds, contest.revision)
    if form.is_valid():
        try:
            publication = actions.publish(contest, signed_in(request), **form.cleaned_data)
            messages.success(
                request,
                _("The results have been published. You can mail them under Mailings on your desk."),
            )
            return redirect(publication)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            form = PublishForm(None, kinds, contest.revision)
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
        "warnings": warnings.values(),
        "changes": changes_since(contest.publication, run) if contest.publication and run else None,
    }
    return render(request, "organising/publishing/publish.html", context)
