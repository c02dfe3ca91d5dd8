"""Decorators for pages that are not public."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404
from django.utils.cache import add_never_cache_headers

from contests.common.lookups import row_of
from contests.common.permissions import (
    Visitor,
    may_administer,
    may_create_contest,
    may_manage,
    may_manage_entry,
    may_organise,
)
from contests.models import Contest, Entry, User

View = Callable[..., HttpResponse]


def private(view: View) -> View:
    """The page is not cached or indexed, and its address is not passed on."""

    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        response = view(request, **kwargs)
        add_never_cache_headers(response)
        # Not "no-referrer": browsers then send "Origin: null" with a form, which fails the CSRF check.
        response["Referrer-Policy"] = "strict-origin"
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return guarded


def for_organiser(view: View) -> View:
    """Gives the view the contest in place of its slug, if the visitor is one of its organisers."""
    return _for_those_who(may_organise, view)


def for_manager(view: View) -> View:
    """The same for organisers and national managers. The view must keep to the visitor's own entries."""
    return _for_those_who(may_manage, view)


def _for_those_who(may: Callable[[Visitor, Contest], bool], view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, slug: str, **kwargs: Any) -> HttpResponse:
        contest = contest_at(slug)
        require(may(request.user, contest))
        return view(request, contest, **kwargs)

    return private(login_required(guarded))


def require(allowed: bool) -> None:
    if not allowed:
        raise PermissionDenied


def own_entry(user: Visitor, contest: Contest, entry_id: int) -> Entry:
    entry = get_object_or_404(contest.entries.select_related("current", "society"), pk=entry_id)
    require(may_manage_entry(user, entry))
    return entry


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def posted_id(text: str) -> int:
    """0, which is nothing's id, for what is no number."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else 0


def contest_at(slug: str) -> Contest:
    """One that this site runs. Imported results have no logs, rules or desk, so their pages are not found."""
    contest = any_contest_at(slug)
    if contest.publication and contest.publication.source:
        raise Http404
    return contest


def any_contest_at(slug: str) -> Contest:
    if (contest := row_of(Contest, "publication", slug=slug)) is None:
        raise Http404
    return contest


def signed_in(request: HttpRequest) -> User:
    """For use behind `login_required`."""
    return cast(User, request.user)


def for_any_organiser(view: View) -> View:
    """For those who may create contests."""

    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not may_create_contest(request.user):
            raise PermissionDenied
        return view(request, **kwargs)

    return private(login_required(guarded))


def for_administrator(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        require(may_administer(request.user))
        return view(request, **kwargs)

    return private(login_required(guarded))
