"""My desk: what waits, and a way to every contest that this person looks after."""

import re

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from contests.common.guards import private, signed_in
from contests.common.permissions import (
    contests_organised_by,
    may_administer,
    may_create_contest,
    societies_managed_by,
)
from contests.desk.inbox.items import UNFINISHED, Item, inbox_of
from contests.desk.inbox.mailing import note_seen, want_notices
from contests.models import Contest, Entry, User
from contests.results.tables.choosing import typed

_WAITING_SHOWN, _UNDER_WAY_SHOWN, _COMING_SHOWN = 10, 5, 3


@private
@login_required
def desk(request: HttpRequest) -> HttpResponse:
    user, now = signed_in(request), timezone.now()
    if request.method == "POST":
        want_notices(user, "wanted" in request.POST)
        messages.success(request, _("Your choice has been saved."))
        return redirect("desk")
    contests, items = _contests_of(user), inbox_of(user)
    waiting: dict[Contest, list[Item]] = {}
    for item in items:
        waiting.setdefault(item.contest, []).append(item)
    lists = {
        "under-way": contests.filter(UNFINISHED, starts_at__lte=now),
        "coming": contests.filter(starts_at__gt=now).order_by("starts_at", "id"),
        "finished": contests.exclude(pk__in=Contest.objects.filter(UNFINISHED)),
    }
    search, show = typed(request.GET, "q"), request.GET.get("show", "")
    context = {
        "societies": societies_managed_by(user),
        "may_create": may_create_contest(user),
        "may_administer": may_administer(user),
        "notice": note_seen(user, items),
        "search": search,
        "show": show,
        "query": urlencode({"q": search, "show": show}),
    }
    if search or show in lists:
        found = lists.get(show, contests)
        for word in search.split():
            year = Q(starts_at__year=int(word)) if re.fullmatch("[12][0-9]{3}", word) else Q()
            found = found.filter(Q(title__icontains=word) | Q(slug__icontains=word) | year)
        context["page"] = Paginator(found, 20).get_page(request.GET.get("page"))
    else:
        quiet = lists["under-way"].exclude(pk__in=[contest.pk for contest in waiting])
        context |= {
            "waiting": Paginator(list(waiting.items()), _WAITING_SHOWN).get_page(request.GET.get("page")),
            "under_way": quiet[:_UNDER_WAY_SHOWN],
            "coming": lists["coming"][:_COMING_SHOWN],
        }
    context["counts"] = {name.replace("-", "_"): found.count() for name, found in lists.items()}
    return render(request, "desk/inbox/home.html", context)


def _contests_of(user: User) -> QuerySet[Contest]:
    """Each says whether they organise it. Until results are out, any contest may get a society's entrants."""
    societies = societies_managed_by(user)
    contests = Contest.objects.annotate(
        organised=Exists(contests_organised_by(user).filter(pk=OuterRef("pk")))
    )
    theirs = Q(organised=True)
    if societies.exists():
        entered = Entry.objects.filter(society__in=societies, current__borrowed=False).values("contest")
        theirs |= Q(pk__in=entered) | Q(publication=None, closed_at=None)
    return contests.filter(theirs).select_related("publication")
