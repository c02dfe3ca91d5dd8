"""A run's tables as HTML, for publications and for the organiser's working results."""

from itertools import groupby

from django.core.cache import cache
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from contests.models import ResultRow, ResultTable, Run

_ALL_ON_ONE_PAGE = 300  # Rows. A larger contest shows each table's leaders, and the rest a table at a time.
_LEADERS = 20
_PAGE = 200
_CACHE_SECONDS = 3600


def tables_html(request: HttpRequest, run_id: int, base: str, slug: str | None) -> SafeString:
    """All tables, whose address is `base`, or a page of one. A run never changes, so this is cached."""
    page = request.GET.get("page", "")
    number = int(page) if slug and page.isascii() and page.isdigit() and len(page) < 7 else 1
    key = f"tables:{run_id}:{base}:{slug}:{number}:{get_language()}"
    html: SafeString | None = cache.get(key)
    if html is None:
        html = _render(run_id, base, slug, number)
        cache.set(key, html, _CACHE_SECONDS)
    return html


def _render(run_id: int, base: str, slug: str | None, number: int) -> SafeString:
    tables = list(ResultTable.objects.filter(run_id=run_id))
    shown = [table for table in tables if slug in (None, table.slug)]
    rows, page = ResultRow.objects.filter(run_id=run_id), None
    if slug is None:
        if sum(table.size for table in tables) > _ALL_ON_ONE_PAGE:
            rows = rows.filter(position__lte=_LEADERS)
    elif shown:
        page = Paginator(range(shown[0].size), _PAGE).get_page(number)
        rows = rows.filter(table=shown[0], position__range=(page.start_index(), page.end_index()))
    else:
        raise Http404
    by_table = {table_id: list(group) for table_id, group in groupby(rows, lambda row: row.table_id)}
    context = {
        "base": base,
        "slug": slug,
        "page": page,
        "tables": tables,
        "shown": [(table, by_table.get(table.pk, [])) for table in shown],
        "notes": Run.objects.filter(pk=run_id).values_list("notes", flat=True).first(),
    }
    return render_to_string("results/_tables.html", context)
