"""Lists are paged as {"next", "results"}. A cursor is a number that means nothing to the client."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

PAGE_SIZE, MAX_PAGE_SIZE = 100, 1000


class PageQuery(serializers.Serializer[Any]):
    cursor = serializers.IntegerField(required=False, min_value=0, max_value=2**62)
    page_size = serializers.IntegerField(default=PAGE_SIZE, min_value=1, max_value=MAX_PAGE_SIZE)


class Paging(BasePagination):
    """A query set goes in order of id, so rows that arrive meanwhile shift nothing. A list goes as it is."""

    newest_first = False

    def begin(self, request: Any) -> tuple[int | None, int]:
        """The cursor and the page size."""
        query = PageQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        self._address = f"{settings.SITE_URL}{request.get_full_path()}"
        self.next_cursor: int | None = None
        return query.validated_data.get("cursor"), query.validated_data["page_size"]

    def paginate_queryset(
        self, queryset: QuerySet[Any] | Sequence[Any], request: Any, view: Any = None
    ) -> list[Any]:
        cursor, size = self.begin(request)
        if not isinstance(queryset, QuerySet):
            end = (cursor or 0) + size
            self.next_cursor = end if end < len(queryset) else None
            return list(queryset[cursor or 0 : end])
        if cursor is not None:
            queryset = queryset.filter(**{"pk__lte" if self.newest_first else "pk__gte": cursor})
        rows = list(queryset.order_by("-pk" if self.newest_first else "pk")[: size + 1])
        self.next_cursor = rows[size].pk if len(rows) > size else None
        return rows[:size]

    def get_paginated_response(self, data: Any) -> Response:
        more = self.next_cursor is not None
        link = replace_query_param(self._address, "cursor", self.next_cursor) if more else None
        return Response({"next": link, "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return {
            "type": "object",
            "required": ["next", "results"],
            "properties": {"next": {"type": "string", "format": "uri", "nullable": True}, "results": schema},
        }

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        size = {"type": "integer", "minimum": 1, "maximum": MAX_PAGE_SIZE, "default": PAGE_SIZE}
        cursor = {"type": "integer", "minimum": 0, "maximum": 2**62}
        return [
            {"name": "cursor", "in": "query", "description": "As given in `next`.", "schema": cursor},
            {"name": "page_size", "in": "query", "schema": size},
        ]


class NewestFirst(Paging):
    newest_first = True
