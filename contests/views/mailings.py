"""An organiser's mailings, and what has failed in the background."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from contests.actions import RefusedError
from contests.certificates.issuing import certificates_of
from contests.desk.failures import failed_mail, failed_tasks, retry_mail, retry_tasks
from contests.mail.mailings import audience_of, progress_of, start_mailing
from contests.models import Contest
from contests.models.mail import Mailing
from contests.views.guards import for_organiser, signed_in

_PAGE = 50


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
    return render(request, "mailings/mailings.html", context)


@for_organiser
@require_POST
def start(request: HttpRequest, contest: Contest, number: int) -> HttpResponse:
    try:
        start_mailing(get_object_or_404(contest.publications, number=number), signed_in(request))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("mailings", contest.slug)


@for_organiser
@require_http_methods(["GET", "HEAD", "POST"])
def failures(request: HttpRequest, contest: Contest) -> HttpResponse:
    if request.method == "POST":
        retry_tasks(contest)
        messages.success(request, _("The work has been started again."))
        return redirect("failures", contest.slug)
    context = {
        "contest": contest,
        "tasks": failed_tasks(contest),
        "page": Paginator(failed_mail(contest), _PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "mailings/failures.html", context)


@for_organiser
@require_POST
def resend(request: HttpRequest, contest: Contest, mail_id: int | None = None) -> HttpResponse:
    count = retry_mail(contest, mail_id)
    messages.info(request, _("Mails being tried again: %(count)s.") % {"count": count})
    return redirect("failures", contest.slug)
