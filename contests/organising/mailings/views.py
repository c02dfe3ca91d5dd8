"""An organiser's mailings."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from contests.common.guards import for_organiser, signed_in
from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.models.mail import Mailing
from contests.organising.mailings.actions import audience_of, progress_of, start_mailing
from contests.results.certificates.issuing import certificates_of


@for_organiser
@require_safe
def mailings(request: HttpRequest, contest: Contest) -> HttpResponse:
    started = Mailing.objects.filter(publication__contest=contest).select_related("publication")
    progress = [(mailing, progress_of(mailing)) for mailing in started.order_by("-id")]
    context: dict[str, object] = {
        "contest": contest,
        "mailings": progress,
        "pending": any(counts["waiting"] for _mailing, counts in progress),
    }
    if publication := contest.publication:
        context |= {
            "publication": publication,
            "audience": audience_of(publication),
            "started": any(mailing.publication == publication for mailing, _counts in progress),
            "awards": certificates_of(publication).exclude(award=""),
        }
    return render(request, "organising/mailings/mailings.html", context)


@for_organiser
@require_POST
def start(request: HttpRequest, contest: Contest, number: int) -> HttpResponse:
    try:
        start_mailing(get_object_or_404(contest.publications, number=number), signed_in(request))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("mailings", contest.slug)
