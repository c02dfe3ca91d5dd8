"""A contest's soapbox page, and its photos."""

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import get_conditional_response
from django.views.decorators.http import require_safe

from contests.common.guards import contest_at
from contests.models.soapbox import Soapbox
from contests.results.soapbox.actions import public_soapboxes
from contests.results.tables.choosing import page_number

A_PAGE = 30


@require_safe
def soapbox(request: HttpRequest, slug: str) -> HttpResponse:
    contest = contest_at(slug)
    page = Paginator(public_soapboxes(contest), A_PAGE).get_page(page_number(request.GET))
    context = {"contest": contest, "publication": contest.publication, "page": page}
    return render(request, "results/soapbox/soapbox.html", context)


@require_safe
def photo(request: HttpRequest, slug: str, entry_id: int) -> HttpResponse:
    return photo_among(request, public_soapboxes(contest_at(slug)), entry_id)


def photo_among(request: HttpRequest, soapboxes: QuerySet[Soapbox], entry_id: int) -> HttpResponse:
    """Browsers ask again each time, so that a photo which is removed is gone at once."""
    found = get_object_or_404(soapboxes.exclude(width=0), pk=entry_id)
    etag = f'"{found.stamp}"'
    response = get_conditional_response(request, etag) or HttpResponse(
        bytes(found.photo), content_type="image/jpeg"
    )
    response["ETag"], response["Cache-Control"], response["X-Robots-Tag"] = etag, "no-cache", "noindex"
    return response
