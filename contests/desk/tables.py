"""The working tables, as far as they are one manager's entrants."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from contests.common.guards import for_manager
from contests.common.permissions import Visitor, entries_managed_by, may_see_cross_check
from contests.models import Contest
from contests.results.tables.columns import TableWriter
from contests.results.tables.reading import run_tables
from contests.runs.working import working_run
from scoring.results import Table


def own_rows(user: Visitor, contest: Contest) -> list[tuple[Table, Table]]:
    """Each table with an entrant of theirs: whole, and cut to those. There are none while logs are open."""
    run = working_run(contest)
    if run is None or not may_see_cross_check(user, contest):
        return []
    own = set(entries_managed_by(user, contest).values_list("pk", flat=True))
    return [
        (table, replace(table, rows=rows))
        for table in run_tables(run.pk).tables.values()
        if (rows := tuple(row for row in table.rows if own.issuperset(row.entries)))
    ]


@for_manager
def tables(request: HttpRequest, contest: Contest) -> HttpResponse:
    run, shown = working_run(contest), []
    for whole, own in own_rows(request.user, contest):
        if run:
            writer = TableWriter(run_tables(run.pk), own, reverse("entries", args=[contest.slug]))
            shown.append({"table": whole, "columns": writer.columns, "rows": writer.rows(own.rows)})
    context = {"contest": contest, "shown": shown, "open": not may_see_cross_check(request.user, contest)}
    return render(request, "desk/tables.html", context)
