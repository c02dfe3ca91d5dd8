"""My desk, and the organiser's own pages of a contest."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import Count, F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from contests.actions import RefusedError, publishing
from contests.actions.reminding import remind_now
from contests.desk.progress import progress_of, warnings_before_final
from contests.forms.organiser import PublishForm
from contests.models import Contest, PublicationKind, Society
from contests.permissions import (
    contests_organised_by,
    may_administer,
    may_create_contest,
    societies_managed_by,
)
from contests.public.published import changes_since
from contests.runs.working import working_run
from contests.views.guards import for_organiser, posted, private, signed_in
from contests.views.tables import tables_html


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
    return render(request, "organiser/desk.html", context)


@for_organiser
def overview(request: HttpRequest, contest: Contest) -> HttpResponse:
    entries = contest.entries.all()
    context = {
        "contest": contest,
        "run": working_run(contest),
        "counts": entries.aggregate(
            entered=Count("pk", filter=Q(current__borrowed=False)),
            validated=Count("pk", filter=Q(current__borrowed=False, validated_version=F("current"))),
            borrowed=Count("pk", filter=Q(current__borrowed=True)),
        ),
        "publications": contest.publications.all(),
    }
    return render(request, "organiser/overview.html", context)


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
    return render(request, "organiser/societies.html", {"contest": contest, "rows": rows})


@for_organiser
def working_results(request: HttpRequest, contest: Contest, table: str | None = None) -> HttpResponse:
    run, base = working_run(contest), reverse("working-results", args=[contest.slug])
    context = {
        "contest": contest,
        "run": run,
        "tables": tables_html(request, run.pk, base, table) if run else "",
    }
    return render(request, "organiser/results.html", context)


@for_organiser
def publish(request: HttpRequest, contest: Contest) -> HttpResponse:
    kinds = publishing.kinds_to_publish(contest)
    form = PublishForm(posted(request), kinds, contest.revision)
    if form.is_valid():
        try:
            publication = publishing.publish(contest, signed_in(request), **form.cleaned_data)
            messages.success(
                request,
                _("The results have been published. You can mail them under Mailings on your desk."),
            )
            return redirect(publication)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            form = PublishForm(None, kinds, contest.revision)
            form.initial.update(note=request.POST.get("note", ""), kind=request.POST["kind"])
    run = working_run(contest)
    warnings = warnings_before_final(contest) if PublicationKind.FINAL in kinds else {}
    if not warnings:
        del form.fields["despite_warnings"]
    context = {
        "contest": contest,
        "form": form,
        "run": run,
        "obstacle": publishing.why_not_publish(contest),
        "warnings": warnings.values(),
        "changes": changes_since(contest.publication, run) if contest.publication and run else None,
    }
    return render(request, "organiser/publish.html", context)
