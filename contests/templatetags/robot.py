"""The site's own tags and filters."""

from datetime import datetime
from fractions import Fraction
from typing import Any

from django import template
from django.conf import settings
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext as _

from contests.forms.upload import section_label
from contests.models import Contest, Version
from scoring.entries import Declarations
from scoring.log import BLANK, Log, from_minute
from scoring.sections import place
from scoring.storage import from_json

register = template.Library()


@register.filter
def utc(time: datetime) -> str:
    return format_html('<time datetime="{}">{}</time>', time.isoformat(), utc_text(time))


@register.filter
def utc_text(time: datetime) -> str:
    return f"{date_format(time, 'j M Y, H:i')} UTC"


@register.filter
def days(contest: Contest) -> str:
    """Such as 7–8 May 2016."""
    return _span(contest.starts_at, contest.ends_at - datetime.resolution)


@register.filter
def qso_days(log: Log) -> str:
    minutes = log.records["minute"][log.records["minute"] != BLANK]
    return _span(from_minute(minutes.min()), from_minute(minutes.max())) if len(minutes) else ""


def _span(first: datetime, last: datetime) -> str:
    end = date_format(last, "j F Y")
    if first.date() == last.date():
        return end
    if first.year != last.year:
        return f"{date_format(first, 'j F Y')} – {end}"
    return f"{first.day}–{end}" if first.month == last.month else f"{date_format(first, 'j F')} – {end}"


@register.filter
def bands(contest: Contest) -> str:
    names = list(contest.rulebook.bands)
    if len(names) <= 4:
        return ", ".join(names)
    return _("%(count)s bands, %(low)s to %(high)s") % {
        "count": len(names),
        "low": names[0],
        "high": names[-1],
    }


@register.filter
def number(value: int | None) -> str:
    """Digits in threes with narrow spaces between, since a comma is a decimal sign to most of Europe."""
    return "–" if value is None else f"{value:,}".replace(",", "\u202f")


@register.filter
def fraction(text: str) -> str:
    return f"{float(Fraction(text)):.4f}".rstrip("0").rstrip(".")


@register.filter
def sections_in(version: Version, contest: Contest) -> str:
    """What this version enters, in words."""
    if version.check_log:
        return _("Borrowed check log") if version.borrowed else _("Check log")
    log = Log(**version.header | {"operators": tuple(version.header["operators"])})
    chosen = None if version.sections is None else tuple(version.sections)
    placement = place(contest.rulebook, log, from_json(Declarations, version.declared), chosen)
    if placement.check_log:
        return _("Check log")
    return "; ".join(section_label(contest.rulebook, code) for code in placement.sections) or _("No section")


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


@register.filter
def oneline(text: str) -> str:
    """For a mail's subject."""
    return " ".join(text.split())
