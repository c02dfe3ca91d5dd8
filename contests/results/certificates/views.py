"""Certificates are as public as the results that they rest on."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from contests.models import Series
from contests.models.certificate import Certificate
from contests.results.certificates.issuing import validity_of, year_certificates_of


@require_safe
def certificate(request: HttpRequest, code: str) -> HttpResponse:
    found = Certificate.objects.select_related("issued_in").filter(code=code.upper()).first()
    if found is None:
        return render(request, "results/certificates/unknown.html", {"code": code}, status=404)
    context = {"certificate": found, "wording": found.wording, "validity": validity_of(found)}
    return render(request, "results/certificates/certificate.html", context)


@require_safe
def pdf(request: HttpRequest, code: str) -> HttpResponse:
    from contests.results.certificates.pdf import pdf_of

    found = get_object_or_404(Certificate, code=code.upper())
    headers = {
        "Content-Disposition": content_disposition_header(False, found.file_name),
        "Cache-Control": "public, max-age=86400",
        "X-Robots-Tag": "noindex",
    }
    return HttpResponse(pdf_of(found), content_type="application/pdf", headers=headers)


@require_safe
def year_certificates(request: HttpRequest, slug: str) -> HttpResponse:
    series = get_object_or_404(Series, slug=slug)
    context = {"series": series, "certificates": year_certificates_of(series)}
    return render(request, "results/certificates/series.html", context)
