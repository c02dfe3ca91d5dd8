"""What has failed in the background, and trying it again."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from contests.common.failures import failed_mail, failed_tasks, retry_mail, retry_tasks
from contests.common.guards import for_organiser
from contests.models import Contest

_PAGE = 50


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
    return render(request, "organising/failures.html", context)


@for_organiser
@require_POST
def resend(request: HttpRequest, contest: Contest, mail_id: int | None = None) -> HttpResponse:
    count = retry_mail(contest, mail_id)
    messages.info(request, _("Mails being tried again: %(count)s.") % {"count": count})
    return redirect("failures", contest.slug)
