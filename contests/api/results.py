"""The rows of a publication's tables."""

from hashlib import sha256
from typing import Any

from django.core.cache import cache
from django.db.models import Q, QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from contests.api.paging import Paging
from contests.models import Publication, ResultRow
from scoring.bands import band_named
from scoring.calls import base_call
from scoring.results import TableKind

_CACHE_SECONDS = 3600


class OdxSerializer(serializers.Serializer[Any]):
    call = serializers.CharField()
    locator = serializers.CharField()
    km = serializers.IntegerField()


class ResultSerializer(serializers.ModelSerializer[ResultRow]):
    table = serializers.CharField(source="table.name")
    table_kind = serializers.ChoiceField([kind.value for kind in TableKind], source="table.kind")
    band = serializers.CharField(source="table.band", help_text="Empty where the table spans several.")
    section = serializers.CharField(source="table.section")
    odx = serializers.SerializerMethodField()

    class Meta:
        model = ResultRow
        fields = [
            *("call", "locator", "country", "band", "section", "table", "table_kind", "rank", "score"),
            *("claimed_score", "qsos", "deleted_qsos", "deleted_points_percent", "unique_qsos", "odx"),
        ]

    @extend_schema_field(OdxSerializer(allow_null=True))
    def get_odx(self, row: ResultRow) -> dict[str, Any] | None:
        return (
            None
            if row.odx_km is None
            else {"call": row.odx_call, "locator": row.odx_locator, "km": row.odx_km}
        )


class ResultQuery(serializers.Serializer[Any]):
    publication = serializers.IntegerField(
        required=False, min_value=1, help_text="Its number. By default the newest."
    )
    band = serializers.CharField(required=False, help_text="Such as 145 MHz, 144 or 2m.")
    section = serializers.CharField(required=False)
    call = serializers.CharField(required=False, help_text="With or without prefix and suffix.")


class ResultList(generics.ListAPIView[ResultRow]):
    """Table after table, each in order of rank. Not found until results have been published."""

    authentication_classes: Any = ()
    queryset = ResultRow.objects.none()
    serializer_class = ResultSerializer
    pagination_class = Paging

    @extend_schema(parameters=[ResultQuery])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        query = ResultQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        publications = Publication.objects.filter(contest__slug=kwargs["slug"])
        if "publication" in query.validated_data:
            publications = publications.filter(number=query.validated_data["publication"])
        found = publications.values_list("number", "run_id").first()
        if found is None:
            raise NotFound("There are no such published results.")
        number, run_id = found
        # A run never changes.
        key = f"api-results:{run_id}:{number}:{sha256(request.build_absolute_uri().encode()).hexdigest()}"
        return Response(
            cache.get_or_set(key, lambda: self._page(number, run_id, query.validated_data), _CACHE_SECONDS)
        )

    def _page(self, number: int, run_id: int, wanted: dict[str, Any]) -> dict[str, Any]:
        rows = self.paginate_queryset(_rows(run_id, wanted))
        page: dict[str, Any] = self.get_paginated_response(list(ResultSerializer(rows, many=True).data)).data
        if page["next"]:  # A client that is paging stays with this publication.
            page["next"] = replace_query_param(page["next"], "publication", number)
        return page


def _rows(run_id: int, wanted: dict[str, Any]) -> QuerySet[ResultRow]:
    rows = ResultRow.objects.filter(run_id=run_id).select_related("table")
    if band := wanted.get("band"):
        rows = rows.filter(table__band__in=[band, band_named(band[:80]) or band])
    if section := wanted.get("section"):
        rows = rows.filter(table__section__iexact=section)
    if call := wanted.get("call", "").upper():
        rows = rows.filter(Q(call=call) | Q(station=base_call(call)))
    return rows
