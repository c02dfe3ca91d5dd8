"""Certificates are as public as the results that they rest on."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import translation
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from contests.common.caching import cached_file
from contests.common.language import ENGLISH, offered
from contests.models import Series
from contests.models.certificate import Certificate
from contests.results.certificates.issuing import validity_of, year_certificates_of
from contests.results.certificates.words import language_for, wording_for


@require_safe
def certificate(request: HttpRequest, code: str) -> HttpResponse:
    found = Certificate.objects.select_related("issued_in").filter(code=code.upper()).first()
    if found is None:
        return render(request, "results/certificates/unknown.html", {"code": code}, status=404)
    context = {"certificate": found, "wording": wording_for(found), "validity": validity_of(found)}
    return render(request, "results/certificates/certificate.html", context)


@require_safe
@cached_file
def pdf(request: HttpRequest, code: str) -> HttpResponse:
    """The address alone decides the language, so that it always gives the same file."""
    from contests.results.certificates.pdf import pdf_of

    found = get_object_or_404(Certificate.objects.select_related("issued_in"), code=code.upper())
    with translation.override(offered(request.GET.get("language", "")) or ENGLISH):
        language, drawn = language_for(found), pdf_of(found)
    headers = {
        "Content-Disposition": content_disposition_header(False, found.file_name),
        "Content-Language": language,
        "X-Robots-Tag": "noindex",
    }
    return HttpResponse(drawn, content_type="application/pdf", headers=headers)


@require_safe
def year_certificates(request: HttpRequest, slug: str) -> HttpResponse:
    series = get_object_or_404(Series, slug=slug)
    context = {"series": series, "certificates": year_certificates_of(series)}
    return render(request, "results/certificates/series.html", context)
