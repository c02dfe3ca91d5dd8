"""The schema as a page. It needs no script, so it suits the site's CSP, colours and phones."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from contests.api.docs import openapi_schema
from contests.api.examples import Examples


@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return render(
        request,
        "api/reference.html",
        {"tags": operations_in(openapi_schema()), "schemas": _shapes(openapi_schema())},
    )


def operations_in(schema: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    by_tag: dict[str, list[dict[str, Any]]] = {}
    examples = Examples(schema)
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            status, answer = next(pair for pair in operation["responses"].items() if pair[0].startswith("2"))
            private = {} not in operation.get("security", [{}])
            query = [each for each in operation.get("parameters", ()) if each["in"] != "path"]
            by_tag.setdefault(operation["tags"][0], []).append(
                {
                    "id": operation["operationId"],
                    "method": method.upper(),
                    "path": path,
                    "description": operation.get("description", ""),
                    "parameters": [_field(each["name"], each | each["schema"]) for each in query],
                    "body": _body(operation.get("requestBody", {}), schema),
                    "answer": _body(answer, schema),
                    "private": private,
                    "status": status,
                    "example_request": examples.request(method.upper(), path, operation, private=private),
                    "example_answer": examples.answer(answer),
                }
            )
    # What anybody can use comes first.
    return dict(sorted(by_tag.items(), key=lambda item: all(each["private"] for each in item[1])))


def _body(body: dict[str, Any], schema: dict[str, Any]) -> dict[str, Any] | None:
    for media_type, content in body.get("content", {}).items():
        field = _field("", content.get("schema", {}))
        if field["shape"].startswith("Paginated"):
            page = schema["components"]["schemas"][field["shape"]]
            field = _field("", page["properties"]["results"]["items"]) | {"paged": True}
        return field | {"media_type": media_type}
    return None


def _shapes(schema: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "description": shape.get("description", ""),
            "fields": [_field(*item) for item in shape.get("properties", {}).items()],
        }
        for name, shape in schema["components"]["schemas"].items()
        if not name.startswith("Paginated")
    ]


def _field(name: str, schema: dict[str, Any]) -> dict[str, Any]:
    inner = schema.get("items") or schema.get("allOf", [schema])[0]
    choices = [str(choice) for choice in inner.get("enum", ()) if choice]
    description = schema.get("description", "")
    return {
        "name": name,
        "list": "items" in schema,
        "shape": inner.get("$ref", "").rpartition("/")[2],
        "type": inner.get("format")
        if inner.get("format") in ("date-time", "binary")
        else inner.get("type", ""),
        "nullable": schema.get("nullable", False),
        "choices": choices,
        # The schema repeats the choices after the description.
        "description": description.partition("* `")[0].strip() if choices else description,
    }
