"""Every API error is {"error": {"code", "message", "fields"}}."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core import exceptions as django
from django.core.signals import got_request_exception
from django.http import Http404, HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.urls import resolve
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.views import exception_handler

from contests.common.refusal import RefusedError

logger = logging.getLogger(__name__)

WHOLE_REQUEST = ("non_field_errors", "__all__", "")


class ProblemSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="For programs, such as not_found, invalid, refused or throttled.")
    message = serializers.CharField(help_text="For people.")

    def get_fields(self) -> dict[str, Any]:
        # A serializer has a `fields` of its own, so this one cannot be declared above.
        messages = serializers.ListField(child=serializers.CharField())
        by_name = serializers.DictField(child=messages, help_text="What is wrong with each parameter.")
        return {**super().get_fields(), "fields": by_name}


class ErrorSerializer(serializers.Serializer[Any]):
    error = ProblemSerializer()


class Refused(exceptions.APIException):
    status_code = 409
    default_code = "refused"


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"
    default_detail = "The request has too many fields or files, or too much text."


def error_body(code: str, message: str, fields: dict[str, list[str]] | None = None) -> dict[str, Any]:
    return {"error": {"code": code, "message": message, "fields": fields or {}}}


def handle(exception: Exception, context: dict[str, Any]) -> Response:
    known = _as_api_exception(exception)
    response = exception_handler(known, context) if known else None
    if known is None or response is None:
        logger.error("The API failed", exc_info=exception)
        got_request_exception.send(sender=None, request=context["request"])
        return Response(error_body("server_error", "Something went wrong on our side."), 500)
    if isinstance(known, exceptions.ValidationError):
        fields: dict[str, list[str]] = {}
        said = []
        for name, message in _flat(known.detail, ""):
            if name not in WHOLE_REQUEST:
                fields.setdefault(name, []).append(message)
            said.append(message if name in WHOLE_REQUEST else f"{name}: {message}")
        response.data = error_body("invalid", " ".join(said), fields)
    else:
        response.data = error_body(getattr(known.detail, "code", known.default_code), str(known.detail))
    return response


def _as_api_exception(exception: Exception) -> exceptions.APIException | None:
    match exception:
        case exceptions.APIException():
            return exception
        case RefusedError():
            return Refused(str(exception))
        case Http404():
            return exceptions.NotFound()
        case django.PermissionDenied():
            return exceptions.PermissionDenied()
        case django.ValidationError():
            return exceptions.ValidationError(serializers.as_serializer_error(exception))
        case django.RequestDataTooBig() | django.TooManyFieldsSent() | django.TooManyFilesSent():
            return TooLarge()
        case django.SuspiciousOperation() | django.BadRequest():
            return exceptions.ParseError()
        case RecursionError() if "JSON" in str(exception):  # DRF's parser lets this one through.
            return exceptions.ParseError("The JSON is nested too deeply.")
    return None


def _flat(detail: Any, name: str) -> Iterator[tuple[str, str]]:
    """Nested fields are named like `logs.0.section`."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flat(inner, name if key in WHOLE_REQUEST else f"{name}.{key}".lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flat(inner, name if isinstance(inner, str) else f"{name}.{index}".lstrip("."))
    else:
        yield name, str(detail)


@csrf_exempt
def unknown_route(request: HttpRequest) -> HttpResponse:
    # This route matches everything, which keeps Django from adding a forgotten slash.
    if not request.path_info.endswith("/") and resolve(f"{request.path_info}/").func is not unknown_route:
        return HttpResponsePermanentRedirect(
            request.get_full_path(force_append_slash=True), preserve_request=True
        )
    return JsonResponse(error_body("not_found", "There is no such route. See /api/v1/docs/."), status=404)
