"""A publication's tables, and their rows."""

from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from contests.api.base import (
    BandFilter,
    Listing,
    Plain,
    PublicationQuery,
    PublishedView,
    TextFilter,
    UpperFilter,
)
from contests.models import ResultRow, ResultTable
from contests.runs.stored import engine_row
from scoring.calls import base_call
from scoring.export import row_fields
from scoring.results import UNASSIGNED, TableKind

TABLE_KINDS = [kind.value for kind in TableKind]
UNKNOWN = "Null only where imported results do not give it."


class OdxSerializer(Plain):
    call = serializers.CharField()
    locator = serializers.CharField()
    km = serializers.IntegerField()


class Figures(Plain):
    """What a log and a row of a table both have."""

    call = serializers.CharField()
    locator = serializers.CharField()
    country = serializers.CharField(help_text="Its main prefix, or empty.")
    band = serializers.CharField(help_text="Empty where a table spans several.")
    section = serializers.CharField()
    score = serializers.IntegerField()
    claimed_score = serializers.IntegerField(
        allow_null=True, help_text="From the log alone. Null where scores are scaled."
    )
    qsos = serializers.IntegerField(allow_null=True, help_text=f"Those that count. {UNKNOWN}")
    deleted_qsos = serializers.IntegerField(allow_null=True, help_text=UNKNOWN)
    deleted_points_percent = serializers.FloatField(allow_null=True, help_text=UNKNOWN)
    unique_qsos = serializers.IntegerField(
        allow_null=True, help_text=f"With a station that is in no other log. {UNKNOWN}"
    )
    odx = OdxSerializer(allow_null=True, help_text="The longest QSO that counts.")


class ResultSerializer(Figures):
    table = serializers.CharField(help_text="Its name.")
    table_kind = serializers.ChoiceField(TABLE_KINDS)
    rank = serializers.IntegerField(help_text="Equal scores share one.")
    national_rank = serializers.IntegerField()
    ranked = serializers.BooleanField(help_text="False for a log in no section: its ranks win no place.")
    entries = serializers.ListField(child=serializers.IntegerField(), help_text="The logs behind the score.")
    parts = serializers.DictField(
        child=serializers.IntegerField(), help_text="Where several add up: each band's or member's score."
    )
    session_points = serializers.FloatField(allow_null=True, help_text="Where a position earns points.")


class TableSerializer(Plain):
    slug = serializers.CharField()
    name = serializers.CharField()
    kind = serializers.ChoiceField(TABLE_KINDS)
    band = serializers.CharField()
    section = serializers.CharField()
    title = serializers.CharField(help_text="The section in words.")
    factors = serializers.DictField(
        child=serializers.CharField(), help_text="What each band's score was multiplied by, such as 7/2."
    )
    size = serializers.IntegerField(help_text="Its number of rows.")
    results_url = serializers.URLField()


class TableQuery(PublicationQuery):
    band = BandFilter()
    section = UpperFilter("A section's code.")
    table_kind = serializers.ChoiceField(TABLE_KINDS, required=False)


class ResultQuery(TableQuery):
    table = TextFilter("A table's slug or name.")
    country = UpperFilter("A country's main prefix, such as S5.")
    call = UpperFilter("With or without prefix and suffix.")


def _tables(run_id: int, wanted: dict[str, Any]) -> QuerySet[ResultTable]:
    tables = ResultTable.objects.filter(run_id=run_id)
    for name, lookup in (("band", "band__iexact"), ("section", "section__iexact"), ("table_kind", "kind")):
        if value := wanted.get(name):
            tables = tables.filter(**{lookup: value})
    if name := wanted.get("table", ""):
        tables = tables.filter(Q(slug=name) | Q(name__iexact=name))
    return tables


class TableList(PublishedView, Listing):
    """A publication's tables, without their rows."""

    tag = "results"
    query_class = TableQuery
    serializer_class = TableSerializer

    def items(self) -> QuerySet[ResultTable]:
        return _tables(self.publication.run_id, self.wanted())

    def shown(self, table: ResultTable) -> dict[str, Any]:
        return vars(table) | {"results_url": self.link("api:results", table=table.slug)}


def result_fields(row: ResultRow) -> dict[str, Any]:
    table = row.table
    heading = {"table": table.name, "table_kind": table.kind, "band": table.band, "section": table.section}
    return row_fields(engine_row(row)) | heading | {"ranked": table.section != UNASSIGNED}


class ResultList(PublishedView, Listing):
    """Table after table, each in order of rank. In a club table, `call` is the club's name."""

    tag = "results"
    query_class = ResultQuery
    serializer_class = ResultSerializer

    def shown(self, row: ResultRow) -> dict[str, Any]:
        return result_fields(row)

    def items(self) -> QuerySet[ResultRow]:
        run_id, wanted = self.publication.run_id, self.wanted()
        rows = ResultRow.objects.filter(run_id=run_id, table__in=_tables(run_id, wanted))
        if country := wanted.get("country"):
            rows = rows.filter(country__iexact=country)
        if call := wanted.get("call"):
            rows = rows.filter(Q(call__iexact=call) | Q(station=base_call(call)))
        return rows.select_related("table")
