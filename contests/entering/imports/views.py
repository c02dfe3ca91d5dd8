"""Starting an import, and watching it."""

from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from contests.common.guards import for_manager, signed_in
from contests.common.permissions import may_organise
from contests.entering.imports.actions import start_import
from contests.entering.imports.forms import ImportForm
from contests.models import Contest, Status, ZipImport


@for_manager
def imports(request: HttpRequest, contest: Contest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        (name, archive), borrowed = form.cleaned_data["archive"], form.cleaned_data["borrowed"]
        return redirect(start_import(contest, signed_in(request), name, archive, borrowed=borrowed))
    context = {
        "contest": contest,
        "form": form,
        "imports": _own_imports(request, contest),
        "due": contest.manager_uploads_due or contest.logs_due,
    }
    return render(request, "entering/imports/imports.html", context)


@for_manager
def import_progress(request: HttpRequest, contest: Contest, import_id: int) -> HttpResponse:
    job = get_object_or_404(_own_imports(request, contest), pk=import_id)
    counts = job.upload.versions.aggregate(
        held=Count("pk", filter=Q(status=Status.HELD)),
        late=Count("pk", filter=Q(late=True, check_log=True, hold="")),
    )
    return render(request, "entering/imports/import.html", {"contest": contest, "job": job, **counts})


def _own_imports(request: HttpRequest, contest: Contest) -> QuerySet[ZipImport]:
    jobs = contest.imports.defer("archive")
    return jobs if may_organise(request.user, contest) else jobs.filter(upload__sent_by=signed_in(request))
