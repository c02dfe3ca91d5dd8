"""The tags and filters that any page may use."""

from typing import Any

from django import template
from django.conf import settings
from django.utils.html import format_html
from django.utils.translation import get_language

from contests.common import formatting
from contests.common.audiences import DESK_PAGES, FOR_PROGRAMS
from contests.common.voice import said, titled

register = template.Library()
register.filter(formatting.bands)
register.filter(formatting.days)
register.filter(formatting.fraction)
register.filter(formatting.nth)
register.filter(formatting.number)
register.filter(formatting.oneline)
register.filter(formatting.qso_days)
register.filter(formatting.sections_in)
register.filter(formatting.standing)
register.filter(formatting.utc)
register.filter(formatting.utc_text)
register.filter(formatting.with_qsos)
register.filter(said)
register.filter(titled)


@register.simple_tag
def absolute(path: str) -> str:
    return f"{settings.SITE_URL}{path}"


@register.simple_tag
def is_demo() -> bool:
    return bool(settings.DEMO)


@register.simple_tag(takes_context=True)
def current(context: Any, *routes: str) -> str:
    """Marks a link in a menu if the page is one of these routes."""
    match = getattr(context.get("request"), "resolver_match", None)
    return format_html(' aria-current="{}"', "page") if match and match.url_name in routes else ""


@register.simple_tag(takes_context=True)
def language_switch(context: Any) -> dict[str, Any]:
    """Empty on a page that it would not change."""
    request, active = context.get("request"), get_language()
    page = request.get_full_path() if request else "/"
    if active == settings.LANGUAGE_CODE and (DESK_PAGES.match(page) or FOR_PROGRAMS.match(page)):
        return {}
    return {"page": page, "active": active, "languages": settings.LANGUAGES}
