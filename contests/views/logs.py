"""The organiser's pages for a contest's logs: the list, held uploads and imports."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contests.actions import RefusedError
from contests.actions.deciding import accept_version, refuse_version
from contests.actions.importing import start_import
from contests.forms.organiser import DecisionForm, ImportForm
from contests.models import Contest, Status, UploadedFile, Version
from contests.views.guards import for_organiser, signed_in
from scoring.readers.reading import base_name


@for_organiser
def entries(request: HttpRequest, contest: Contest) -> HttpResponse:
    found = contest.entries.exclude(current=None).select_related("current").defer("current__records")
    call = request.GET.get("call", "").replace("\0", "").strip()
    found = found.filter(station__icontains=call).order_by("station", "id")
    page = Paginator(found, 100).get_page(request.GET.get("page"))
    return render(request, "organiser/entries.html", {"contest": contest, "page": page, "call": call})


@for_organiser
def entry(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(contest.entries, pk=entry_id)
    versions = entry.versions.defer("records").order_by("-number")
    context = {
        "contest": contest,
        "entry": entry,
        "versions": [(version, version.originals().defer("data")) for version in versions],
    }
    return render(request, "organiser/entry.html", context)


@for_organiser
def original(request: HttpRequest, contest: Contest, file_id: int) -> HttpResponse:
    file = get_object_or_404(
        UploadedFile, pk=file_id, upload__contest=contest, upload__confirmed_at__isnull=False
    )
    return download(file)


def download(file: UploadedFile) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, base_name(file.name) or "log")}
    return HttpResponse(bytes(file.data), content_type="application/octet-stream", headers=headers)


@for_organiser
def held(request: HttpRequest, contest: Contest) -> HttpResponse:
    versions = Version.objects.filter(entry__contest=contest, status=Status.HELD).select_related(
        "entry__current"
    )
    page = Paginator(versions.defer("records", "entry__current__records"), 25).get_page(
        request.GET.get("page")
    )
    cards = [(version, DecisionForm(auto_id=f"held{version.pk}-%s")) for version in page]
    return render(request, "organiser/held.html", {"contest": contest, "page": page, "cards": cards})


@for_organiser
@require_POST
def decide(request: HttpRequest, contest: Contest, version_id: int) -> HttpResponse:
    version = get_object_or_404(Version, pk=version_id, entry__contest=contest)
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


@for_organiser
def imports(request: HttpRequest, contest: Contest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        archive, borrowed = form.cleaned_data["archive"], form.cleaned_data["borrowed"]
        return redirect(
            start_import(contest, signed_in(request), archive.name, archive.read(), borrowed=borrowed)
        )
    context = {"contest": contest, "form": form, "imports": contest.imports.defer("archive")}
    return render(request, "organiser/imports.html", context)


@for_organiser
def import_progress(request: HttpRequest, contest: Contest, import_id: int) -> HttpResponse:
    job = get_object_or_404(contest.imports.defer("archive"), pk=import_id)
    return render(request, "organiser/import.html", {"contest": contest, "job": job})
