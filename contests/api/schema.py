"""Adds the one error shape, and a view's `query_class`, to each operation of the OpenAPI schema."""

from typing import Any

from drf_spectacular import openapi

_ERRORS = {"4XX": "The request was refused; `error.code` says why.", "5XX": "A fault on the server."}


class AutoSchema(openapi.AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        query = getattr(self.view, "query_class", None)
        return [query] if query and self.method == "GET" and query().fields else []

    def get_tags(self) -> list[str]:
        return [tag] if (tag := getattr(self.view, "tag", "")) else super().get_tags()

    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        from contests.api.errors import ErrorSerializer  # It imports DRF's views, which import this.

        responses: dict[str, Any] = super()._get_response_bodies(direction)
        shape = {"application/json": {"schema": self.resolve_serializer(ErrorSerializer(), direction).ref}}
        others: dict[str, Any] = {
            status: {"description": text, "content": shape} for status, text in _ERRORS.items()
        }
        if self.method == "GET" and hasattr(self.view, "query_class"):
            others["304"] = {"description": "Unchanged since the ETag given in If-None-Match."}
        return dict(sorted((others | responses).items()))
