"""What happens before any view."""

from contextlib import suppress
from math import inf
from time import monotonic
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException

from contests.api.desk.authentication import TokenAuthentication
from contests.api.errors import error_body
from contests.common.changes import last_look, look
from contests.common.memory import forget_everything
from contests.entering.uploads.actions import MAX_MIB, too_much
from scoring.readers.limits import MIB, ZIP_BYTES

# Above what an upload may hold: some browsers show no answer that comes while they are still sending.
REQUEST_BYTES = 2 * MAX_MIB * MIB
ACCOUNT_REQUEST_BYTES = ZIP_BYTES + MIB


class LimitRequests(MiddlewareMixin):
    """Refuses too large a request, before the CSRF check reads it. Django stops at `Content-Length`."""

    def process_view(self, request: HttpRequest, *args: Any) -> HttpResponse | None:
        length = request.META.get("CONTENT_LENGTH", "")
        size = int(length) if length.isdecimal() else 0
        if size > REQUEST_BYTES:
            if not _has_account(request):
                return _refusal(request, str(too_much()))
            if size > ACCOUNT_REQUEST_BYTES:
                return _refusal(
                    request, _("Send at most %(size)s MiB at a time.") % {"size": ZIP_BYTES // MIB}
                )
        if size and not _is_api(request):
            try:
                request.POST  # noqa: B018
            except TooManyFilesSent:
                most = settings.DATA_UPLOAD_MAX_NUMBER_FILES
                return _refusal(
                    request,
                    _("These are too many files. The limit for one upload is %(limit)s.") % {"limit": most},
                )
            except (RequestDataTooBig, TooManyFieldsSent):
                return _refusal(request, _("The text in the form is too long. Please shorten it."))
        return None


class ForgetStruckText(MiddlewareMixin):
    """Each process keeps parts of publications in memory, and only a redaction changes one."""

    _EVERY_SECONDS = 2
    _DRAWING_SECONDS = 60  # What was begun before it may be kept afterwards, so all is forgotten once more.
    _settled = -inf

    def process_view(self, request: HttpRequest, *args: Any) -> None:
        last, now = last_look(), monotonic()
        if self._settled < last.struck_at < now - self._DRAWING_SECONDS:
            self._settled = last.struck_at
            forget_everything()
        if now - last.at > self._EVERY_SECONDS:
            with suppress(Error):  # The view says so, if it needs the database.
                look()


def _is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def _has_account(request: Any) -> bool:
    try:
        return bool(request.user.is_authenticated or TokenAuthentication().authenticate(request))
    except APIException:
        return False


def _refusal(request: HttpRequest, message: str) -> HttpResponse:
    if _is_api(request):
        return JsonResponse(error_body("too_large", message), status=413)
    return render(request, "entering/uploads/refused.html", {"message": message}, status=413)
