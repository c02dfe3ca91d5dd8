"""The language switch. It is a GET form, since a page that is kept in memory has no CSRF token."""

from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.db.models import F, Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import Resolver404, resolve
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_safe

from contests.common.guards import private
from contests.common.language import offered
from contests.entering.senders.devices import Browser
from contests.models import Version

_KEEP = timedelta(days=400)


@private
@require_safe
def switch(request: HttpRequest) -> HttpResponse:
    page = request.GET.get("next", "")
    if not (page.startswith("/") and page.isprintable() and url_has_allowed_host_and_scheme(page, None)):
        page = "/"
    response = HttpResponseRedirect(page)
    # A link on another site must not change anybody's language.
    ours = request.headers.get("Sec-Fetch-Site") != "cross-site"
    if ours and (language := offered(request.GET.get("language", ""))):
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            language,
            max_age=_KEEP,
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        _remember_for_mail(request, page, language)
    return response


def _remember_for_mail(request: HttpRequest, page: str, language: str) -> None:
    """In the logs that this browser sent, and those of the private link that it has open."""
    own = Q(pk__in=[])
    if sender := Browser.of(request).sender:
        own |= Q(sender=sender)
    if token := _token_in(page):
        own |= Q(entry__token=token, entry_token=F("entry__token"))
    Version.objects.filter(own).exclude(language=language).update(language=language)


def _token_in(page: str) -> str:
    try:
        return str(resolve(urlsplit(page).path).kwargs.get("token", ""))
    except Resolver404:
        return ""
