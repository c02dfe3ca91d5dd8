"""What the mailbox has brought, for the site's administrator."""

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.common.guards import private, require
from contests.common.permissions import may_administer
from contests.models import Letter, Mailbox


@private
@login_required
@require_safe
def letters(request: HttpRequest) -> HttpResponse:
    require(may_administer(request.user))
    account = settings.MAILBOX
    context = {
        "address": account and account["address"],
        "mailbox": account and Mailbox.objects.filter(name=Mailbox.name_of(account)).first(),
        "page": Paginator(Letter.objects.all(), 100).get_page(request.GET.get("page")),
    }
    return render(request, "entering/mailbox/mailbox.html", context)
