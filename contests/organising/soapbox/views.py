from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from contests.common.guards import for_organiser
from contests.common.refusal import RefusedError
from contests.models import Contest
from contests.results.soapbox import actions
from contests.results.soapbox.views import A_PAGE, photo_among
from contests.results.tables.choosing import page_number


@for_organiser
@require_safe
def soapbox(request: HttpRequest, contest: Contest) -> HttpResponse:
    waiting_first = actions.soapboxes_of(contest).order_by("let_through", "-changed_at")
    page = Paginator(waiting_first, A_PAGE).get_page(page_number(request.GET))
    shown = [(one, actions.is_public(one, contest)) for one in page]
    context = {"contest": contest, "page": page, "shown": shown}
    return render(request, "organising/soapbox/soapbox.html", context)


@for_organiser
@require_safe
def photo(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    return photo_among(request, actions.soapboxes_of(contest), entry_id)


@for_organiser
@require_POST
def decide(request: HttpRequest, contest: Contest, entry_id: int) -> HttpResponse:
    try:
        if (part := request.POST.get("remove")) in ("text", "photo"):
            actions.remove(contest, entry_id, part)
            messages.success(request, _("Removed. Whatever this entrant adds now waits for you."))
        else:
            actions.let_through(contest, entry_id, request.POST.get("stamp", ""))
            messages.success(request, _("It is public now."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    return redirect("moderate-soapbox", contest.slug)
