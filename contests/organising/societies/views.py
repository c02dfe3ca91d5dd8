"""How far each society has got, and reminding it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from contests.common.guards import for_organiser
from contests.common.refusal import RefusedError
from contests.desk.progress import progress_of
from contests.models import Contest, Society
from contests.organising.societies.actions import remind_now


@for_organiser
def societies(request: HttpRequest, contest: Contest) -> HttpResponse:
    if request.method == "POST":
        society = get_object_or_404(Society, code=request.POST.get("remind", "").replace("\0", ""))
        try:
            remind_now(contest, society)
            messages.success(request, _("A reminder is on its way to the managers of %s.") % society)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        return redirect("societies", contest.slug)
    managers: dict[int, list[str]] = {}
    for link in Society.managers.through.objects.filter(user__is_active=True).select_related("user"):
        managers.setdefault(link.society_id, []).append(str(link.user))
    rows = [(row, managers.get(row.society.pk) if row.society else None) for row in progress_of(contest)]
    return render(request, "organising/societies/societies.html", {"contest": contest, "rows": rows})
