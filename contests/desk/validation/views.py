"""The validation queue."""

from itertools import groupby, pairwise

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from contests.common.guards import for_manager, posted_id, signed_in
from contests.common.permissions import entries_managed_by, may_see_cross_check
from contests.common.refusal import RefusedError
from contests.desk.rulings.batches import ready_corrections, unplaced
from contests.desk.rulings.history import awaits_run
from contests.desk.validation.actions import validate_settled
from contests.desk.validation.cases import Case
from contests.desk.validation.reviewing import Group, entrants_among, queue_for
from contests.models import Contest, Society

_PAGE = 100


@for_manager
def queue(request: HttpRequest, contest: Contest) -> HttpResponse:
    code = request.GET.get("society", "")
    cases = queue_for(request.user, contest, code)
    if request.method == "POST":
        return _validate_in_place(request, contest, cases)
    own = entrants_among(entries_managed_by(request.user, contest))
    page = Paginator(cases, _PAGE).get_page(request.GET.get("page"))
    groups = {group: list(alike) for group, alike in groupby(cases, Group.of)}
    shown = {group: list(alike) for group, alike in groupby(page, Group.of)}
    places = _places(cases)
    context = {
        "contest": contest,
        "page": page,
        "groups": [
            (
                group,
                len(groups[group]),
                [(case, places[case.entry.pk]) for case in alike],
                _together(group, alike),
            )
            for group, alike in shown.items()
        ],
        "societies": Society.objects.filter(pk__in=own.values("society")),
        "code": code,
        "here": request.get_full_path(),
        "cross_checked": may_see_cross_check(request.user, contest),
        "outdated": awaits_run(contest, signed_in(request)),
        "waiting": sum(bool(case.to_validate or case.dismissible) for case in cases),
        "clear": len(groups.get(Group.CLEAR, [])),
        "versions": _versions(groups.get(Group.CLEAR, [])),
        "corrections": len(ready_corrections(cases)),
        "unplaced": unplaced(cases, contest.rulebook),
    }
    return render(request, "desk/validation/queue.html", context)


def _places(cases: list[Case]) -> dict[int, str]:
    """By entry. Once it is settled an entry moves away, so the page opens at the one that took its place."""
    places = {case.entry.pk: f"#entry-{after.entry.pk}" for case, after in pairwise(cases)}
    return {case.entry.pk: places.get(case.entry.pk, "") for case in cases}


def _together(group: Group, cases: list[Case]) -> dict[str, object]:
    """Those of a group's entries on this page that one button validates, once they have been read."""
    some = cases if group == Group.WINNER else [case for case in cases if case.doubts and case.is_slight]
    seen = [token for case in some for token in case.tokens]
    return {"count": len(some), "versions": _versions(some), "seen": seen} if some[1:] else {}


def _versions(cases: list[Case]) -> str:
    return ",".join(str(case.entry.current_id) for case in cases)


def _validate_in_place(request: HttpRequest, contest: Contest, cases: list[Case]) -> HttpResponse:
    query = {name: request.GET[name] for name in ("society", "page") if request.GET.get(name)}
    address = reverse("queue", args=[contest.slug]) + (f"?{urlencode(query)}" if query else "")
    named = posted_versions(request)
    only = next((case for case in cases if {case.entry.current_id} == named), None)
    if validate_posted(request, contest) and only:
        address += _places(cases)[only.entry.pk]
    return redirect(address)


def posted_versions(request: HttpRequest) -> set[int]:
    return set(map(posted_id, request.POST.get("versions", "").split(","))) - {0}


def validate_posted(request: HttpRequest, contest: Contest) -> bool:
    """The form names the logs and doubts that were on show, so nothing that came later is passed unseen."""
    versions, note = posted_versions(request), request.POST.get("note", "").replace("\0", "")[:500]
    try:
        done, unsettled = validate_settled(
            contest, signed_in(request), versions, request.POST.getlist("seen"), note
        )
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return False
    if done:
        messages.success(request, _("Entries validated: %s.") % done)
    if unsettled:
        words = _("Not validated, since they are not checked yet or have a doubt to settle first: %s.")
        messages.warning(request, words % unsettled)
    if left := len(versions) - done - unsettled:
        messages.warning(request, _("Not validated, since the log has changed or is not yours: %s.") % left)
    return done == len(versions)
