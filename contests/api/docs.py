"""The API's front door, and its schema."""

from functools import cache
from typing import Any

from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import (
    OpenApiJsonRenderer,
    OpenApiJsonRenderer2,
    OpenApiYamlRenderer,
    OpenApiYamlRenderer2,
)
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from contests.api.base import Plain, PublicView, url_of


class IndexSerializer(Plain):
    contests_url = serializers.URLField()
    series_url = serializers.URLField()
    stations_url = serializers.URLField()
    schema_url = serializers.URLField()
    docs_url = serializers.URLField()


class Index(PublicView):
    """Where to start."""

    tag = "contests"
    serializer_class = IndexSerializer

    @extend_schema(operation_id="index")
    def get(self, request: Request) -> Response:
        urls = {f"{part}_url": url_of(f"api:{part}") for part in ("contests", "stations", "schema", "docs")}
        return Response(IndexSerializer(urls | {"series_url": url_of("api:all-series")}).data)


@cache
def openapi_schema() -> dict[str, Any]:
    """It changes only with the code, and is slow to make."""
    schema: dict[str, Any] = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return schema


class Schema(PublicView):
    renderer_classes = (OpenApiYamlRenderer, OpenApiYamlRenderer2, OpenApiJsonRenderer, OpenApiJsonRenderer2)

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response(openapi_schema())

    def handle_exception(self, exception: Exception) -> Response:
        self.request.accepted_renderer, self.request.accepted_media_type = JSONRenderer(), "application/json"
        return super().handle_exception(exception)
