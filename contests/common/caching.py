"""Answers that are the same for everybody. They are drawn once after each change, and a proxy may keep them.

Only a view that reads nothing but publications and `models.change.WATCHED`, and no clock, may be shared.
"""

import gzip
import re
from collections.abc import Callable
from copy import copy
from functools import wraps
from hashlib import sha256
from http import HTTPStatus
from threading import Lock
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.contrib.messages.storage.cookie import CookieStorage
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.cache import get_conditional_response, patch_vary_headers
from django.utils.translation import get_language

from contests.common.changes import look
from contests.common.memory import Memory

View = Callable[..., HttpResponse]

# Browsers ask again each time, as nothing can call back struck text from them. A proxy waits this long.
PROXY_SECONDS = 30
PUBLIC = f"public, max-age=0, s-maxage={PROXY_SECONDS}"
STAMP = "contests.shared_at"
"""In the `META` of a request that got a shared answer."""
_PERSONAL_COOKIES = (settings.SESSION_COOKIE_NAME, CookieStorage.cookie_name)
COOKIES_THAT_MATTER = (*_PERSONAL_COOKIES, settings.LANGUAGE_COOKIE_NAME)

_GZIP = re.compile(r"\bgzip\b(?! *; *q=0(?:\.0*)?(?![.\d]))")
_TRACKING = re.compile(r"utm_\w+|\w+clid")  # Other sites add these to links, often one for each reader.


class Kept(NamedTuple):
    headers: dict[str, str]
    gzipped: bytes
    weight: int


class _NotSharedError(Exception):
    def __init__(self, response: HttpResponse) -> None:
        self.response = response


ANSWERS: Memory[Kept] = Memory(32 << 20, lambda kept: kept.weight)
_drawing: "WeakValueDictionary[object, Lock]" = WeakValueDictionary()


def accepts_gzip(request: HttpRequest) -> bool:
    return bool(_GZIP.search(request.META.get("HTTP_ACCEPT_ENCODING", "")))


def cached_page(view: View) -> View:
    """A visitor who is signed in, or has a message waiting, gets a page of their own."""
    for_anybody = cached_file(view)

    @wraps(view)
    def serve(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not request.COOKIES.keys().isdisjoint(_PERSONAL_COOKIES):
            response = view(request, *args, **kwargs)
            response["Cache-Control"] = "private, no-cache"
        else:
            response = for_anybody(request, *args, **kwargs)
        patch_vary_headers(response, ["Cookie"])
        return response

    return serve


def cached_file(view: View) -> View:
    """For what does not show who is signed in, such as a picture."""

    @wraps(view)
    def serve(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        anybody = _as_anybody(request)

        def draw() -> HttpResponse:
            response = view(anybody, *args, **kwargs)
            if anybody.META.get("CSRF_COOKIE_NEEDS_UPDATE"):  # It has a form, whose token is one visitor's.
                response = view(request, *args, **kwargs)
                response["Cache-Control"] = "private, no-cache"
            return response

        return cached_answer(request, anybody.get_full_path(), draw)

    return serve


def cached_answer(request: HttpRequest, path: str, draw: Callable[[], HttpResponse]) -> HttpResponse:
    """`draw` keeps an answer from being shared by giving it a `Cache-Control` of its own."""
    stamp = look()
    key = (stamp, request.get_host(), path, get_language())
    try:
        with _drawing.setdefault(key, Lock()):  # A crowd that comes at once waits for the first.
            kept = ANSWERS.get(key, lambda: _packed(draw(), len(path)))
    except _NotSharedError as own:
        return own.response
    if accepts_gzip(request):
        response = HttpResponse(kept.gzipped, headers=kept.headers | {"Content-Encoding": "gzip"})
    else:
        response = HttpResponse(gzip.decompress(kept.gzipped), headers=kept.headers)
    patch_vary_headers(response, ["Accept-Encoding"])
    request.META[STAMP] = stamp
    return get_conditional_response(request, response["ETag"], response=response) or response


def _packed(response: HttpResponse, key_size: int) -> Kept:
    if response.status_code != HTTPStatus.OK or response.cookies or response.has_header("Cache-Control"):
        raise _NotSharedError(response)
    etag = f'W/"{sha256(response.content).hexdigest()[:32]}"'
    gzipped = gzip.compress(response.content, 5, mtime=0)
    headers = {**response.headers, "ETag": etag, "Cache-Control": PUBLIC}
    return Kept(headers, gzipped, len(gzipped) + key_size + 2000)


def _as_anybody(request: HttpRequest) -> HttpRequest:
    """The view is given this, so that nothing of one visitor's can get into the answer."""
    query = QueryDict(mutable=True)
    for name, values in request.GET.lists():
        if not _TRACKING.fullmatch(name):
            query.setlist(name, values)
    anybody: Any = copy(request)
    for name in ("headers", "session", "_messages"):
        vars(anybody).pop(name, None)
    anybody.COOKIES, anybody.GET, anybody.user = {}, query, AnonymousUser()
    anybody.META = {
        name: value
        for name, value in request.META.items()
        if name == "HTTP_HOST" or not name.startswith(("HTTP_", "CSRF_", "REMOTE_"))
    } | {"QUERY_STRING": query.urlencode()}
    return anybody  # type: ignore[no-any-return]
