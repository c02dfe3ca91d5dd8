"""A run's tables as HTML, for publications and for the organiser's working results."""

from dataclasses import replace
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from contests.results.tables.choosing import Choice
from contests.results.tables.columns import TableWriter
from contests.results.tables.reading import run_tables

_ALL_ON_ONE_PAGE = 300  # Rows. Beyond that we show each table's leaders, and the rest a table at a time.
_LEADERS = 20
_PAGE = 200


def tables_html(
    request: HttpRequest, run_id: int, base: str, slug: str | None, *, reports: str = ""
) -> SafeString:
    """All tables, whose address is `base`, or the one with this slug, as the request's query asks."""
    run, choice = run_tables(run_id), Choice.read(request.GET)
    if slug is not None:
        if slug not in run.tables:
            raise Http404
        choice = replace(choice, band="", section="")
    found = {
        name: rows
        for name, table in run.tables.items()
        if slug in (None, name) and choice.wants(table, run) and (rows := choice.rows(table, run))
    }
    page = Paginator(next(iter(found.values())), _PAGE).get_page(choice.page) if len(found) == 1 else None
    limit = _LEADERS if sum(map(len, found.values())) > _ALL_ON_ONE_PAGE else None
    shown: list[dict[str, Any]] = []
    for name, rows in found.items():
        writer = TableWriter(run, run.tables[name], reports, national=bool(choice.country))
        part = list(page or rows[:limit])
        shown.append(
            {"slug": name, "table": writer.table, "columns": writer.columns, "rows": writer.rows(part)}
            | {"size": len(rows), "cut": not page and len(part) < len(rows)}
        )
    context = {
        "base": base,
        "slug": slug,
        "reports": reports,
        "choice": choice,
        "country": choice.country_name,
        "query": choice.query,
        "page": page,
        "run": run,
        "bands": [band for band in dict.fromkeys(table.band for table in run.tables.values()) if band],
        "sections": [code for code in dict.fromkeys(table.section for table in run.tables.values()) if code],
        "shown": shown,
        "unranked": [] if slug or choice.page > 1 else choice.unranked(run),
    }
    return render_to_string("results/tables/_tables.html", context)
