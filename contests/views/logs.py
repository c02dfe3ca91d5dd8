"""A contest's logs, as far as they are this manager's: the list, held uploads and imports."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.actions import RefusedError
from contests.actions.deciding import accept_version, refuse_version
from contests.actions.importing import start_import
from contests.desk.progress import held_uploads
from contests.forms.organiser import DecisionForm, ImportForm
from contests.models import Contest, Status, UploadedFile, Version, ZipImport
from contests.permissions import entries_managed_by, may_manage_entry, may_organise
from contests.views.guards import for_manager, require, signed_in
from scoring.readers.reading import base_name


@for_manager
def entries(request: HttpRequest, contest: Contest) -> HttpResponse:
    found = entries_managed_by(request.user, contest).select_related("current").defer("current__records")
    call = request.GET.get("call", "").replace("\0", "").strip()
    found = found.filter(station__icontains=call).order_by("station", "id")
    page = Paginator(found.exclude(current=None), 100).get_page(request.GET.get("page"))
    context = {
        "contest": contest,
        "page": page,
        "call": call,
        "without_log": found.filter(current=None)[:100],
    }
    return render(request, "organiser/entries.html", context)


@for_manager
def original(request: HttpRequest, contest: Contest, file_id: int) -> HttpResponse:
    file = get_object_or_404(
        UploadedFile, pk=file_id, upload__contest=contest, upload__confirmed_at__isnull=False
    )
    if not may_organise(request.user, contest):
        # One file can hold several stations' logs.
        logs = Version.objects.filter(upload=file.upload_id).values_list("entry", "file_names")
        inside = {entry for entry, names in logs if file.name in names}
        own = entries_managed_by(request.user, contest).filter(pk__in=inside)
        require(0 < len(inside) == own.count())
    return download(file)


def download(file: UploadedFile) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, base_name(file.name) or "log")}
    return HttpResponse(bytes(file.data), content_type="application/octet-stream", headers=headers)


@for_manager
def held(request: HttpRequest, contest: Contest) -> HttpResponse:
    versions = held_uploads(entries_managed_by(request.user, contest))
    versions = versions.select_related("entry__current", "upload__sent_by")
    page = Paginator(versions.defer("records", "entry__current__records"), 25).get_page(
        request.GET.get("page")
    )
    cards = [(version, DecisionForm(auto_id=f"held{version.pk}-%s")) for version in page]
    return render(request, "organiser/held.html", {"contest": contest, "page": page, "cards": cards})


@for_manager
@require_POST
def decide(request: HttpRequest, contest: Contest, version_id: int) -> HttpResponse:
    version = get_object_or_404(Version, pk=version_id, entry__contest=contest)
    require(may_manage_entry(request.user, version.entry))
    form = DecisionForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(_("Choose whether to accept the upload, and keep the note short."))
        data, by = form.cleaned_data, signed_in(request)
        if data["decision"] == "refuse":
            refuse_version(version, by, note=data["note"])
            messages.success(request, _("The upload for %s has been refused.") % version.entry)
        else:
            as_check_log = data["decision"] == "check_log"
            accept_version(
                version, by, as_check_log=as_check_log, hand_over=data["hand_over"], note=data["note"]
            )
            messages.success(request, _("The upload for %s has been accepted.") % version.entry)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("held", contest.slug)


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
    return render(request, "organiser/imports.html", context)


@for_manager
def import_progress(request: HttpRequest, contest: Contest, import_id: int) -> HttpResponse:
    job = get_object_or_404(_own_imports(request, contest), pk=import_id)
    counts = job.upload.versions.aggregate(
        held=Count("pk", filter=Q(status=Status.HELD)),
        late=Count("pk", filter=Q(late=True, check_log=True, hold="")),
    )
    return render(request, "organiser/import.html", {"contest": contest, "job": job, **counts})


def _own_imports(request: HttpRequest, contest: Contest) -> QuerySet[ZipImport]:
    jobs = contest.imports.defer("archive")
    return jobs if may_organise(request.user, contest) else jobs.filter(upload__sent_by=signed_in(request))
