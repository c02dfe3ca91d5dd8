"""My desk: the contests that this person looks after."""

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Count, F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from contests.common.guards import private
from contests.common.permissions import (
    contests_organised_by,
    may_administer,
    may_create_contest,
    societies_managed_by,
)
from contests.models import Contest


@private
@login_required
def desk(request: HttpRequest) -> HttpResponse:
    societies = list(societies_managed_by(request.user))
    own = Q(entries__society__in=societies, entries__current__borrowed=False)
    begun = Contest.objects.filter(starts_at__lte=timezone.now()).select_related("publication")
    managed = begun.annotate(
        entered=Count("entries", filter=own),
        validated=Count("entries", filter=own & Q(entries__validated_version=F("entries__current"))),
    ).order_by("-starts_at", "-id")
    # Until results are out, a contest without their entrants may still get some.
    managed = managed.filter(Q(entered__gt=0) | Q(publication=None))
    context = {
        "contests": contests_organised_by(request.user).select_related("publication"),
        "societies": societies,
        "page": Paginator(managed, 20).get_page(request.GET.get("page")) if societies else None,
        "may_create": may_create_contest(request.user),
        "may_administer": may_administer(request.user),
    }
    return render(request, "desk/home.html", context)
