"""Serves the pages of a publication from memory, to visitors who all see the same."""

import gzip
import hashlib
import re
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.cache import get_conditional_response, patch_vary_headers
from django.utils.translation import get_language

from contests.common.memory import Memory
from contests.models import Contest, Publication

_ACCEPTS_GZIP = re.compile(r"\bgzip\b(?!;\s*q=0(?:\.0*)?(?:,|$))")


class Page(NamedTuple):
    plain: bytes
    gzipped: bytes
    etag: str


PAGES: Memory[Page] = Memory(48 << 20, lambda page: len(page.plain) + len(page.gzipped))


def publication_of(contest: Contest, number: int) -> Publication:
    publication = contest.publication
    if publication is None or publication.number != number:
        publication = get_object_or_404(contest.publications, number=number)
    publication.contest = contest
    return publication


def frozen_page(
    request: HttpRequest,
    contest: Contest,
    template: str,
    context: Callable[[], dict[str, Any]],
    key: Hashable = None,
) -> HttpResponse:
    """`key` is whatever the page depends on besides its path and the contest's own fields."""
    if settings.SESSION_COOKIE_NAME in request.COOKIES or CookieStorage.cookie_name in request.COOKIES:
        own = render(request, template, {"contest": contest} | context())
        own["Cache-Control"] = "private, no-cache"
        return own

    def draw() -> Page:
        # Without the request, so that nothing of this visitor's can get into the page.
        shared = {"contest": contest, "LANGUAGE_CODE": get_language(), "route": route}
        plain = render_to_string(template, shared | context()).encode()
        return Page(plain, gzip.compress(plain, 4, mtime=0), f'W/"{hashlib.sha256(plain).hexdigest()[:32]}"')

    route = request.resolver_match and request.resolver_match.url_name
    state = (contest.pk, contest.title, contest.simulated, contest.starts_at, contest.ends_at)
    page = PAGES.get((request.path, key, state, contest.publication_id, get_language()), draw)
    if _ACCEPTS_GZIP.search(request.headers.get("Accept-Encoding", "")):
        response = HttpResponse(page.gzipped, headers={"Content-Encoding": "gzip"})
    else:
        response = HttpResponse(page.plain)
    # Even a numbered publication gains a notice when it is superseded, so browsers must ask again.
    response["Cache-Control"], response["ETag"] = "no-cache", page.etag
    patch_vary_headers(response, ("Accept-Encoding", "Cookie"))
    return get_conditional_response(request, page.etag, response=response) or response
