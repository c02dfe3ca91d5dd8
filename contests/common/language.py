"""Which language a page or a mail is in."""

from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path

from django.conf import settings
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.translation.trans_real import parse_accept_lang_header

from contests.common.audiences import DESK_PAGES, FOR_PROGRAMS, is_for_the_desk
from contests.common.site import current_site
from contests.models import Version

ENGLISH = "en-gb"
Handler = Callable[[HttpRequest], HttpResponseBase]


def catalogue_file(language: str, name: str = "django") -> Path:
    return Path(settings.LOCALE_PATHS[0], translation.to_locale(language), "LC_MESSAGES", f"{name}.po")


def offered(tags: str) -> str:
    """Our language that best fits an Accept-Language or Content-Language header. Empty if none does."""
    ours = {code.partition("-")[0]: code for code, _name in settings.LANGUAGES}
    wanted = (tag.partition("-")[0] for tag, weight in parse_accept_lang_header(tags.strip()) if weight)
    return next((ours[each] for each in wanted if each in ours), "")


def default_language() -> str:
    return offered(current_site().language) or ENGLISH


def language_for(request: HttpRequest) -> str:
    """The switch, else the browser, else the site's default."""
    if FOR_PROGRAMS.match(request.path_info):
        return ENGLISH
    language = (
        offered(request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""))
        or offered(request.META.get("HTTP_ACCEPT_LANGUAGE", ""))
        or default_language()
    )
    return _at_the_desk(language) if DESK_PAGES.match(request.path_info) else language


def choose_language(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        language = request.LANGUAGE_CODE = language_for(request)
        with translation.override(language, deactivate=True):
            response = get_response(request)
        response.setdefault("Content-Language", language)
        if not FOR_PROGRAMS.match(request.path_info):
            patch_vary_headers(response, ("Accept-Language", "Cookie"))
        return response

    return middleware


def known_language(address: str, entries: Collection[int] = ()) -> str:
    """That of the logs sent with this address. Empty if there are none.

    Anybody can type any address, so the `entries` that a mail is about count first, and then proved senders.
    """
    sent = Version.objects.filter(email__iexact=address).exclude(language="")
    about = [Q(entry__in=entries, entry_token=F("entry__token"))] if entries else []
    for trusted in (*about, Q(sender__email=Lower("email")), Q()):
        if language := sent.filter(trusted).values_list("language", flat=True).last():
            return offered(language)
    return ""


def language_of(address: str, entries: Collection[int] = ()) -> str:
    return known_language(address, entries) or default_language()


def mail_language(template: str, address: str, entries: Collection[int] = ()) -> str:
    """The reader's, and never that of whoever caused the mail."""
    if is_for_the_desk(f"templates/{template}"):
        return desk_language()
    return language_of(address, entries)


def desk_language() -> str:
    """For mail to managers and organisers."""
    return _at_the_desk(default_language())


def _at_the_desk(language: str) -> str:
    """English as a whole, unless the desk has a catalogue of its own."""
    return language if _exists(catalogue_file(language, "desk")) else ENGLISH


_exists = cache(Path.exists)  # Like the catalogues, it is read once.
