"""A publication's files. Like all results, they are reached through a publication alone."""

import re
import zlib
from collections.abc import Iterator

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import add_never_cache_headers, get_conditional_response
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from contests.common.caching import PUBLIC, accepts_gzip, cached_file
from contests.models import LogResult, Publication
from contests.models.download import Download
from contests.results.downloads import building
from contests.results.downloads.files import FILES, VERIFY, files_of
from scoring.writers.edi import write_edi

_TRY_AGAIN_SECONDS = 20


def _publication(slug: str, number: int) -> Publication:
    return get_object_or_404(Publication.objects.select_related("contest"), contest__slug=slug, number=number)


def _file_name(publication: Publication, name: str) -> str:
    return f"{publication.contest.slug}-{publication.number}-{name}"


@require_safe
def downloads(request: HttpRequest, slug: str, number: int) -> HttpResponse:
    return _page(request, _publication(slug, number))


def _page(request: HttpRequest, publication: Publication, waiting_for: str = "") -> HttpResponse:
    ready = building.built(publication)
    files = {
        name: {
            "name": name,
            "title": file.title,
            "format": name.rpartition(".")[2].upper(),
            "built": ready.get(name),
            "available": file.small or name in ready,
        }
        for name, file in files_of(publication).items()
    }
    context = {
        "contest": publication.contest,
        "publication": publication,
        "zip": files.pop(VERIFY, None),
        "zip_name": _file_name(publication, VERIFY),
        "files": files.values(),
        "waiting_for": waiting_for,
    }
    return render(request, "results/downloads/downloads.html", context)


@require_safe
def download(request: HttpRequest, slug: str, number: int, name: str) -> HttpResponseBase:
    publication = _publication(slug, number)
    if name not in files_of(publication):
        raise Http404
    found = building.built(publication).get(name)
    if found is None and not FILES[name].small:
        # Not 202, after which curl --fail and wget would save this page under the file's name.
        page = _page(request, publication, name)
        page.status_code, page["Retry-After"] = 503, str(_TRY_AGAIN_SECONDS)
        add_never_cache_headers(page)
        return page
    found = found or building.build(publication, name)
    etag = f'W/"{found.sha256}"'
    response = get_conditional_response(request, etag) or _stream(
        request, found, _file_name(publication, name)
    )
    response["ETag"], response["Cache-Control"], response["Vary"] = etag, PUBLIC, "Accept-Encoding"
    response["Access-Control-Allow-Origin"] = "*"
    return response


def _stream(request: HttpRequest, found: Download, file_name: str) -> StreamingHttpResponse:
    file, pieces = FILES[found.name], building.pieces(found)
    packed = file.gzipped and accepts_gzip(request)
    if file.gzipped and not packed:
        pieces = _gunzipped(pieces)
    headers = {
        "Content-Disposition": content_disposition_header(True, file_name),
        "Content-Length": found.stored_size if packed else found.size,
        # With any coding named, the middleware does not spend a second on packing a zip again.
        "Content-Encoding": "gzip" if packed else "identity",
    }
    return StreamingHttpResponse(
        pieces if request.method == "GET" else (), content_type=file.content_type, headers=headers
    )


def _gunzipped(pieces: Iterator[bytes]) -> Iterator[bytes]:
    unpacker = zlib.decompressobj(wbits=31)
    return (unpacker.decompress(piece) for piece in pieces)


@require_safe
@cached_file
def log(request: HttpRequest, slug: str, number: int, entry_id: int) -> HttpResponse:
    """The log as it was sent, so before any ruling."""
    publication = _publication(slug, number)
    results = LogResult.objects.filter(run_id=publication.run_id).select_related("version")
    sent = get_object_or_404(results, entry_id=entry_id).version.log
    remarks = "As sent, without personal data and before any ruling."  # The same file in every language.
    if publication.contest.simulated:
        remarks += " This log is simulated."
    name = re.sub(r"[^\w.]", "-", f"{sent.call}_{sent.band.replace(' ', '')}.edi")
    return HttpResponse(
        write_edi(sent, contest_name=publication.contest.title, remarks=remarks),
        content_type="text/plain; charset=utf-8",
        headers={
            "Content-Disposition": content_disposition_header(True, name),
            "Access-Control-Allow-Origin": "*",
        },
    )
