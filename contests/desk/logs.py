"""A contest's logs as far as they are this manager's, and their original files."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header

from contests.common.guards import for_manager, require
from contests.common.permissions import entries_managed_by, may_organise
from contests.models import Contest, UploadedFile, Version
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
    return render(request, "desk/logs.html", context)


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
