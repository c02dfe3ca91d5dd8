"""Where a contest stands, and its working results."""

from django.db.models import Count, F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from contests.common.guards import for_organiser
from contests.models import Contest
from contests.organising.autopilot.plan import due_step, next_step
from contests.results.tables.html import tables_html
from contests.runs.working import working_run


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
        "step": next_step(contest),
        "is_due": bool(due_step(contest)),
    }
    return render(request, "organising/overview.html", context)


@for_organiser
def working_results(request: HttpRequest, contest: Contest, table: str | None = None) -> HttpResponse:
    run, base = working_run(contest), reverse("working-results", args=[contest.slug])
    context = {
        "contest": contest,
        "run": run,
        "tables": tables_html(request, run.pk, base, table) if run else "",
    }
    return render(request, "organising/working_results.html", context)
